# What the library needs, for this build and for an installed copy. `finder` is find_package or find_dependency.
macro(certes_find_dependencies finder)
  # Eigen's version file rejects a later major version than the one asked for, so the minimum is checked in the source.
  cmake_language(CALL ${finder} Eigen3 NO_MODULE ${ARGN})
  cmake_language(CALL ${finder} Threads ${ARGN})
  # Boost's own package file where there is one. A Boost that is only headers has none.
  find_package(Boost 1.74 QUIET NO_MODULE)
  if(NOT TARGET Boost::headers)
    certes_find_boost_headers(${ARGN})
  endif()
endmacro()

# In place of CMake's FindBoost, which a project that requires CMake 3.30 no longer has (policy CMP0167).
macro(certes_find_boost_headers)
  find_path(Boost_INCLUDE_DIR boost/version.hpp PATH_SUFFIXES include
            HINTS ${Boost_ROOT} ${BOOST_ROOT} ${BOOST_INCLUDEDIR} ENV Boost_ROOT ENV BOOST_ROOT ENV BOOST_INCLUDEDIR)
  set(certes_boost_version 0)
  if(EXISTS "${Boost_INCLUDE_DIR}/boost/version.hpp")
    file(STRINGS "${Boost_INCLUDE_DIR}/boost/version.hpp" certes_boost_version REGEX "^#define BOOST_VERSION ")
    string(REGEX MATCH "[0-9]+" certes_boost_version "${certes_boost_version}")
  endif()
  if(certes_boost_version LESS 107400)
    set(certes_NOT_FOUND_MESSAGE "Certes needs the headers of Boost 1.74 or later. Install them, or name their folder in Boost_ROOT.")
    if("${ARGN}" STREQUAL "REQUIRED")
      message(FATAL_ERROR "${certes_NOT_FOUND_MESSAGE}")
    endif()
    set(certes_FOUND FALSE)
    return()
  endif()
  add_library(Boost::headers INTERFACE IMPORTED)
  target_include_directories(Boost::headers INTERFACE "${Boost_INCLUDE_DIR}")
endmacro()

# Only report.hpp needs nlohmann/json, and it says so if that is missing. So it is looked for where Certes is used, and
# an installed package does not record it.
function(certes_link_json target)
  if(NOT TARGET nlohmann_json::nlohmann_json)
    find_package(nlohmann_json 3.11 QUIET)
  endif()
  if(TARGET nlohmann_json::nlohmann_json)
    get_target_property(folders nlohmann_json::nlohmann_json INTERFACE_INCLUDE_DIRECTORIES)
    target_include_directories(${target} SYSTEM INTERFACE "$<BUILD_INTERFACE:${folders}>")
  endif()
endfunction()

# A Windows object file holds 32,767 sections unless asked for more, and without optimisation each function has its own.
function(certes_allow_large_objects target)
  if(MSVC)
    target_compile_options(${target} INTERFACE "$<BUILD_INTERFACE:/bigobj>")
  elseif(MINGW)
    target_compile_options(${target} INTERFACE "$<BUILD_INTERFACE:-Wa,-mbig-obj>")
  endif()
endfunction()
