# WebAssembly with WASI, by clang, lld and wasi-libc. Set CMAKE_SYSROOT if clang does not find wasi-libc.
list(APPEND CMAKE_MODULE_PATH ${CMAKE_CURRENT_LIST_DIR}) # for Platform/WASI.cmake
set(CMAKE_SYSTEM_NAME WASI)
set(CMAKE_SYSTEM_PROCESSOR wasm32)
set(CMAKE_C_COMPILER clang)
set(CMAKE_C_COMPILER_TARGET wasm32-wasi)
# Clang 14 crashes on errno, which is thread-local, in any other model.
set(CMAKE_C_FLAGS_INIT -ftls-model=local-exec)
# The usual stack has only 64 kB. Placed first, a stack that overflows traps, and overwrites no data.
set(CMAKE_EXE_LINKER_FLAGS_INIT "-Wl,-z,stack-size=1048576 -Wl,--stack-first")
