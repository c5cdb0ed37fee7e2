# Finds the CUDA toolkit, and sets CMAKE_CUDA_COMPILER only if it works. enable_language() would stop the whole build
# at one that does not, as when it refuses a newer GCC.
if(WHET_CUDA)
  find_package(CUDAToolkit QUIET)
endif()
if(NOT WHET_CUDA OR NOT CUDAToolkit_NVCC_EXECUTABLE OR CMAKE_CUDA_COMPILER)
  return()
endif()

include(CheckLanguage)
# It would remember a failure, after the toolkit is mended.
unset(CMAKE_CUDA_COMPILER CACHE)
set(ENV{CUDACXX} ${CUDAToolkit_NVCC_EXECUTABLE})
check_language(CUDA)
if(NOT CMAKE_CUDA_COMPILER)
  message(WARNING "${CUDAToolkit_NVCC_EXECUTABLE} cannot compile, so Whet is built without CUDA. "
    "-DWHET_CUDA=OFF skips this test.")
endif()
