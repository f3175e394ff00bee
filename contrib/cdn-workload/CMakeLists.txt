build_lib(
  LIBNAME cdn-workload
  SOURCE_FILES
    model/catalogue/cdn-catalogue.cc
    model/catalogue/cdn-name-index.cc
    model/requests/cdn-workload.cc
    model/site/cdn-site-graph.cc
    model/updates/cdn-updates.cc
  HEADER_FILES
    model/catalogue/cdn-catalogue.h
    model/catalogue/cdn-name-index.h
    model/requests/cdn-workload.h
    model/site/cdn-site-graph.h
    model/updates/cdn-updates.h
  LIBRARIES_TO_LINK
    ${libcdn-base}
  TEST_SOURCES
)
