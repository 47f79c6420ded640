cmake_minimum_required(VERSION 3.18)
project(nonzero LANGUAGES CXX)

option(NONZERO_TESTS "Build the C++ tests" OFF)
option(NONZERO_FUZZ "Build the fuzz targets" OFF)
set(NONZERO_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_CXX_EXTENSIONS OFF)

find_program(CCACHE ccache)
if(CCACHE AND NOT CMAKE_CXX_COMPILER_LAUNCHER)
  # With relative paths, one checkout's objects serve another.
  set(CMAKE_CXX_COMPILER_LAUNCHER
    ${CMAKE_COMMAND} -E env CCACHE_BASEDIR=${PROJECT_SOURCE_DIR} CCACHE_NOHASHDIR=1 ${CCACHE})
endif()

include(cmake/HeaderLibrary.cmake)

header_library(fast_float
  HEADER fast_float/fast_float.h
  DEBIAN libfast-float-dev
  GIT https://github.com/fastfloat/fast_float.git v3.9.0)
header_library(eigen
  HEADER Eigen/Eigenvalues
  DEBIAN libeigen3-dev SUFFIX eigen3
  GIT https://gitlab.com/libeigen/eigen.git 3.4.0)
header_library(spectra
  HEADER Spectra/SymEigsSolver.h
  DEBIAN libspectra-dev
  GIT https://github.com/yixuan/spectra.git v1.0.1)

include(cpp/nonzero-config.cmake)
# Warnings in an imported target's headers are hidden, and these are our own.
set(CMAKE_NO_SYSTEM_FROM_IMPORTED ON)

# How this project compiles its own code. Users of the headers keep their own flags.
add_library(nonzero_build INTERFACE)
target_link_libraries(nonzero_build INTERFACE nonzero::nonzero fast_float)
if(MSVC)
  target_compile_options(nonzero_build INTERFACE /bigobj /EHsc /utf-8)
  target_compile_definitions(nonzero_build INTERFACE NOMINMAX _USE_MATH_DEFINES)
else()
  # Contraction lets the AVX2 paths use FMA. Without errno, sqrt can be vectorised.
  target_compile_options(nonzero_build INTERFACE
    -Wall -Wextra -Wshadow -ffp-contract=fast -fno-math-errno)
endif()
if(NONZERO_SANITIZE)
  # Unoptimised, which compiles three times faster and keeps every load for the sanitizer to see.
  # The checks that are left out cost a third of the time, and ASan reports a null pointer anyway.
  target_compile_options(nonzero_build INTERFACE
    -fsanitize=${NONZERO_SANITIZE} -fno-sanitize-recover=all -O0 -g1
    -fno-sanitize=null,alignment,vptr,function,object-size)
  if(NONZERO_SANITIZE MATCHES address AND CMAKE_CXX_COMPILER_ID MATCHES Clang)
    target_compile_options(nonzero_build INTERFACE -fsanitize-address-outline-instrumentation)
  endif()
  target_link_options(nonzero_build INTERFACE -fsanitize=${NONZERO_SANITIZE})
endif()

if(CMAKE_JS_VERSION)
  add_subdirectory(binding)
endif()
if(NONZERO_TESTS)
  add_subdirectory(cpp/test)
endif()
if(NONZERO_FUZZ)
  add_subdirectory(cpp/fuzz)
endif()
