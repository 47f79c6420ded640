# Cross-compiles for Linux with Zig, which links its own C++ runtime into the binary.
# scripts/prebuild.js sets the two variables.
set(CMAKE_SYSTEM_NAME Linux)
string(REGEX MATCH "^[^-]+" CMAKE_SYSTEM_PROCESSOR "$ENV{NONZERO_ZIG_TARGET}")
set(CMAKE_CXX_COMPILER "$ENV{NONZERO_ZIG}" c++ -target $ENV{NONZERO_ZIG_TARGET}
  -g0 -fomit-frame-pointer)
set(CMAKE_MODULE_LINKER_FLAGS_INIT "-s")
# Zig has a cache of its own, and its linker writes no dependency files.
set(CCACHE "" CACHE STRING "")
set(CMAKE_LINK_DEPENDS_USE_LINKER OFF)
