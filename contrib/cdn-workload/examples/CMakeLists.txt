build_lib_example(
  NAME cdn-surfers
  SOURCE_FILES cdn-surfers.cc
  LIBRARIES_TO_LINK ${libcdn-workload}
)
