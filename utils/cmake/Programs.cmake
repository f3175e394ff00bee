# The ns3-cdn program, the user's scratch files, the whole-suite examples and the benchmarks.

# What a script may use without editing any build file.
set(script_libraries
    ${NS3_CDN_MODULES} ${libapplications} ${libflow-monitor} ${libnix-vector-routing} ${libcsma}
    ${libmobility} ${libpropagation} ${libwifi} ${libnetanim} ${libtraffic-control} ${libstats}
    ${libpoint-to-point} ${libinternet} ${libnetwork} ${libcore}
)

# A scratch file with a main function is a script. One without holds a strategy, and is linked into
# ns3-cdn and into every script so that they know it by name.
file(GLOB scratch_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/scratch/*.cc)
set(scratch_scripts "")
set(scratch_strategies "")
foreach(source ${scratch_files})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
  file(STRINGS ${source} main_lines REGEX "^[ \t]*((int|auto)[ \t]+)?main[ \t]*\\(")
  if(main_lines)
    list(APPEND scratch_scripts ${source})
  else()
    list(APPEND scratch_strategies ${source})
  endif()
endforeach()

set(strategy_library "")
if(scratch_strategies)
  set(strategy_library cdn-scratch-strategies)
  add_library(${strategy_library} OBJECT ${scratch_strategies})
  target_link_libraries(${strategy_library} PUBLIC ${script_libraries})
endif()

foreach(source ${scratch_scripts})
  get_filename_component(name ${source} NAME_WLE)
  add_executable(scratch-${name} EXCLUDE_FROM_ALL ${source})
  set_target_properties(
    scratch-${name} PROPERTIES OUTPUT_NAME ${name} RUNTIME_OUTPUT_DIRECTORY
                                                   ${PROJECT_BINARY_DIR}/scratch
  )
  target_link_libraries(scratch-${name} PRIVATE ${strategy_library} ${script_libraries})
endforeach()

add_executable(ns3-cdn utils/ns3-cdn.cc)
target_link_libraries(ns3-cdn PRIVATE ${strategy_library} cdn-study)
# ns-3 allocates dozens of small objects per packet, which tcmalloc serves faster than glibc.
find_library(NS3_CDN_ALLOCATOR NAMES tcmalloc_minimal libtcmalloc_minimal.so.4)
if(NS3_CDN_ALLOCATOR AND NOT NS3_CDN_SANITIZE)
  target_link_libraries(ns3-cdn PRIVATE ${NS3_CDN_ALLOCATOR})
endif()

file(GLOB example_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/examples/*.cc)
foreach(source ${example_files})
  get_filename_component(name ${source} NAME_WLE)
  build_lib_example(NAME ${name} SOURCE_FILES ${source} LIBRARIES_TO_LINK ${script_libraries})
endforeach()

add_custom_target(cdn-benchmarks)
file(GLOB benchmark_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/utils/benchmarks/*.cc)
foreach(source ${benchmark_files})
  get_filename_component(name ${source} NAME_WLE)
  add_executable(bench-${name} EXCLUDE_FROM_ALL ${source})
  # A benchmark loads only the libraries that it calls, so that start-up does not blur its ratio.
  target_link_libraries(bench-${name} PRIVATE -Wl,--as-needed ${script_libraries})
  add_dependencies(cdn-benchmarks bench-${name})
endforeach()

add_executable(validation-link EXCLUDE_FROM_ALL utils/validation/link.cc)

# Fuzz targets are built by utils/fuzz, and example strategies once they are in scratch/. This target
# lets the linter and an editor see them.
file(GLOB loose_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/test/fuzz/*.cc
     ${PROJECT_SOURCE_DIR}/examples/strategies/*.cc
)
add_library(cdn-loose-files OBJECT EXCLUDE_FROM_ALL ${loose_files})
target_link_libraries(cdn-loose-files PRIVATE ${NS3_CDN_MODULES})
