# The Node-API runtime as a library, for builds under cmake-js. find_package(nonzero) includes this
# for the component `runtime`.
#
#   nonzero::runtime                       an object library, so each addon has a state of its own
#   nonzero_add_addon(<name> <source>...)  <name>.node, linked with it as Node needs

if(TARGET nonzero::runtime)
  return()
endif()

file(GLOB nonzero_runtime_sources CONFIGURE_DEPENDS "${CMAKE_CURRENT_LIST_DIR}/*.cpp")
add_library(nonzero_runtime OBJECT ${nonzero_runtime_sources})
add_library(nonzero::runtime ALIAS nonzero_runtime)
target_include_directories(nonzero_runtime PUBLIC "${CMAKE_CURRENT_LIST_DIR}/..")
target_include_directories(nonzero_runtime SYSTEM PUBLIC ${CMAKE_JS_INC})
target_link_libraries(nonzero_runtime PUBLIC nonzero::nonzero ${CMAKE_JS_LIB})
set_target_properties(nonzero_runtime PROPERTIES
  UNITY_BUILD ON
  UNITY_BUILD_BATCH_SIZE 0
  POSITION_INDEPENDENT_CODE ON
  CXX_VISIBILITY_PRESET hidden
  VISIBILITY_INLINES_HIDDEN ON)

if(MSVC)
  target_compile_options(nonzero_runtime PUBLIC /EHsc)
  target_compile_definitions(nonzero_runtime PUBLIC NOMINMAX)
  if(CMAKE_JS_NODELIB_DEF AND CMAKE_JS_NODELIB_TARGET)
    execute_process(COMMAND ${CMAKE_AR} /def:${CMAKE_JS_NODELIB_DEF}
      /out:${CMAKE_JS_NODELIB_TARGET} ${CMAKE_STATIC_LINKER_FLAGS})
  endif()
elseif(APPLE)
  target_link_options(nonzero_runtime INTERFACE "SHELL:-undefined dynamic_lookup")
elseif(UNIX)
  # The pool's threads outlive a worker that unloads the addon, so its code must stay mapped.
  target_link_options(nonzero_runtime INTERFACE -Wl,-z,nodelete)
  if(NOT NONZERO_SANITIZE)
    # Another addon's copy of the C++ runtime, or of our headers, must not bind to this one's.
    target_link_options(nonzero_runtime INTERFACE
      "LINKER:--version-script=${CMAKE_CURRENT_LIST_DIR}/exports.map")
  endif()
endif()

function(nonzero_add_addon name)
  add_library(${name} MODULE ${ARGN} ${CMAKE_JS_SRC})
  target_link_libraries(${name} PRIVATE nonzero::runtime)
  set_target_properties(${name} PROPERTIES
    PREFIX ""
    SUFFIX ".node"
    CXX_VISIBILITY_PRESET hidden
    VISIBILITY_INLINES_HIDDEN ON)
endfunction()
