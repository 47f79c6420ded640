include(runtime/runtime.cmake)
target_compile_definitions(nonzero_runtime PUBLIC NAPI_VERSION=8)
target_link_libraries(nonzero_runtime PUBLIC nonzero_build)

file(GLOB sources CONFIGURE_DEPENDS addon.cpp linalg/*.cpp operations/*.cpp)
nonzero_add_addon(nonzero_addon ${sources})
target_link_libraries(nonzero_addon PRIVATE eigen spectra)
set_target_properties(nonzero_addon PROPERTIES OUTPUT_NAME nonzero UNITY_BUILD ON UNITY_BUILD_MODE GROUP)

# Files that are compiled as one unit share the cost of their headers and instantiations, so each
# goes with those that use the same templates. A later line overrides an earlier one.
function(compile_together group)
  file(GLOB files ${ARGN})
  set_source_files_properties(${files} PROPERTIES UNITY_GROUP ${group})
endfunction()
compile_together(linalg linalg/*.cpp)
compile_together(direct linalg/direct.cpp)
compile_together(modules addon.cpp operations/*.cpp)
compile_together(structure operations/*structure.cpp operations/*conversions.cpp
  operations/*_products.cpp operations/construction.cpp operations/selection.cpp)
compile_together(values operations/value*.cpp operations/elementwise.cpp operations/positions.cpp
  operations/reductions.cpp)
compile_together(modules operations/graph_*.cpp)
file(GLOB backends linalg/backend_*.cpp)
set_source_files_properties(${backends} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(NOT MSVC AND NOT NONZERO_SANITIZE)
  # Eigen brings its own vector code, so -O3 would only slow the build.
  set_source_files_properties(linalg/backend_arnoldi.cpp linalg/backend_dense.cpp
    PROPERTIES COMPILE_OPTIONS -O2)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_GREATER_EQUAL 11)
  # The level stays -O3: -O2 with its loop passes added back makes some products twice as slow.
  target_compile_options(nonzero_addon PRIVATE
    # The kernels say what must be inlined, so the rest gets the limits of -O2.
    --param=max-inline-insns-auto=15 --param=max-inline-insns-single=70
    --param=early-inlining-insns=6 --param=inline-heuristics-hint-percent=200
    --param=inline-min-speedup=30
    # These passes cost time on each of thousands of functions, and gain nothing in the benchmark.
    -fno-devirtualize-speculatively -fno-ipa-cp-clone -fno-ipa-icf -fno-ipa-modref
    -fno-partial-inlining -fno-reorder-blocks-and-partition -fno-rerun-cse-after-loop
    -fno-gcse-after-reload -fno-tree-partial-pre -fno-split-paths -fno-split-loops
    -fno-version-loops-for-strides -fno-loop-interchange -fno-loop-unroll-and-jam
    -fno-predictive-commoning -fno-tree-loop-distribution
    # For the hazard in Eigen that linalg/backend/eigen.hpp describes, and avoids.
    $<$<VERSION_GREATER_EQUAL:$<CXX_COMPILER_VERSION>,12>:-Wno-use-after-free>
    # GCC collects its garbage less often. The size is in kilobytes.
    --param=ggc-min-heapsize=524288)
endif()
if(NONZERO_SANITIZE)
  target_sources(nonzero_addon PRIVATE ../test/safety/failing_allocator.cpp)
  foreach(symbol IN ITEMS malloc realloc _Znwm _Znam _ZnwmSt11align_val_t)
    target_link_options(nonzero_addon PRIVATE -Wl,--wrap=${symbol})
  endforeach()
endif()
