# npx cmake-js build    in a project that has installed nonzero and cmake-js
cmake_minimum_required(VERSION 3.18)
project(power_iteration LANGUAGES CXX)

execute_process(COMMAND node -p "require('nonzero').includeDir"
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE include_dir OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nonzero CONFIG REQUIRED COMPONENTS runtime PATHS "${include_dir}/..")
nonzero_add_addon(power_iteration addon.cpp)
