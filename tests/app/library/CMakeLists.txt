# The manual's example is compiled as it stands there.
set(manual ${PROJECT_SOURCE_DIR}/docs/library.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${manual})
file(READ ${manual} page)
string(REGEX REPLACE "^.*```c\n([^`]*)```.*$" "\\1" example "${page}")
file(CONFIGURE OUTPUT example.c CONTENT "@example@" @ONLY)
add_executable(library_example EXCLUDE_FROM_ALL ${CMAKE_CURRENT_BINARY_DIR}/example.c)
target_compile_options(library_example PRIVATE -std=c99 -pedantic -Wall -Wextra -Werror
  $<$<BOOL:${WHET_SANITIZE}>:-fsanitize=${WHET_SANITIZE}>)
target_link_libraries(library_example PRIVATE whet_library)

whet_test(library SOURCES library_test.cpp LIBRARIES whet_filters whet_library)
if(NOT CMAKE_CROSSCOMPILING)
  target_compile_definitions(library_tests PRIVATE WHET_EXAMPLE="$<TARGET_FILE:library_example>")
endif()
add_dependencies(library_tests library_example)
