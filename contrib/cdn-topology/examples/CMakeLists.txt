build_lib_example(
  NAME cdn-link-failure
  SOURCE_FILES cdn-link-failure.cc
  LIBRARIES_TO_LINK ${libcdn-topology} ${libapplications}
)
