# cmake --install, and the .deb of cpack.
include(CMakePackageConfigHelpers)
set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/placard)

if(PLACARD_HOST)
  install(TARGETS ${PLACARD_PROGRAMS})
  install(DIRECTORY slurm DESTINATION ${CMAKE_INSTALL_DATADIR}/placard USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)
endif()
install(TARGETS ${PLACARD_LIBRARIES} EXPORT placard-targets)
install(EXPORT placard-targets NAMESPACE placard:: DESTINATION ${package_dir})
install(FILES src/include/placard.h TYPE INCLUDE)
if(PLACARD_MODULES)
  install(TARGETS ${PLACARD_MODULES} DESTINATION ${CMAKE_INSTALL_LIBDIR}/${PLACARD_MODULE_FOLDER})
endif()
install(FILES LICENSE README.md TYPE DOC)
install(DIRECTORY docs TYPE DOC)

configure_package_config_file(cmake/placard-config.cmake.in placard-config.cmake INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(placard-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/placard-config.cmake ${PROJECT_BINARY_DIR}/placard-config-version.cmake
  DESTINATION ${package_dir})

# Paths are relative to the .pc file, so a prefix can be chosen at install time, or moved.
file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(TRANSFORM PLACARD_STATIC_LINKS PREPEND -l OUTPUT_VARIABLE private_links)
list(JOIN private_links " " private_links)
function(placard_pkg_config name)
  configure_file(cmake/placard.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()
placard_pkg_config(placard)

if(PLACARD_HAS_MPI)
  install(TARGETS placard_mpi EXPORT placard-mpi-targets)
  install(EXPORT placard-mpi-targets NAMESPACE placard:: DESTINATION ${package_dir})
  install(FILES src/include/placard_mpi.h TYPE INCLUDE)
  placard_pkg_config(placard-mpi)
endif()

# The program writes its own manual and completion, from the table of options.
if(PLACARD_HOST AND NOT CMAKE_CROSSCOMPILING)
  add_custom_command(OUTPUT placard.1 placard.bash DEPENDS placard_program
    COMMAND placard_program --help=man > placard.1
    COMMAND placard_program --help=bash > placard.bash)
  add_custom_target(placard_manual ALL DEPENDS placard.1 placard.bash)
  foreach(program ${PLACARD_PROGRAMS})
    get_target_property(name ${program} OUTPUT_NAME)
    install(FILES ${PROJECT_BINARY_DIR}/placard.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1 RENAME ${name}.1)
    install(FILES ${PROJECT_BINARY_DIR}/placard.bash
      DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions RENAME ${name})
  endforeach()
endif()

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The placard authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
if(PLACARD_HOST)
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-dejavu-core, openmpi-bin, python3")
endif()
include(CPack)
