# Libraries that several folders share. One that a single folder needs is found in that folder.
find_package(PkgConfig REQUIRED)
find_package(Threads REQUIRED)
find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
pkg_check_modules(HWY REQUIRED IMPORTED_TARGET libhwy>=1.0.3)

add_library(whet_highway INTERFACE)
target_link_libraries(whet_highway INTERFACE PkgConfig::HWY)
# Four levels are built: portable, SSE4, AVX2 and AVX-512. The portable one is Highway's 128-bit
# emulation, which has every operation. Highway shuns it before GCC 12.3, so the tests run it in full.
set(unused_targets HWY_SSSE3)
if(CMAKE_SYSTEM_PROCESSOR STREQUAL aarch64)
  # The kernels keep vectors in arrays, which scalable vectors do not allow.
  set(unused_targets "(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
  # Every such processor has NEON, so it is the only level. Highway's dispatch would also demand AES, which a
  # Raspberry Pi 4 lacks, and keep std::array from holding vectors. The second macro is its one switch for that.
  target_compile_definitions(whet_highway INTERFACE HWY_COMPILE_ONLY_STATIC TOOLCHAIN_MISS_SYS_AUXV_H)
elseif(HWY_VERSION VERSION_GREATER 1.0.3)
  # Later releases add SSE2, which would oust the portable level, and several kinds of AVX-512.
  set(unused_targets "(~(HWY_EMU128|HWY_SSE4|HWY_AVX2|HWY_AVX3))")
endif()
target_compile_definitions(whet_highway INTERFACE HWY_BROKEN_EMU128=0 HWY_DISABLED_TARGETS=${unused_targets})
