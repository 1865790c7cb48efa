# The parts that link large libraries, and where the library looks for them: see src/base/module.h.
set(PLACARD_MODULE_FOLDER placard-${PROJECT_VERSION})
file(RELATIVE_PATH bin_to_lib "${CMAKE_INSTALL_FULL_BINDIR}" "${CMAKE_INSTALL_FULL_LIBDIR}")
set(lib_dir "${CMAKE_INSTALL_FULL_LIBDIR}")
if(NOT PLACARD_TOP_LEVEL)
  set(lib_dir "${PROJECT_BINARY_DIR}") # a parent project's programs run from its build tree
endif()
set_source_files_properties(src/system/module.c PROPERTIES COMPILE_DEFINITIONS
  "PLACARD_MODULE_FOLDER=\"${PLACARD_MODULE_FOLDER}\";PLACARD_BIN_TO_LIB=\"${bin_to_lib}\";PLACARD_LIB_DIR=\"${lib_dir}\"")

set(PLACARD_MODULES "")
macro(placard_module name source)
  add_library(placard_${name} MODULE ${source})
  placard_configure(placard_${name})
  target_link_libraries(placard_${name} PRIVATE ${ARGN} m)
  set_target_properties(placard_${name} PROPERTIES
    PREFIX "" OUTPUT_NAME ${name} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${PLACARD_MODULE_FOLDER})
  add_dependencies(placard_objects placard_${name})
  list(APPEND PLACARD_MODULES placard_${name})
endmacro()

if(PLACARD_HAS_GDAL)
  file(GLOB gis_sources CONFIGURE_DEPENDS src/modules/gis/*.c)
  placard_module(gis "${gis_sources}" PkgConfig::GDAL)
endif()
if(PLACARD_HAS_PANGO)
  file(GLOB text_sources CONFIGURE_DEPENDS src/modules/text/*.c)
  placard_module(text "${text_sources}" PkgConfig::PANGO)
endif()
if(PLACARD_HAS_CBC)
  add_executable(placard_solver src/exact/solver/main.c)
  placard_configure(placard_solver)
  target_include_directories(placard_solver SYSTEM PRIVATE ${METIS_INCLUDE_DIR})
  target_link_libraries(placard_solver PRIVATE -Wl,--as-needed PkgConfig::CBC ${METIS_LIBRARY} m -pthread)
  set_target_properties(placard_solver PROPERTIES
    OUTPUT_NAME solver RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/${PLACARD_MODULE_FOLDER})
  add_dependencies(placard_objects placard_solver)
  list(APPEND PLACARD_MODULES placard_solver)
endif()
