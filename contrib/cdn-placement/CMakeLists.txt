build_lib(
  LIBNAME cdn-placement
  SOURCE_FILES
    model/cdn-placeholder.cc
  HEADER_FILES
  LIBRARIES_TO_LINK
    ${libcdn-workload}
  TEST_SOURCES
)
