# cmake --install, the CMake package for other projects, and the Debian package.

include(CMakePackageConfigHelpers)

set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/ns3-cdn)
file(RELATIVE_PATH lib_from_bin ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
set_target_properties(ns3-cdn PROPERTIES INSTALL_RPATH "$ORIGIN/${lib_from_bin}")
set_target_properties(${NS3_CDN_MODULES} PROPERTIES INSTALL_RPATH "$ORIGIN")
# For an ns-3 outside the system's folders.
set_target_properties(ns3-cdn ${NS3_CDN_MODULES} PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)

install(TARGETS ns3-cdn)
install(TARGETS ${NS3_CDN_MODULES} EXPORT ns3-cdn INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
get_property(public_headers GLOBAL PROPERTY CDN_HEADERS)
install(FILES ${public_headers} DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ns3)
# The manual, the examples and the modules' pages keep their places, so that their links hold.
set(shared_folder ${CMAKE_INSTALL_DATADIR}/ns3-cdn)
install(FILES README.md CHANGES.md CITATION.cff CONTRIBUTING.md LICENSE DESTINATION ${shared_folder})
install(DIRECTORY doc examples DESTINATION ${shared_folder} USE_SOURCE_PERMISSIONS
        PATTERN __pycache__ EXCLUDE PATTERN *.1 EXCLUDE
)
foreach(module ${NS3_CDN_MODULES})
  install(DIRECTORY contrib/${module}/doc contrib/${module}/examples
          DESTINATION ${shared_folder}/contrib/${module} OPTIONAL PATTERN CMakeLists.txt EXCLUDE
  )
endforeach()
install(FILES LICENSE DESTINATION ${CMAKE_INSTALL_DOCDIR} RENAME copyright)
install(FILES doc/ns3-cdn.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES utils/completion/ns3-cdn DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)

install(EXPORT ns3-cdn NAMESPACE ns3cdn:: FILE Targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(
  ${PROJECT_BINARY_DIR}/ns3-cdn-config-version.cmake COMPATIBILITY AnyNewerVersion
)
install(FILES utils/cmake/ns3-cdn-config.cmake utils/cmake/InstalledNs3.cmake
              ${PROJECT_BINARY_DIR}/ns3-cdn-config-version.cmake DESTINATION ${package_folder}
)

if(CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CPACK_GENERATOR DEB)
  set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
  set(CPACK_PACKAGE_CONTACT "The ns3-cdn maintainers")
  set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Content distribution networks in the ns-3 simulator")
  set(CPACK_STRIP_FILES ON)
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION science)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  # What a project needs to compile against the headers and link the libraries.
  set(CPACK_DEBIAN_PACKAGE_DEPENDS
      "libns3-dev, libarchive-dev, libboost-iostreams-dev, libexpat1-dev, libloc-dev, libmaxminddb-dev, libsqlite3-dev, libtimezonemap-data, libtomlplusplus-dev"
  )
  set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "gnuplot-nox | gnuplot, coinor-cbc")
  # Without this tool CPack would make a package that lacks its libraries' dependencies.
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/CheckPackaging.cmake CONTENT
       "find_program(shlibdeps dpkg-shlibdeps REQUIRED) # Debian: dpkg-dev"
  )
  set(CPACK_PROJECT_CONFIG_FILE ${PROJECT_BINARY_DIR}/CheckPackaging.cmake)
  include(CPack)
endif()
