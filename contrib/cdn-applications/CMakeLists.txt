build_lib(
  LIBNAME cdn-applications
  SOURCE_FILES
    model/cdn-placeholder.cc
  HEADER_FILES
  LIBRARIES_TO_LINK
    ${libcdn-placement}
    ${libinternet}
    ${libnetwork}
  TEST_SOURCES
)
