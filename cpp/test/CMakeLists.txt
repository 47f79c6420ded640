header_library(doctest
  HEADER doctest/doctest.h
  DEBIAN doctest-dev
  GIT https://github.com/doctest/doctest.git v2.4.9)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
if(NONZERO_SANITIZE STREQUAL thread)
  set(sources main.cpp runtime_test.cpp)
endif()
add_executable(nonzero_tests ${sources})
# The expression keeps Visual Studio from adding a folder for the configuration.
set_target_properties(nonzero_tests PROPERTIES RUNTIME_OUTPUT_DIRECTORY $<1:${CMAKE_CURRENT_BINARY_DIR}>)
set_source_files_properties(main.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(nonzero_tests PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 4)
target_link_libraries(nonzero_tests PRIVATE nonzero_build doctest)
if(NOT MSVC AND NOT NONZERO_SANITIZE)
  # Quicker to compile. The jest tests run the same kernels as the addon optimises them.
  target_compile_options(nonzero_tests PRIVATE -O1)
endif()
