# header_library(<target> HEADER <path> DEBIAN <package> GIT <url> <tag> [SUFFIX <folder>])
#
# Makes an interface target for a header-only dependency, from the first of: the system, Debian's
# package unpacked under build/ (no root needed), a Git checkout of the tag.
# SUFFIX is the folder below include/ that the package puts its headers in.

set(NONZERO_DEPENDENCIES "${PROJECT_SOURCE_DIR}/build/dependencies"
  CACHE PATH "Where header libraries are unpacked")

function(unpack_debian_package package destination)
  find_program(APT_GET apt-get)
  find_program(DPKG dpkg)
  if(NOT APT_GET OR NOT DPKG)
    return()
  endif()
  message(STATUS "Downloading Debian's ${package}")
  set(apt "${NONZERO_DEPENDENCIES}/apt")
  set(own_state -q -o "Dir::State::Lists=${apt}/lists" -o "Dir::Cache=${apt}/cache"
    -o Debug::NoLocking=1)
  file(MAKE_DIRECTORY "${apt}/lists/partial" "${apt}/cache/archives/partial" "${destination}")
  # The first try uses the lists of an earlier call, if there was one.
  foreach(verbs IN ITEMS "download;${package}" update "download;${package}")
    file(GLOB archive "${destination}/*.deb")
    if(NOT archive)
      execute_process(COMMAND ${APT_GET} ${own_state} ${verbs}
        WORKING_DIRECTORY "${destination}" TIMEOUT 300 OUTPUT_QUIET ERROR_QUIET)
    endif()
  endforeach()
  file(GLOB archive "${destination}/*.deb")
  if(archive)
    execute_process(COMMAND ${DPKG} -x ${archive} "${destination}")
  endif()
endfunction()

function(header_library target)
  cmake_parse_arguments(PARSE_ARGV 1 ARG "" "HEADER;DEBIAN;SUFFIX" "GIT")
  set(found ${target}_INCLUDE_DIR)
  set(unpacked "${NONZERO_DEPENDENCIES}/${target}")
  set(search ${found} ${ARG_HEADER} PATHS "${unpacked}/usr/include" PATH_SUFFIXES ${ARG_SUFFIX})

  if(${found} AND NOT EXISTS "${${found}}/${ARG_HEADER}")
    unset(${found} CACHE)
  endif()
  find_path(${search})
  if(NOT ${found})
    unpack_debian_package(${ARG_DEBIAN} "${unpacked}")
    find_path(${search})
  endif()
  if(NOT ${found})
    include(FetchContent)
    list(GET ARG_GIT 0 url)
    list(GET ARG_GIT 1 tag)
    # A SOURCE_SUBDIR that does not exist keeps the dependency's own build out of ours.
    FetchContent_Declare(${target} GIT_REPOSITORY ${url} GIT_TAG ${tag} GIT_SHALLOW ON
      SOURCE_SUBDIR headers-only)
    FetchContent_MakeAvailable(${target})
    string(TOLOWER ${target} name)
    find_path(${found} ${ARG_HEADER} PATHS "${${name}_SOURCE_DIR}" PATH_SUFFIXES include REQUIRED)
  endif()

  add_library(${target} INTERFACE)
  target_include_directories(${target} SYSTEM INTERFACE "${${found}}")
endfunction()
