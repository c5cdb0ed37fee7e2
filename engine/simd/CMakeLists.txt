# Headers alone: each vector source compiles them once for each instruction set.
add_library(whet_simd INTERFACE)
target_link_libraries(whet_simd INTERFACE whet_core)
