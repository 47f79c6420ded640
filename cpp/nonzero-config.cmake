# find_package(nonzero CONFIG REQUIRED PATHS <this folder>) gives the target nonzero::nonzero.
if(NOT TARGET nonzero::nonzero)
  find_package(Threads REQUIRED)
  add_library(nonzero::nonzero INTERFACE IMPORTED GLOBAL)
  target_include_directories(nonzero::nonzero INTERFACE "${CMAKE_CURRENT_LIST_DIR}/include")
  target_compile_features(nonzero::nonzero INTERFACE cxx_std_20)
  target_link_libraries(nonzero::nonzero INTERFACE Threads::Threads)
endif()
