# For the Python package, which carries the library and its modules in its own folder. setup.py sets this going.
add_library(placard_wheel MODULE $<TARGET_OBJECTS:placard_objects>)
set_target_properties(placard_wheel PROPERTIES OUTPUT_NAME placard)
target_link_libraries(placard_wheel PRIVATE ${PLACARD_DEPENDENCIES})
install(TARGETS placard_wheel DESTINATION .)
if(PLACARD_MODULES)
  install(TARGETS ${PLACARD_MODULES} DESTINATION ${PLACARD_MODULE_FOLDER})
endif()
