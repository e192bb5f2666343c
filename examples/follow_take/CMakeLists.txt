cmake_minimum_required(VERSION 3.22)
project(FollowTake LANGUAGES CXX)

find_package(Sideman 0.1 REQUIRED)
add_executable(follow_take main.cpp)
target_link_libraries(follow_take PRIVATE Sideman::engine)
