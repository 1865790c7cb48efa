# placard on SimGrid's simulated cluster: a library that smpirun loads once for each rank.
find_path(SMPI_INCLUDE_DIR smpi/smpi.h REQUIRED)
find_library(SIMGRID_LIBRARY simgrid REQUIRED)
add_library(placard_simulated MODULE main.c
  ${PROJECT_SOURCE_DIR}/parallel/mpi/islands.c ${PROJECT_SOURCE_DIR}/parallel/mpi/ranks.c ${PROJECT_SOURCE_DIR}/src/api/mpi/attach.c)
placard_configure(placard_simulated)
target_include_directories(placard_simulated SYSTEM PRIVATE ${SMPI_INCLUDE_DIR}/smpi)
target_link_libraries(placard_simulated PRIVATE placard_objects ${SIMGRID_LIBRARY})
set_target_properties(placard_simulated PROPERTIES PREFIX "" OUTPUT_NAME placard-simulated LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
