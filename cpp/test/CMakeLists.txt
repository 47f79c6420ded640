header_library(doctest
  HEADER doctest/doctest.h
  DEBIAN doctest-dev
  GIT https://github.com/doctest/doctest.git v2.4.9)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
if(NONZERO_SANITIZE STREQUAL thread)
  set(sources main.cpp runtime_test.cpp)
endif()
add_executable(nonzero_tests ${sources})
target_link_libraries(nonzero_tests PRIVATE nonzero_build doctest)
if(NOT MSVC AND NOT NONZERO_SANITIZE)
  # Quicker to compile. The jest tests run the same kernels as the addon optimises them.
  target_compile_options(nonzero_tests PRIVATE -O1)
endif()
