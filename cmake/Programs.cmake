# The programs hold the library themselves, which spares each start the loading of it.
add_library(placard_cli OBJECT src/cli/arguments.c src/cli/commands.c src/cli/help.c src/cli/process.c)
placard_configure(placard_cli)

# They take GCC's OpenMP runtime in as well, where that is possible: src/cli/process.c tells why.
set(static_openmp "")
if(OpenMP_gomp_LIBRARY AND NOT PLACARD_SANITIZE)
  get_filename_component(folder "${OpenMP_gomp_LIBRARY}" DIRECTORY)
  if(EXISTS "${folder}/libgomp.a")
    set(static_openmp "${folder}/libgomp.a" -Wl,--as-needed)
  endif()
endif()

set(PLACARD_PROGRAMS "")
macro(placard_program target file main)
  add_executable(${target} ${main})
  placard_configure(${target})
  target_link_libraries(${target} PRIVATE placard_cli ${static_openmp} ${ARGN} placard_objects)
  set_target_properties(${target} PROPERTIES OUTPUT_NAME ${file})
  list(APPEND PLACARD_PROGRAMS ${target})
endmacro()

placard_program(placard_program placard src/cli/main.c)
if(PLACARD_HAS_MPI)
  placard_program(placard_mpi_program placard-mpi src/cli/main_mpi.c placard_mpi_objects)
endif()
