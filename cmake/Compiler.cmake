# The language, warnings and code generation that all of placard's own targets share.
function(placard_configure target)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 17 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF
    C_VISIBILITY_PRESET hidden POSITION_INDEPENDENT_CODE ON)
  target_include_directories(${target} PRIVATE
    ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/src/include)
  target_compile_definitions(${target} PRIVATE PLACARD_VERSION="${PROJECT_VERSION}")
  if(PLACARD_HOST)
    target_compile_definitions(${target} PRIVATE _GNU_SOURCE)
  endif()
  # Fused multiply-adds round differently, and results must not depend on the processor.
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wconversion -Wshadow -ffp-contract=off -fno-math-errno)
  if(MINGW)
    target_compile_definitions(${target} PRIVATE __USE_MINGW_ANSI_STDIO=1) # C's printf, and not Microsoft's
    target_compile_options(${target} PRIVATE -Wno-float-conversion) # its own isnan and isfinite set this off
  endif()
  if(NOT PLACARD_HAS_OPENMP)
    # Only `omp simd` then has a meaning, and a number of threads that only a pragma reads is unused.
    target_compile_options(${target} PRIVATE -fopenmp-simd -Wno-unknown-pragmas -Wno-unused-parameter
      $<$<C_COMPILER_ID:Clang>:-Wno-pass-failed>)
  endif()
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
