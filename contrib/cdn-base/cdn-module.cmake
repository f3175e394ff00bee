# What the CMakeLists.txt of every cdn module does before build_lib, in either kind of build.
#
# A module's packages.cmake finds its third-party libraries. A source tree configures modules in
# alphabetical order, so each one also reads the files of the modules that it builds on.

# For packages.cmake: adds to cdn_missing unless the variable `found` is true.
macro(cdn_require found name package)
  if(NOT ${found})
    list(APPEND cdn_missing "${name} (Debian: ${package})")
  endif()
endmacro()

# Appends to cdn_modules this module and, from LIBRARIES_TO_LINK, the cdn modules beneath it.
function(cdn_collect_modules module)
  list(APPEND cdn_modules ${module})
  if(EXISTS ${cdn_contrib}/${module}/CMakeLists.txt)
    file(READ ${cdn_contrib}/${module}/CMakeLists.txt text)
    string(REGEX MATCHALL "{libcdn-[a-z]+" links "${text}")
    string(REPLACE "{lib" "" links "${links}")
    foreach(link ${links})
      if(NOT link IN_LIST cdn_modules)
        cdn_collect_modules(${link})
      endif()
    endforeach()
  endif()
  set(cdn_modules ${cdn_modules} PARENT_SCOPE)
endfunction()

# Finds all that the module needs, and lists in cdn_missing what is not there.
macro(cdn_find_needs module)
  set(cdn_modules "")
  set(cdn_missing "")
  cdn_collect_modules(${module})
  foreach(cdn_module ${cdn_modules})
    if(NOT EXISTS ${cdn_contrib}/${cdn_module}/CMakeLists.txt)
      list(APPEND cdn_missing "the module ${cdn_module} beside it")
    endif()
    include(${cdn_contrib}/${cdn_module}/packages.cmake OPTIONAL)
  endforeach()
endmacro()

# If the module cannot be built, says why and leaves its CMakeLists.txt.
macro(cdn_prepare_or_skip module)
  get_filename_component(cdn_contrib ${CMAKE_CURRENT_SOURCE_DIR} DIRECTORY)
  cdn_find_needs(${module})
  if(cdn_missing)
    list(JOIN cdn_missing ", " cdn_missing)
    message(NOTICE "Skipping ${module}: it needs ${cdn_missing}.")
    return()
  endif()
  # Contracting a*b+c into one instruction would make results differ between processors.
  add_compile_options(-ffp-contract=off)
endmacro()
