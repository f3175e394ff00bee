build_lib(
  LIBNAME cdn-study
  SOURCE_FILES
    model/cdn-placeholder.cc
  HEADER_FILES
  LIBRARIES_TO_LINK
    ${libcdn-applications}
    ${libcdn-topology}
  TEST_SOURCES
)
