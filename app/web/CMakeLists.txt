# The engine as WebAssembly. This is a project of its own, which app/web/compile-engine configures with Emscripten.
cmake_minimum_required(VERSION 3.22)
project(SidemanWeb LANGUAGES CXX)

set(SIDEMAN_UNITY ON)
set(SOURCES "" CACHE PATH "The folder with the unpacked sources of yaml-cpp and fmt")
cmake_path(SET checkout NORMALIZE ${PROJECT_SOURCE_DIR}/../../)

add_compile_options(-fwasm-exceptions -msimd128)

list(APPEND parser depthguard directives exceptions exp null parser regex_yaml scanner scanscalar scantag scantoken
     simplekey singledocparser stream tag)
list(TRANSFORM parser REPLACE ".+" "${SOURCES}/yaml-cpp/src/\\0.cpp")
add_library(yaml_parser STATIC ${parser})
set_target_properties(yaml_parser PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_compile_options(yaml_parser PRIVATE -Os -w)
target_compile_definitions(yaml_parser PUBLIC YAML_CPP_STATIC_DEFINE)
target_include_directories(yaml_parser SYSTEM PUBLIC ${SOURCES}/yaml-cpp/include)

add_library(fmt STATIC ${SOURCES}/fmtlib/src/format.cc)
target_compile_options(fmt PRIVATE -Os -w)
target_compile_features(fmt PRIVATE cxx_std_20)
target_include_directories(fmt SYSTEM PUBLIC ${SOURCES}/fmtlib/include)

include(${checkout}cmake/Compiler.cmake)

# Libraries that are only headers, without the rest of /usr/include, which is the host's.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
foreach(library nlohmann eigen3/Eigen)
  cmake_path(GET library FILENAME name)
  file(CREATE_LINK /usr/include/${library} ${PROJECT_BINARY_DIR}/include/${name} SYMBOLIC)
endforeach()

# All of the engine but the listener, transfer and what needs a desktop library: see binding/desktop_only.cpp.
# MIDI songs need a little of the listener.
sideman_sources(engine ${checkout}engine)
list(FILTER engine EXCLUDE REGEX "/engine/(listen|transfer|files/audio|files/musicxml)/")
list(APPEND engine ${checkout}engine/listen/beats/beat_grid.cpp)
foreach(source IN LISTS engine)
  file(STRINGS ${source} desktop REGEX "^#include <(fluidsynth|rubberband|sndfile|samplerate|fftw|libav)")
  if(desktop)
    list(REMOVE_ITEM engine ${source})
  endif()
endforeach()

# The parts of the desktop program that know no device.
sideman_sources(desktop_parts ${checkout}app/session ${checkout}app/devices ${checkout}app/panel/jam
                ${checkout}app/microphone)
list(FILTER desktop_parts INCLUDE REGEX
     "/(calibration|playback|preview_player|settings_store|input_profiles|clocks|device_settings|midi_ports|jam_readout|microphone_settings)\\.cpp$")

add_library(shared_code STATIC ${engine} ${desktop_parts})
sideman_unify(shared_code)
target_precompile_headers(shared_code PRIVATE binding/precompiled.hpp)
target_include_directories(shared_code PUBLIC ${checkout}engine ${checkout}engine/compat ${checkout}app)
target_include_directories(shared_code SYSTEM PUBLIC ${PROJECT_BINARY_DIR}/include)
target_link_libraries(shared_code PUBLIC yaml_parser fmt)

sideman_sources(binding ${PROJECT_SOURCE_DIR}/binding)
add_executable(engine ${binding})
sideman_unify(engine)
set_source_files_properties(binding/desktop_only.cpp PROPERTIES UNITY_GROUP desktop_only)
target_compile_options(engine PRIVATE -Os)
target_link_libraries(engine PRIVATE shared_code)
set_target_properties(engine PROPERTIES SUFFIX .cjs LINK_DEPENDS ${PROJECT_SOURCE_DIR}/binding/synth_imports.js)
# Above -O1 the linker runs Binaryen, which is slow and adds little to what Clang has done.
target_link_options(engine PRIVATE -O1 -fwasm-exceptions --no-entry --js-library=${PROJECT_SOURCE_DIR}/binding/synth_imports.js
                    -sMODULARIZE -sENVIRONMENT=web -sDYNAMIC_EXECUTION=0 -sWASM_BIGINT -sFORCE_FILESYSTEM
                    -sALLOW_MEMORY_GROWTH -sINITIAL_MEMORY=64MB -sSTACK_SIZE=2MB
                    -sEXPORTED_RUNTIME_METHODS=FS,ENV,HEAPF32,HEAPU32,UTF8ToString,stringToNewUTF8
                    -sEXPORTED_FUNCTIONS=_free,_askDesk,_askJam,_reportJam,_receiveMidi,_renderJam)
