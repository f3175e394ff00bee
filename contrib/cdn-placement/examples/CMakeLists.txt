build_lib_example(
  NAME cdn-replication
  SOURCE_FILES cdn-replication.cc
  LIBRARIES_TO_LINK ${libcdn-placement}
)

build_lib_example(
  NAME cdn-dimensioning
  SOURCE_FILES cdn-dimensioning.cc
  LIBRARIES_TO_LINK ${libcdn-placement}
)
