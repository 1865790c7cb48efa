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

# Writes the list of what a DLL exports: the functions of placard.h.
function(placard_list_exports file)
  set(header ${PROJECT_SOURCE_DIR}/src/include/placard.h)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${header})
  file(READ ${header} text)
  string(REGEX MATCHALL "\nPLACARD_API [^(]*" declarations "${text}")
  list(TRANSFORM declarations REPLACE ".*[ *\n]" "" OUTPUT_VARIABLE names)
  list(JOIN names "\n" lines)
  file(CONFIGURE OUTPUT ${file} CONTENT "EXPORTS\n${lines}\n")
endfunction()

get_property(has_shared_libraries GLOBAL PROPERTY TARGET_SUPPORTS_SHARED_LIBS)
if(has_shared_libraries)
  placard_shared_library(placard_shared placard placard $<TARGET_OBJECTS:placard_objects>)
else()
  # placard::placard is then another name for the static library.
  add_library(placard_shared INTERFACE)
  set_target_properties(placard_shared PROPERTIES EXPORT_NAME placard)
  target_link_libraries(placard_shared INTERFACE placard_static)
  add_library(placard::placard ALIAS placard_shared)
endif()
if(WIN32)
  placard_list_exports(${PROJECT_BINARY_DIR}/placard.def)
  target_sources(placard_shared PRIVATE ${PROJECT_BINARY_DIR}/placard.def)
endif()

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  # An archive keeps hidden symbols global, where they could clash with a program's own. So it holds one
  # object, linked from all the others, in which they are local. Only ELF has the tools for that.
  set(whole ${PROJECT_BINARY_DIR}/placard.o)
  add_custom_command(OUTPUT ${whole}
    COMMAND ${CMAKE_LINKER} -r -o ${whole} $<TARGET_OBJECTS:placard_objects>
    COMMAND ${CMAKE_OBJCOPY} --localize-hidden ${whole}
    DEPENDS placard_objects $<TARGET_OBJECTS:placard_objects> COMMAND_EXPAND_LISTS VERBATIM)
  add_library(placard_static STATIC ${whole})
else()
  add_library(placard_static STATIC $<TARGET_OBJECTS:placard_objects>)
endif()
placard_library(placard_static placard static)
target_link_libraries(placard_static INTERFACE ${PLACARD_STATIC_LIBRARIES})

set(PLACARD_LIBRARIES placard_shared placard_static)
if(PLACARD_HAS_MPI)
  placard_shared_library(placard_mpi placard-mpi mpi $<TARGET_OBJECTS:placard_objects> $<TARGET_OBJECTS:placard_mpi_objects>)
  target_link_libraries(placard_mpi PUBLIC MPI::MPI_C)
endif()
