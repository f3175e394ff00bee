# Stand-alone versions of ns-3's build_lib and build_lib_example, with the same arguments.

set(CDN_HEADER_DIR ${PROJECT_BINARY_DIR}/include/ns3)
file(MAKE_DIRECTORY ${CDN_HEADER_DIR})

# Flattens public headers into ns3/, as ns-3 does, but refuses two of one name.
function(cdn_publish_headers)
  foreach(header ${ARGN})
    get_filename_component(name ${header} NAME)
    get_property(published GLOBAL PROPERTY CDN_HEADER_NAMES)
    if(name IN_LIST published)
      message(FATAL_ERROR "Two public headers are named ${name}.")
    endif()
    set_property(GLOBAL APPEND PROPERTY CDN_HEADER_NAMES ${name})
    set(source ${CMAKE_CURRENT_SOURCE_DIR}/${header})
    set_property(GLOBAL APPEND PROPERTY CDN_HEADERS ${source})
    set(link ${CDN_HEADER_DIR}/${name})
    set(current "")
    if(IS_SYMLINK ${link})
      file(READ_SYMLINK ${link} current)
    endif()
    if(NOT current STREQUAL source)
      file(CREATE_LINK ${source} ${link} SYMBOLIC)
    endif()
  endforeach()
endfunction()

# Writes ns3/<module>-module.h, the umbrella header that ns-3 gives every module.
function(cdn_write_module_header module)
  set(content "")
  foreach(header ${ARGN})
    get_filename_component(name ${header} NAME)
    string(APPEND content "#include \"ns3/${name}\"\n")
  endforeach()
  file(CONFIGURE OUTPUT ${CDN_HEADER_DIR}/${module}-module.h CONTENT "${content}")
  set_property(GLOBAL APPEND PROPERTY CDN_HEADERS ${CDN_HEADER_DIR}/${module}-module.h)
endfunction()

function(build_lib)
  cmake_parse_arguments(
    ARG "IGNORE_PCH" "LIBNAME"
    "SOURCE_FILES;HEADER_FILES;PRIVATE_HEADER_FILES;LIBRARIES_TO_LINK;TEST_SOURCES" ${ARGN}
  )
  cdn_publish_headers(${ARG_HEADER_FILES})
  cdn_write_module_header(${ARG_LIBNAME} ${ARG_HEADER_FILES})

  add_library(${ARG_LIBNAME} SHARED ${ARG_SOURCE_FILES})
  add_library(ns3cdn::${ARG_LIBNAME} ALIAS ${ARG_LIBNAME})
  target_compile_features(${ARG_LIBNAME} PUBLIC cxx_std_${NS3_CXX_STANDARD})
  set_target_properties(${ARG_LIBNAME} PROPERTIES OUTPUT_NAME ns3-${ARG_LIBNAME})
  target_include_directories(
    ${ARG_LIBNAME} PUBLIC $<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/include>
  )
  target_link_libraries(${ARG_LIBNAME} PUBLIC ${ARG_LIBRARIES_TO_LINK})
  cdn_unity_by_folder(${ARG_LIBNAME} ${ARG_SOURCE_FILES})
  cdn_speed_up_build(${ARG_LIBNAME})

  if(ARG_TEST_SOURCES)
    set(runner test-${ARG_LIBNAME})
    add_executable(${runner} EXCLUDE_FROM_ALL ${ARG_TEST_SOURCES})
    target_link_libraries(${runner} PRIVATE cdn-test-main ${ARG_LIBNAME})
    cdn_unity_by_folder(${runner} ${ARG_TEST_SOURCES})
    cdn_optimize_less(${runner} 0)
    add_dependencies(cdn-tests ${runner})
  endif()
  if(EXISTS ${CMAKE_CURRENT_SOURCE_DIR}/examples/CMakeLists.txt)
    add_subdirectory(examples)
  endif()
endfunction()

function(build_lib_example)
  cmake_parse_arguments(
    ARG "IGNORE_PCH" "NAME" "SOURCE_FILES;HEADER_FILES;LIBRARIES_TO_LINK" ${ARGN}
  )
  add_executable(${ARG_NAME} EXCLUDE_FROM_ALL ${ARG_SOURCE_FILES})
  target_link_libraries(${ARG_NAME} PRIVATE ${ARG_LIBRARIES_TO_LINK})
  cdn_optimize_less(${ARG_NAME} 0)
  add_dependencies(cdn-examples ${ARG_NAME})
endfunction()

add_custom_target(cdn-tests)
add_custom_target(cdn-examples)
add_library(cdn-test-main OBJECT EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/utils/test-runner.cc)
target_link_libraries(cdn-test-main PUBLIC ${libcore})
