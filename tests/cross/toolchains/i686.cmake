set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR i686)
set(CMAKE_C_COMPILER i686-linux-gnu-gcc)
# The x87 unit would round the digest's own inputs differently.
set(CMAKE_C_FLAGS_INIT "-msse2 -mfpmath=sse")
