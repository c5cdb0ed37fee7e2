whet_test(gpu
  SOURCES
    backend_test.cpp
    cuda_test.cpp
    fft_test.cpp
    light_shader_test.cpp
    race_test.cpp
    restore_shader_test.cpp
    shader_test.cpp
  LIBRARIES whet_backends)

# The module is looked for beside the program. Without CUDA the link leads nowhere.
set(module_file whet_cuda${CMAKE_SHARED_MODULE_SUFFIX})
file(CREATE_LINK ${PROJECT_BINARY_DIR}/${module_file} ${CMAKE_CURRENT_BINARY_DIR}/${module_file} SYMBOLIC)
target_compile_definitions(gpu_tests PRIVATE
  WHET_HAS_CUDA=$<TARGET_EXISTS:whet_cuda> WHET_BINDIR="${CMAKE_INSTALL_BINDIR}" WHET_LIBDIR="${CMAKE_INSTALL_LIBDIR}")

# For scripts/gpu-report.
add_executable(gpu_speeds EXCLUDE_FROM_ALL report/speeds.cpp)
target_link_libraries(gpu_speeds PRIVATE whet_pipeline)
add_dependencies(tests gpu_speeds)
