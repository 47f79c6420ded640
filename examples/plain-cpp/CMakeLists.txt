# cmake -B build -Dnonzero_DIR=<the package's cpp folder> && cmake --build build
cmake_minimum_required(VERSION 3.18)
project(plain_cpp LANGUAGES CXX)

find_package(nonzero CONFIG REQUIRED)
add_executable(square main.cpp)
target_link_libraries(square PRIVATE nonzero::nonzero)
