# A project of a user's own. It fetches Certes if REPOSITORY is set, and otherwise finds an installed copy.
cmake_minimum_required(VERSION 3.21)
project(consumer LANGUAGES CXX)

set(own_build_type "${CMAKE_BUILD_TYPE}")
if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(certes GIT_REPOSITORY ${REPOSITORY} GIT_TAG main)
  FetchContent_MakeAvailable(certes)
else()
  find_package(certes ${VERSION} EXACT REQUIRED)
endif()

foreach(property INTERFACE_COMPILE_OPTIONS INTERFACE_COMPILE_DEFINITIONS INTERFACE_LINK_OPTIONS)
  get_target_property(flags certes::certes ${property})
  if(flags)
    message(FATAL_ERROR "certes::certes passes on ${flags}")
  endif()
endforeach()
if(TARGET certes_tests OR TARGET certes_program OR NOT "${CMAKE_BUILD_TYPE}" STREQUAL "${own_build_type}"
   OR EXISTS ${CMAKE_BINARY_DIR}/CPackConfig.cmake)
  message(FATAL_ERROR "Certes brought its own programs, build type or packages with it")
endif()

add_executable(consumer my.cpp)
target_link_libraries(consumer PRIVATE certes::certes)

add_executable(quick my.cpp)
target_link_libraries(quick PRIVATE certes::compiled)

# Eigen allocates in another way with this flag, so the program cannot share the library that `quick` uses.
if(OWN_FLAGS)
  add_executable(wide my.cpp)
  target_compile_options(wide PRIVATE ${OWN_FLAGS})
  target_link_libraries(wide PRIVATE certes::compiled)
endif()
