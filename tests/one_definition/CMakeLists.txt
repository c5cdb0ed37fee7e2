# Two types of one name link without complaint, and then share each other's inline functions. Compiling every header
# in one file makes that an error. What a source file defines for itself is in an unnamed namespace, and cannot clash.
set(folders engine app)
if(WHET_WINDOW)
  list(APPEND folders ui)
endif()
list(TRANSFORM folders REPLACE "^.+$" "${PROJECT_SOURCE_DIR}/\\0/*.h")
file(GLOB_RECURSE headers CONFIGURE_DEPENDS ${folders})
# Highway's are compiled once for each instruction set, and CUDA's, PipeWire's and the plug-ins' need others' toolkits.
list(FILTER headers EXCLUDE REGEX "-inl\\.h$|/cuda/kernels\\.h$|/pipewire/|/plugins/")
list(TRANSFORM headers REPLACE "^.+$" "#include \"\\0\"\n")
list(JOIN headers "" includes)
file(CONFIGURE OUTPUT every_header.cpp CONTENT "${includes}")

add_library(one_definition OBJECT EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/every_header.cpp)
target_compile_options(one_definition PRIVATE -O0)
target_link_libraries(one_definition PRIVATE whet_commands whet_library whet_playback $<$<BOOL:${WHET_WINDOW}>:whet_ui>)
add_dependencies(tests one_definition)
