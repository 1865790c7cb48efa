# libplacard, shared and static, and libplacard-mpi. Each exports the public API and nothing else.
function(placard_library target file alias)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${file} EXPORT_NAME ${alias} LINKER_LANGUAGE C)
  target_include_directories(${target} INTERFACE
    $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/src/include> $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  add_library(placard::${alias} ALIAS ${target})
endfunction()

function(placard_shared_library target file alias)
  add_library(${target} SHARED ${ARGN})
  placard_configure(${target})
  placard_library(${target} ${file} ${alias})
  target_link_libraries(${target} PRIVATE ${PLACARD_DEPENDENCIES})
  set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
endfunction()

placard_shared_library(placard_shared placard placard $<TARGET_OBJECTS:placard_objects>)

# An archive keeps hidden symbols global, where they could clash with a program's own. So it holds one
# object, linked from all the others, in which they are local.
set(whole ${PROJECT_BINARY_DIR}/placard.o)
add_custom_command(OUTPUT ${whole}
  COMMAND ${CMAKE_LINKER} -r -o ${whole} $<TARGET_OBJECTS:placard_objects>
  COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${whole}
  DEPENDS placard_objects $<TARGET_OBJECTS:placard_objects> COMMAND_EXPAND_LISTS VERBATIM)
add_library(placard_static STATIC ${whole})
placard_library(placard_static placard static)
set(PLACARD_STATIC_LINKS ${OpenMP_C_LIB_NAMES} z hwloc jansson csv m ${CMAKE_DL_LIBS})
target_link_libraries(placard_static INTERFACE
  ${OpenMP_C_LIBRARIES} ${ZLIB_LIBRARIES} ${HWLOC_LINK_LIBRARIES} ${JANSSON_LINK_LIBRARIES} ${CSV_LIBRARY} m ${CMAKE_DL_LIBS})

set(PLACARD_LIBRARIES placard_shared placard_static)
if(PLACARD_HAS_MPI)
  placard_shared_library(placard_mpi placard-mpi mpi $<TARGET_OBJECTS:placard_objects> $<TARGET_OBJECTS:placard_mpi_objects>)
  target_link_libraries(placard_mpi PUBLIC MPI::MPI_C)
endif()
