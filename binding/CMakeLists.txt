file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)

add_library(nonzero_addon MODULE ${sources} ${CMAKE_JS_SRC})
target_include_directories(nonzero_addon PRIVATE .)
target_include_directories(nonzero_addon SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(nonzero_addon PRIVATE
  NAPI_VERSION=8 NAPI_CPP_EXCEPTIONS NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
target_link_libraries(nonzero_addon PRIVATE nonzero_build eigen spectra ${CMAKE_JS_LIB})
if(NOT MSVC AND NOT NONZERO_SANITIZE)
  # Eigen brings its own vector code, so -O3 would only slow the build.
  set_source_files_properties(linalg/backend_arnoldi.cpp linalg/backend_dense.cpp
    linalg/backend_ordering.cpp PROPERTIES COMPILE_OPTIONS -O2)
endif()
if(NONZERO_SANITIZE)
  target_sources(nonzero_addon PRIVATE ../test/safety/failing_allocator.cpp)
  foreach(symbol IN ITEMS malloc realloc _Znwm _Znam _ZnwmSt11align_val_t)
    target_link_options(nonzero_addon PRIVATE -Wl,--wrap=${symbol})
  endforeach()
endif()
# Units that are compiled together share the cost of their headers and instantiations.
file(GLOB backends linalg/backend_*.cpp)
set_source_files_properties(${backends} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(nonzero_addon PROPERTIES
  UNITY_BUILD ON
  UNITY_BUILD_BATCH_SIZE 6
  OUTPUT_NAME nonzero
  PREFIX ""
  SUFFIX ".node"
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)

if(APPLE)
  target_link_options(nonzero_addon PRIVATE -undefined dynamic_lookup)
elseif(UNIX)
  # The pool's threads outlive a worker that unloads the addon, so its code must stay mapped.
  target_link_options(nonzero_addon PRIVATE -Wl,-z,nodelete)
  if(NOT NONZERO_SANITIZE)
    # Another addon's copy of the C++ runtime, or of our headers, must not bind to this one's.
    target_link_options(nonzero_addon PRIVATE
      "LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map")
  endif()
elseif(MSVC AND CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
  execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF} /out:${CMAKE_JS_NODELIB_TARGET}
    ${CMAKE_STATIC_LINKER_FLAGS})
endif()
