set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

# No -march: the default build runs on any x86-64 or ARM64 machine.
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64") # At -O2 it would fuse multiply and add, and round as no test does.
  string(APPEND CMAKE_CXX_FLAGS_RELEASE " -ffp-contract=off")
endif()
set(CMAKE_CXX_FLAGS_QUICK "-O1") # The build type of the dev preset.
add_compile_options(-fno-math-errno -Wall -Wextra -Wpedantic -Wshadow -Wnon-virtual-dtor -Wold-style-cast
                    -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # GCC 12 reports overlap falsely inside std::string's operator+ (GCC bug 105329).
  add_compile_options(-fvect-cost-model=cheap -Wno-restrict)
  # In a unity build GCC takes each source file for a header, whose types must not be file-local.
  add_compile_options($<$<BOOL:${SIDEMAN_UNITY}>:-Wno-subobject-linkage>)
endif()
if(SIDEMAN_WERROR)
  add_compile_options(-Werror -Wno-error=deprecated-declarations) # What one release deprecates, the other needs.
  # These are the compiler's guesses. They differ with each version, level and processor, and inside
  # std::optional and std::vector they are often wrong.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
    add_compile_options(-Wno-error=maybe-uninitialized -Wno-error=array-bounds -Wno-error=stringop-overflow
                        -Wno-error=stringop-overread -Wno-error=free-nonheap-object -Wno-error=nonnull
                        $<$<VERSION_GREATER_EQUAL:$<CXX_COMPILER_VERSION>,13>:-Wno-error=dangling-reference>)
  endif()
endif()
if(SIDEMAN_SANITIZE)
  add_compile_options(-O1 -g1 -fsanitize=${SIDEMAN_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SIDEMAN_SANITIZE})
endif()

function(sideman_unify target)
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${SIDEMAN_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()

# Sets `out` to the C++ sources below the given folders.
function(sideman_sources out)
  list(TRANSFORM ARGN APPEND /*.cpp OUTPUT_VARIABLE globs)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${globs})
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(RELATIVE_PATH folder BASE_DIRECTORY ${PROJECT_SOURCE_DIR})
    string(REPLACE / _ group ${folder})
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
  set(${out} ${sources} PARENT_SCOPE)
endfunction()

# Sets `out` to the names of the folders directly below `parent` that hold C++ sources.
function(sideman_folders out parent)
  file(GLOB sources CONFIGURE_DEPENDS RELATIVE ${parent} ${parent}/*/*.cpp)
  list(TRANSFORM sources REPLACE "/.*" "")
  list(REMOVE_DUPLICATES sources)
  set(${out} ${sources} PARENT_SCOPE)
endfunction()
