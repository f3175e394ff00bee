# Finds an installed ns-3 and names its modules as a source tree does: ${libcore}, ${libinternet}...
# ns-3's own CMake package is not used: Debian's names include folders of packages that it does not
# depend on, and fails without them. Point CMAKE_PREFIX_PATH at an ns-3 installed elsewhere.

find_path(NS3_INCLUDE_DIR ns3/simulator.h)
if(NOT NS3_INCLUDE_DIR)
  message(FATAL_ERROR "ns-3 was not found. Install libns3-dev or set CMAKE_PREFIX_PATH.")
endif()

file(GLOB pkgconfig_files ${NS3_INCLUDE_DIR}/../lib*/pkgconfig/ns3-core*.pc
     ${NS3_INCLUDE_DIR}/../lib/*/pkgconfig/ns3-core*.pc
)
if(NOT pkgconfig_files)
  message(FATAL_ERROR "The ns-3 in ${NS3_INCLUDE_DIR} has no ns3-core.pc to give its version.")
endif()
list(GET pkgconfig_files 0 pkgconfig_file)
file(STRINGS ${pkgconfig_file} version_line REGEX "^Version:")
string(REGEX REPLACE "^Version: *" "" NS3_VER "${version_line}")
if(NS3_VER VERSION_LESS 3.41)
  set(NS3_CXX_STANDARD 17)
elseif(NS3_VER VERSION_LESS 3.46)
  set(NS3_CXX_STANDARD 20)
else()
  set(NS3_CXX_STANDARD 23)
endif()

# Only the libraries that belong to these headers: another ns-3 may be installed as well.
get_filename_component(ns3_library_folder ${pkgconfig_file}/../.. ABSOLUTE)
set(ns3_needed_modules core network internet point-to-point traffic-control stats flow-monitor)
foreach(module ${ns3_needed_modules} applications nix-vector-routing csma mobility propagation wifi
               netanim
)
  find_library(
    NS3_${module}_LIBRARY NAMES ns${NS3_VER}-${module} ns${NS3_VER}-${module}-optimized
                                ns${NS3_VER}-${module}-default ns${NS3_VER}-${module}-debug
                                ns3-${module}
    PATHS ${ns3_library_folder} NO_DEFAULT_PATH
  )
  if(NS3_${module}_LIBRARY)
    add_library(ns3cdn::ns3-${module} UNKNOWN IMPORTED GLOBAL)
    set_target_properties(
      ns3cdn::ns3-${module} PROPERTIES IMPORTED_LOCATION ${NS3_${module}_LIBRARY}
                                       INTERFACE_INCLUDE_DIRECTORIES ${NS3_INCLUDE_DIR}
    )
    set(lib${module} ns3cdn::ns3-${module})
  elseif(module IN_LIST ns3_needed_modules)
    message(FATAL_ERROR "The ns-${NS3_VER} in ${ns3_library_folder} lacks the module ${module}.")
  endif()
endforeach()
