build_lib(
  LIBNAME cdn-topology
  SOURCE_FILES
    model/cdn-placeholder.cc
  HEADER_FILES
  LIBRARIES_TO_LINK
    ${libcdn-base}
    ${libinternet}
    ${libpoint-to-point}
    ${libtraffic-control}
    ${libnetwork}
  TEST_SOURCES
)
