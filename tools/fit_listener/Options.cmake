# Fitting is several times faster with this machine's widest vectors. Eigen gets a namespace of its own here,
# so that the linker never mixes its code with the engine's portable build of the same templates.
include(CheckCXXCompilerFlag)
check_cxx_compiler_flag(-march=native SIDEMAN_HAS_MARCH_NATIVE)
if(SIDEMAN_HAS_MARCH_NATIVE)
  target_compile_options(fit_listener PRIVATE -march=native -ffp-contract=fast)
  target_compile_definitions(fit_listener PRIVATE Eigen=EigenNative)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports its own AVX-512 headers falsely (GCC bug 105593).
  target_compile_options(fit_listener PRIVATE -Wno-maybe-uninitialized -Wno-uninitialized)
endif()
# Flushes denormals, which filter and reverb tails are full of.
target_link_options(fit_listener PRIVATE -ffast-math)
