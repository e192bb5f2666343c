# One program for each folder. They make the fitted files in models/.
sideman_folders(tools ${CMAKE_CURRENT_SOURCE_DIR})
foreach(tool IN LISTS tools)
  sideman_sources(sources ${CMAKE_CURRENT_SOURCE_DIR}/${tool})
  add_executable(${tool} ${sources})
  sideman_unify(${tool})
  target_link_libraries(${tool} PRIVATE sideman_support)
  include(${CMAKE_CURRENT_SOURCE_DIR}/${tool}/Options.cmake OPTIONAL)
endforeach()
