# PLACARD_SOURCES: the core, and either the host or what stands in for it. docs/architecture.md has the folders.
set(host_folders system io sheets osm exact render formats readers writers host)

file(GLOB PLACARD_SOURCES CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}
  kernels/*.c parallel/*.c src/*/*.c src/exact/shrink/*.c)
list(FILTER PLACARD_SOURCES EXCLUDE REGEX "^src/cli/")
if(PLACARD_HOST)
  list(FILTER PLACARD_SOURCES EXCLUDE REGEX "^src/standalone/")
else()
  list(JOIN host_folders "|" any_host_folder)
  list(FILTER PLACARD_SOURCES EXCLUDE REGEX "^src/(${any_host_folder})/")
  if(PLACARD_HAS_OPENMP AND UNIX)
    list(APPEND PLACARD_SOURCES src/system/fork.c) # a caller that forks needs it wherever there are threads
  endif()
endif()

if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND CMAKE_SIZEOF_VOID_P EQUAL 8)
  set(vector_flags -mbmi -mbmi2 -mpopcnt)
  if(WIN32 AND CMAKE_C_COMPILER_ID STREQUAL "GNU")
    # On Windows, GCC aligns the stack to only 16 bytes, and yet stores wider vectors there as if aligned.
    list(APPEND vector_flags -Wa,-muse-unaligned-vector-move)
  endif()
  set_source_files_properties(kernels/avx2.c PROPERTIES COMPILE_OPTIONS "-mavx2;${vector_flags}")
  set_source_files_properties(kernels/avx512.c PROPERTIES COMPILE_OPTIONS "-mavx512f;-mavx512bw;${vector_flags}")
else()
  list(FILTER PLACARD_SOURCES EXCLUDE REGEX "^kernels/avx")
endif()
if(NOT CMAKE_SYSTEM_PROCESSOR MATCHES "^(aarch64|arm64)$")
  list(FILTER PLACARD_SOURCES EXCLUDE REGEX "^kernels/neon")
endif()
