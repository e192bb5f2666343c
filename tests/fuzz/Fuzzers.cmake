# libFuzzer targets, built on request: docs/files.md shows how to run them.
# Clang compiles each with only the sources that it needs, whichever compiler builds the rest.
find_program(SIDEMAN_CLANG clang++)

function(sideman_fuzzer name)
  set(engine ${PROJECT_SOURCE_DIR}/engine)
  list(TRANSFORM ARGN PREPEND ${engine}/ OUTPUT_VARIABLE sources)
  list(APPEND sources ${CMAKE_CURRENT_LIST_DIR}/${name}_fuzzer.cpp)
  add_custom_command(OUTPUT ${PROJECT_BINARY_DIR}/${name}_fuzzer
                     COMMAND ${SIDEMAN_CLANG} -std=c++20 -O1 -gline-tables-only -D_GLIBCXX_ASSERTIONS
                             -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all -I${engine}
                             ${sources} -lfmt -lyaml-cpp -o ${PROJECT_BINARY_DIR}/${name}_fuzzer
                     DEPENDS ${sources} VERBATIM)
  add_custom_target(fuzz_${name} DEPENDS ${PROJECT_BINARY_DIR}/${name}_fuzzer)
endfunction()

if(SIDEMAN_CLANG)
  set(common files/text.cpp files/file_names.cpp files/atomic_write.cpp music/drum.cpp)
  sideman_fuzzer(midi ${common} files/midi_file.cpp files/midi_reader.cpp files/midi_writer.cpp
                 kit/kit_input.cpp kit/kit_profile.cpp)
  sideman_fuzzer(tab ${common} files/yaml.cpp files/yaml_parser.cpp files/drum_tab.cpp files/pattern_file.cpp
                 files/folders.cpp)
  sideman_fuzzer(chord band/chord.cpp)
endif()
