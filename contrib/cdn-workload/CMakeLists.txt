build_lib(
  LIBNAME cdn-workload
  SOURCE_FILES
    model/cdn-placeholder.cc
  HEADER_FILES
  LIBRARIES_TO_LINK
    ${libcdn-base}
  TEST_SOURCES
)
