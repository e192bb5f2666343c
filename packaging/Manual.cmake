# Fills in the manual page's commands from the program's own help, so that the two cannot differ.
function(sideman_write_manual program template output)
  execute_process(COMMAND ${program} --version OUTPUT_VARIABLE VERSION OUTPUT_STRIP_TRAILING_WHITESPACE
                  COMMAND_ERROR_IS_FATAL ANY)
  execute_process(COMMAND ${program} --help OUTPUT_VARIABLE help COMMAND_ERROR_IS_FATAL ANY)
  string(REGEX MATCHALL "\n  [a-z]+ " names "${help}")
  list(TRANSFORM names STRIP)
  list(REMOVE_ITEM names jam)

  set(COMMANDS "")
  foreach(name IN ITEMS jam ${names})
    execute_process(COMMAND ${program} ${name} --help OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
    string(REPLACE "\\" "\\e" text "${text}")
    string(REGEX REPLACE "\n  -h, ?--help[^\n]*" "" text "${text}")
    string(REGEX REPLACE "\n(Positionals|Options):" "" text "${text}")
    string(REGEX REPLACE "\nUsage: ([^\n]*)" "\n.PP\n\\\\fB\\1\\\\fR" text "${text}")
    # An argument is indented by two spaces. Its help follows after two more, or on the next line.
    string(REGEX REPLACE "\n   +" "  " text "${text}")
    string(REGEX REPLACE "\n  ([^ \n]+)(( [^ \n]+)*) +" "\n.TP\n\\\\fB\\1\\\\fR\\2\n\\\\&" text "${text}")
    string(REGEX REPLACE "\n\n+" "\n" text "${text}")
    string(REPLACE "-" "\\-" text "${text}")
    string(APPEND COMMANDS ".SS ${name}\n${text}")
  endforeach()

  string(STRIP "${COMMANDS}" COMMANDS)
  configure_file(${template} ${output} @ONLY)
  execute_process(COMMAND gzip -9nf ${output} COMMAND_ERROR_IS_FATAL ANY)
endfunction()
