cmake_minimum_required(VERSION 3.21)
project(placard VERSION 1.0.0 LANGUAGES C DESCRIPTION "Point-feature label placement")

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" PLACARD_TOP_LEVEL)
if(PLACARD_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Release, RelWithDebInfo or Debug" FORCE)
endif()

option(PLACARD_TESTS "Build the tests, if cmocka is found" ${PLACARD_TOP_LEVEL})
option(PLACARD_WERROR "Treat warnings as errors" OFF)
set(PLACARD_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

include(GNUInstallDirs)
include(cmake/Compiler.cmake)

find_package(OpenMP REQUIRED COMPONENTS C)
find_package(ZLIB REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(HWLOC REQUIRED IMPORTED_TARGET hwloc>=2.1)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson>=2.10)
find_path(CSV_INCLUDE_DIR csv.h REQUIRED)
find_library(CSV_LIBRARY csv REQUIRED)
set(PLACARD_DEPENDENCIES OpenMP::OpenMP_C ZLIB::ZLIB PkgConfig::HWLOC PkgConfig::JANSSON ${CSV_LIBRARY} m ${CMAKE_DL_LIBS})
include(cmake/Features.cmake)

file(GLOB sources CONFIGURE_DEPENDS
  kernels/*.c src/model/*.c src/search/*.c parallel/*.c src/io/*.c src/exact/*.c src/map/*.c src/api/*.c)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  set(bit_tricks -mbmi -mbmi2 -mpopcnt)
  set_source_files_properties(kernels/avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;${bit_tricks}")
  set_source_files_properties(kernels/avx512.c PROPERTIES COMPILE_OPTIONS "-mavx512f;-mavx512bw;${bit_tricks}")
else()
  list(FILTER sources EXCLUDE REGEX "kernels/avx")
endif()

# Every library and program is linked from these objects, so each source is compiled once.
add_library(placard_objects OBJECT ${sources})
placard_configure(placard_objects)
target_include_directories(placard_objects SYSTEM PRIVATE ${CSV_INCLUDE_DIR})
target_link_libraries(placard_objects PUBLIC ${PLACARD_DEPENDENCIES})

include(cmake/Modules.cmake)

add_library(placard_cli OBJECT src/cli/arguments.c src/cli/commands.c src/cli/help.c src/cli/process.c)
placard_configure(placard_cli)

# The programs take GCC's OpenMP runtime in, where that is possible: src/cli/process.c tells why.
set(PLACARD_STATIC_OPENMP "")
if(OpenMP_gomp_LIBRARY AND NOT PLACARD_SANITIZE)
  get_filename_component(folder "${OpenMP_gomp_LIBRARY}" DIRECTORY)
  if(EXISTS "${folder}/libgomp.a")
    set(PLACARD_STATIC_OPENMP "${folder}/libgomp.a" -Wl,--as-needed)
  endif()
endif()

add_executable(placard_program src/cli/main.c)
placard_configure(placard_program)
target_link_libraries(placard_program PRIVATE placard_cli ${PLACARD_STATIC_OPENMP} placard_objects)
set_target_properties(placard_program PROPERTIES OUTPUT_NAME placard)

if(PLACARD_HAS_MPI)
  add_library(placard_mpi_objects OBJECT parallel/mpi/islands.c parallel/mpi/ranks.c src/api/mpi/attach.c)
  placard_configure(placard_mpi_objects)
  target_link_libraries(placard_mpi_objects PUBLIC MPI::MPI_C ${PLACARD_DEPENDENCIES})

  add_executable(placard_mpi_program src/cli/main_mpi.c)
  placard_configure(placard_mpi_program)
  target_link_libraries(placard_mpi_program PRIVATE placard_cli ${PLACARD_STATIC_OPENMP} placard_mpi_objects placard_objects)
  set_target_properties(placard_mpi_program PROPERTIES OUTPUT_NAME placard-mpi)
endif()
