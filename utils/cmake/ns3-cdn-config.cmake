# find_package(ns3-cdn) gives the targets ns3cdn::cdn-base, ns3cdn::cdn-applications and so on, and
# ns-3's own modules as ns3cdn::ns3-core, ns3cdn::ns3-wifi...

if(NOT TARGET ns3cdn::cdn-base)
  include(${CMAKE_CURRENT_LIST_DIR}/InstalledNs3.cmake)
  include(${CMAKE_CURRENT_LIST_DIR}/Targets.cmake)
endif()
