pkg_check_modules(FFTW REQUIRED IMPORTED_TARGET GLOBAL fftw3f)
find_library(FFTW_THREADS fftw3f_threads HINTS ${FFTW_LIBDIR} REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)

whet_library(convolve
  SOURCES
    band/band_filter.cpp
    band/band_kernels.cpp
    band/chirp.cpp
    band/line_fft.cpp
    band/radial_power.cpp
    band/staged_fft.cpp
    fft_plan.cpp
    gray_code/family.cpp
    gray_code/orders.cpp
    gray_code/projector.cpp
    gray_code/shrinker.cpp
    pyramid/blend.cpp
    pyramid/central.cpp
    pyramid/glare_kernel.cpp
    pyramid/levels.cpp
    pyramid/pyramid.cpp
    pyramid/resample.cpp
    reshuffle/kernel.cpp
    reshuffle/kernel_file.cpp
    reshuffle/link_sets.cpp
    reshuffle/plan.cpp
    reshuffle/quantise.cpp
    reshuffle/reshuffler.cpp
    reshuffle/sweep.cpp
    spatial/sharpener.cpp
  PUBLIC
    PkgConfig::FFTW
    whet_simd
  PRIVATE
    ${FFTW_THREADS}
    Eigen3::Eigen)
