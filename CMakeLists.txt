cmake_minimum_required(VERSION 3.22)
project(Sideman VERSION 0.1.0 DESCRIPTION "A band that follows the drummer" LANGUAGES CXX)

option(SIDEMAN_WERROR "Treat warnings as errors" OFF)
option(SIDEMAN_TESTS "Build the tests, the benchmarks and the fitting tools" ON)
set(SIDEMAN_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined or thread")

include(GNUInstallDirs)
include(cmake/Compiler.cmake)
include(third_party/Dependencies.cmake)

add_subdirectory(engine)
add_subdirectory(app)
if(SIDEMAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
  add_subdirectory(tools)
endif()
include(cmake/Install.cmake OPTIONAL)
