find_package(Eigen3 QUIET NO_MODULE)
if(NOT Eigen3_FOUND)
  message(WARNING "Skipping cdn-placement: it needs Eigen (Debian: libeigen3-dev).")
  return()
endif()
get_target_property(eigen_headers Eigen3::Eigen INTERFACE_INCLUDE_DIRECTORIES)
include_directories(SYSTEM ${eigen_headers})

build_lib(
  LIBNAME cdn-placement
  SOURCE_FILES
    model/cdn-client-demand.cc
    model/cdn-consistent-hash.cc
    model/cdn-demand.cc
    model/cdn-file-placement.cc
    model/cdn-miss-router.cc
    model/cdn-no-placement.cc
    model/cdn-placement-file.cc
    model/cdn-placement-policy.cc
    model/cdn-placement-problem.cc
    model/cdn-placement.cc
    model/cdn-ranked-fill.cc
    model/communities/cdn-communities.cc
    model/communities/cdn-community-policy.cc
    model/communities/cdn-group-placement.cc
    model/communities/cdn-page-cluster.cc
    model/communities/cdn-page-scores.cc
    model/communities/cdn-site-analysis.cc
    model/communities/cdn-top-policies.cc
    model/prefetch/cdn-hb-greedy.cc
    model/prefetch/cdn-hb-optimal.cc
    model/prefetch/cdn-hb-pivoting.cc
    model/prefetch/cdn-highest-scores.cc
    model/prefetch/cdn-prefetch-criteria.cc
    model/prefetch/cdn-prefetch-policy.cc
    model/prefetch/cdn-prefetch-problem.cc
    model/replication/cdn-copy-savings.cc
    model/replication/cdn-greedy-global.cc
    model/replication/cdn-independent-policies.cc
    model/replication/cdn-knapsack.cc
    model/replication/cdn-marginal.cc
    model/replication/cdn-peer-cooperation.cc
    model/replication/cdn-peer-pairs.cc
    model/replication/cdn-replication-bound.cc
    model/replication/cdn-service-distances.cc
  HEADER_FILES
    model/cdn-client-demand.h
    model/cdn-consistent-hash.h
    model/cdn-demand.h
    model/cdn-file-placement.h
    model/cdn-miss-router.h
    model/cdn-placement-file.h
    model/cdn-placement-policy.h
    model/cdn-placement-problem.h
    model/cdn-placement.h
    model/cdn-ranked-fill.h
    model/communities/cdn-communities.h
    model/communities/cdn-community-policy.h
    model/communities/cdn-group-placement.h
    model/communities/cdn-page-cluster.h
    model/communities/cdn-page-scores.h
    model/communities/cdn-site-analysis.h
    model/prefetch/cdn-hb-greedy.h
    model/prefetch/cdn-hb-optimal.h
    model/prefetch/cdn-highest-scores.h
    model/prefetch/cdn-prefetch-policy.h
    model/prefetch/cdn-prefetch-problem.h
    model/replication/cdn-best-first.h
    model/replication/cdn-copy-savings.h
    model/replication/cdn-knapsack.h
    model/replication/cdn-peer-cooperation.h
    model/replication/cdn-replication-bound.h
    model/replication/cdn-service-distances.h
  LIBRARIES_TO_LINK
    ${libcdn-workload}
  TEST_SOURCES
    test/cdn-prefetch-test.cc
)
