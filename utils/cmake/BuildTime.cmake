# What keeps the first build short: a newcomer should have a result within five minutes on two cores.

# Groups the target's sources into one translation unit per folder. Each file gets its own name for
# g_log, which NS_LOG_COMPONENT_DEFINE declares at file scope.
function(cdn_unity_by_folder target)
  if(NOT NS3_CDN_UNITY)
    return()
  endif()
  set_target_properties(
    ${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP UNITY_BUILD_UNIQUE_ID g_log
  )
  foreach(source ${ARGN})
    get_filename_component(folder ${source} DIRECTORY)
    string(MAKE_C_IDENTIFIER "${folder}" group)
    set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
  endforeach()
endfunction()

# Compiles the target at a lower level, for code whose build time matters more than its speed.
function(cdn_optimize_less target level)
  if(NOT CMAKE_BUILD_TYPE)
    target_compile_options(${target} PRIVATE -O${level})
  endif()
endfunction()

# Folders that only set a run up, or whose work is small beside ns-3's for the same packets.
set(CDN_COLD_FOLDERS
    helper model/application model/formats model/generators model/program model/satellite
    model/transport/tcp model/world
)

# The headers that nearly every folder reads. A compiler cache would miss on whatever uses them.
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND NOT CMAKE_CXX_COMPILER_LAUNCHER
   AND NOT CMAKE_DISABLE_PRECOMPILE_HEADERS
)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/empty.cc CONTENT "")
  add_library(cdn-precompiled OBJECT ${PROJECT_BINARY_DIR}/empty.cc)
  target_link_libraries(cdn-precompiled PRIVATE ${libcore})
  target_precompile_headers(
    cdn-precompiled PRIVATE <algorithm> <filesystem> <numeric> <optional> <unordered_set> <variant>
    <ns3/core-module.h> <ns3/application.h> <ns3/socket.h>
  )
endif()

function(cdn_speed_up_build module)
  if(TARGET cdn-precompiled)
    target_precompile_headers(${module} REUSE_FROM cdn-precompiled)
  endif()
  if(module STREQUAL "cdn-study")
    cdn_optimize_less(${module} 1)
  elseif(NOT CMAKE_BUILD_TYPE)
    foreach(folder ${CDN_COLD_FOLDERS})
      string(MAKE_C_IDENTIFIER ${folder} group)
      set(unit ${CMAKE_CURRENT_BINARY_DIR}/CMakeFiles/${module}.dir/Unity/unity_${group}_cxx.cxx)
      set_source_files_properties(${unit} PROPERTIES COMPILE_OPTIONS -O1)
    endforeach()
  endif()
endfunction()
