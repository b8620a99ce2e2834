# A project of a user's own, with the newest tools. From CMake 3.30 on there is no FindBoost (policy CMP0167).
cmake_minimum_required(VERSION 3.30)
project(newest LANGUAGES CXX)
set(CMAKE_CXX_SCAN_FOR_MODULES OFF)

find_package(certes REQUIRED)
if(Boost_DIR OR Eigen3_VERSION VERSION_LESS 5)
  message(FATAL_ERROR "This is to try Eigen 5, and a Boost that is only headers")
endif()

add_executable(platform ../platform.cpp)
target_compile_options(platform PRIVATE -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Werror)
target_link_libraries(platform PRIVATE certes::certes)
