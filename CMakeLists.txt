# The stand-alone build, over an installed ns-3. In an ns-3 source tree only contrib/ is used.
cmake_minimum_required(VERSION 3.20)
file(STRINGS VERSION NS3_CDN_VERSION LIMIT_COUNT 1)
project(ns3-cdn VERSION ${NS3_CDN_VERSION} LANGUAGES CXX)

option(NS3_CDN_UNITY "Compile each folder as one translation unit (fastest first build)" ON)
option(NS3_CDN_WERROR "Treat compiler warnings as errors" OFF)
option(NS3_CDN_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
option(NS3_CDN_LOG "Compile NS_LOG statements in" ON)

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/utils/cmake)
include(GNUInstallDirs)
include(CompilerOptions)
include(InstalledNs3)
set(CMAKE_CXX_STANDARD ${NS3_CXX_STANDARD})
include(BuildTime)
include(BuildLib)

set(NS3_CDN_MODULES
    cdn-base cdn-topology cdn-workload cdn-placement cdn-applications cdn-study
)
foreach(module ${NS3_CDN_MODULES})
  set(lib${module} ${module})
  add_subdirectory(contrib/${module})
  if(NOT TARGET ${module})
    message(FATAL_ERROR "${module} cannot be built; the message above names what it lacks.")
  endif()
endforeach()

include(Programs)
include(Install)
