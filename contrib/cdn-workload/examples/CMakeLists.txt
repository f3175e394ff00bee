build_lib_example(
  NAME cdn-surfer-example
  SOURCE_FILES cdn-surfer-example.cc
  LIBRARIES_TO_LINK ${libcdn-workload}
)
