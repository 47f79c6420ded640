# find_package(nonzero CONFIG REQUIRED PATHS <this folder>) gives the target nonzero::nonzero.
# COMPONENTS runtime adds nonzero::runtime and nonzero_add_addon(), for a Node addon.
if(NOT TARGET nonzero::nonzero)
  find_package(Threads REQUIRED)
  add_library(nonzero::nonzero INTERFACE IMPORTED GLOBAL)
  target_include_directories(nonzero::nonzero INTERFACE "${CMAKE_CURRENT_LIST_DIR}/include")
  target_compile_features(nonzero::nonzero INTERFACE cxx_std_20)
  target_link_libraries(nonzero::nonzero INTERFACE Threads::Threads)
endif()
if("runtime" IN_LIST nonzero_FIND_COMPONENTS)
  include("${CMAKE_CURRENT_LIST_DIR}/../binding/runtime/runtime.cmake")
endif()
