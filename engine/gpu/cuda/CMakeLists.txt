# The module that the programs load on demand. libcufft is too large to require.
enable_language(CUDA)

add_library(whet_cuda MODULE kernels.cu module.cpp)
target_include_directories(whet_cuda PRIVATE ${PROJECT_SOURCE_DIR}/engine)
target_link_libraries(whet_cuda PRIVATE CUDA::cudart CUDA::cufft)
set_target_properties(whet_cuda PROPERTIES
  CUDA_RUNTIME_LIBRARY Shared
  CUDA_STANDARD 17
  CUDA_VISIBILITY_PRESET hidden
  INSTALL_RPATH_USE_LINK_PATH ON
  LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}
  PREFIX "")
install(TARGETS whet_cuda LIBRARY DESTINATION ${module_folder} COMPONENT cuda)
