# The language, warnings and code generation that all of placard's own targets share.
function(placard_configure target)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 17 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
    C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PRIVATE
    ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/src/include)
  target_compile_definitions(${target} PRIVATE _GNU_SOURCE PLACARD_VERSION="${PROJECT_VERSION}")
  # Fused multiply-adds round differently, and results must not depend on the processor.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow -ffp-contract=off -fno-math-errno)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    target_compile_options(${target} PRIVATE -O3) # a parent project that names no build type
  endif()
  if(PLACARD_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(PLACARD_SANITIZE)
    # Instrumented loops cannot be vectorised, and clang would warn of it.
    target_compile_options(${target} PRIVATE $<$<C_COMPILER_ID:Clang>:-Wno-pass-failed>)
    target_compile_options(${target} PRIVATE
      -fsanitize=${PLACARD_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_link_options(${target} PRIVATE -fsanitize=${PLACARD_SANITIZE})
  endif()
endfunction()
