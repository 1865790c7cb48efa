pkg_check_modules(CMOCKA QUIET IMPORTED_TARGET cmocka)
find_package(Python3 3.9 QUIET COMPONENTS Interpreter)
if(NOT CMOCKA_FOUND OR NOT Python3_FOUND)
  message(STATUS "placard: no tests, for want of cmocka or Python 3")
  return()
endif()

set(environment
  PLACARD_BUILD=${PROJECT_BINARY_DIR} PLACARD_MODULE_DIR=${PROJECT_BINARY_DIR}/${PLACARD_MODULE_FOLDER}
  GOMP_SPINCOUNT=2000 # tests share the cores
  PYTHONDONTWRITEBYTECODE=1 LSAN_OPTIONS=suppressions=${CMAKE_CURRENT_SOURCE_DIR}/leaks.supp:print_suppressions=0)

add_library(placard_test_support OBJECT unit/support.c)
placard_configure(placard_test_support)
target_link_libraries(placard_test_support PUBLIC PkgConfig::CMOCKA ${PLACARD_DEPENDENCIES})

file(GLOB units CONFIGURE_DEPENDS unit/test_*.c)
foreach(source ${units})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  placard_configure(${name})
  target_link_libraries(${name} PRIVATE placard_test_support placard_objects)
  add_test(NAME ${name} COMMAND ${name})
  set_tests_properties(${name} PROPERTIES LABELS unit ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()
target_compile_definitions(test_memory PRIVATE CASES="${CMAKE_CURRENT_SOURCE_DIR}/cases")
target_link_options(test_memory PRIVATE -Wl,--wrap=malloc,--wrap=calloc,--wrap=realloc,--wrap=strdup,--wrap=free)

add_executable(host_program host/main.c)
placard_configure(host_program)
target_link_libraries(host_program PRIVATE placard_objects)

# These run the programs as a user would. One that lacks an instance or a tool says so, and counts as skipped.
foreach(name cli effort tables maps crowded leaders positions scenes zoom gis cases sheets containers resaved values globe host outputs problem stored layers instances models scripts mpi split zoom_split slurm install
    part_read large_maps python annotate wheel pairs meeting verify viewers tiles)
  add_test(NAME test_${name} COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/test_${name}.py)
  set_tests_properties(test_${name} PROPERTIES LABELS program ENVIRONMENT "${environment}" SKIP_RETURN_CODE 77 TIMEOUT 600)
endforeach()
set_tests_properties(test_mpi test_split test_zoom_split test_slurm test_install test_scripts test_python test_annotate test_wheel test_pairs
  test_part_read test_large_maps PROPERTIES LABELS system)
set_tests_properties(test_slurm test_wheel test_instances test_mpi test_problem test_scenes test_pairs PROPERTIES COST 10) # the longest start first

option(PLACARD_FUZZ "Build the libFuzzer targets; needs clang and PLACARD_SANITIZE=fuzzer-no-link,address,undefined" OFF)
set(parsers dat sol checkpoint csv json kml kmz xlsx ods osm pbf topojson scene placements obstacles options levels)
foreach(parser ${parsers})
  if(PLACARD_FUZZ)
    add_executable(fuzz_${parser} fuzz/main.c fuzz/targets.c fuzz/zipped.c)
    placard_configure(fuzz_${parser})
    target_compile_definitions(fuzz_${parser} PRIVATE FUZZ_PARSER="${parser}")
    target_link_options(fuzz_${parser} PRIVATE -fsanitize=fuzzer)
    target_link_libraries(fuzz_${parser} PRIVATE placard_objects)
    if(PLACARD_MODULES)
      add_dependencies(fuzz_${parser} ${PLACARD_MODULES})
    endif()
  endif()
endforeach()
target_sources(test_corpus PRIVATE fuzz/targets.c fuzz/zipped.c)
target_compile_definitions(test_corpus PRIVATE CORPUS="${CMAKE_CURRENT_SOURCE_DIR}/fuzz/corpus")
