build_lib_example(
  NAME cdn-replication
  SOURCE_FILES cdn-replication.cc
  LIBRARIES_TO_LINK ${libcdn-placement}
)
