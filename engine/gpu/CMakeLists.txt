option(WHET_CUDA "Build the cuFFT module if the CUDA toolkit is found" ON)

pkg_check_modules(OPENGL REQUIRED IMPORTED_TARGET egl gl)
pkg_check_modules(OSG REQUIRED IMPORTED_TARGET openscenegraph-osgUtil>=3.6 openscenegraph-osg>=3.6)

whet_library(gpu
  SOURCES
    cuda/cuda_band_filter.cpp
    cuda/loader.cpp
    gl/device.cpp
    gl/egl_context.cpp
    gl/fft_passes.cpp
    gl/gpu_list.cpp
    gl/pass_graph.cpp
    gl/pixel_buffer.cpp
    gl/shader_chain.cpp
    gl/stage_passes.cpp
  PUBLIC
    whet_convolve
  PRIVATE
    PkgConfig::OPENGL
    PkgConfig::OSG
    ${CMAKE_DL_LIBS})

set(module_file whet_cuda${CMAKE_SHARED_MODULE_SUFFIX})
set(module_folder ${CMAKE_INSTALL_LIBDIR}/whet)
file(RELATIVE_PATH installed_module ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR}/whet/${module_file})
set_property(SOURCE cuda/loader.cpp PROPERTY COMPILE_DEFINITIONS
  WHET_CUDA_FILE="${module_file}" WHET_CUDA_INSTALLED="${installed_module}")

include(CudaCompiler)
if(WHET_CUDA AND CMAKE_CUDA_COMPILER AND TARGET CUDA::cufft)
  add_subdirectory(cuda)
  add_dependencies(whet_gpu whet_cuda)
else()
  message(STATUS "Building without the CUDA module")
  file(REMOVE ${PROJECT_BINARY_DIR}/${module_file})
endif()
