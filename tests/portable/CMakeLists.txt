# Programs that need only the core, so that .ci/run can build them for other systems and compare their output.
add_executable(kernel_digest kernel_digest.c)
placard_configure(kernel_digest)
target_link_libraries(kernel_digest PRIVATE placard_objects)

# A user's program. It lies beside the library, since Windows looks for a DLL there.
add_executable(api_digest api_digest.c arrays.c refusals.c)
placard_configure(api_digest)
target_link_libraries(api_digest PRIVATE placard::placard)
set_target_properties(api_digest PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
