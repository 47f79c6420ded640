# npx cmake-js build    in a project that has installed nonzero, cmake-js and node-addon-api
cmake_minimum_required(VERSION 3.18)
project(power_iteration LANGUAGES CXX)

execute_process(COMMAND node -p "require('nonzero').includeDir"
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE include_dir OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nonzero CONFIG REQUIRED PATHS "${include_dir}/..")

add_library(power_iteration MODULE addon.cpp ${CMAKE_JS_SRC})
target_include_directories(power_iteration SYSTEM PRIVATE ${CMAKE_JS_INC})
target_compile_definitions(power_iteration PRIVATE NAPI_CPP_EXCEPTIONS)
target_link_libraries(power_iteration PRIVATE nonzero::nonzero ${CMAKE_JS_LIB})
set_target_properties(power_iteration PROPERTIES PREFIX "" SUFFIX ".node" CXX_VISIBILITY_PRESET hidden)

if(APPLE)
  target_link_options(power_iteration PRIVATE -undefined dynamic_lookup)
elseif(UNIX)
  # The kernels' threads outlive a worker that unloads the addon.
  target_link_options(power_iteration PRIVATE -Wl,-z,nodelete)
endif()
