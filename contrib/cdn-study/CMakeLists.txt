find_package(SQLite3 QUIET)
find_package(tomlplusplus QUIET)
find_package(nlohmann_json QUIET)
find_package(CLI11 QUIET)
foreach(need SQLite3:libsqlite3-dev tomlplusplus:libtomlplusplus-dev
             nlohmann_json:nlohmann-json3-dev CLI11:libcli11-dev
)
  string(REPLACE ":" ";" need ${need})
  list(GET need 0 library)
  list(GET need 1 package)
  if(NOT ${library}_FOUND)
    message(WARNING "Skipping cdn-study: it needs ${library} (Debian: ${package}).")
    return()
  endif()
endforeach()

# The users of this module need none of these libraries' headers.
foreach(library tomlplusplus::tomlplusplus nlohmann_json::nlohmann_json CLI11::CLI11)
  include_directories(SYSTEM $<TARGET_PROPERTY:${library},INTERFACE_INCLUDE_DIRECTORIES>)
endforeach()
include_directories(SYSTEM ${SQLite3_INCLUDE_DIRS})
add_compile_definitions(CDN_NS3_VERSION="${NS3_VER}")

# Where toml++ comes compiled, as in Debian, using that saves most of its compile time.
find_library(CDN_TOML_LIBRARY tomlplusplus)
set(toml_library "")
if(CDN_TOML_LIBRARY)
  set(toml_library ${CDN_TOML_LIBRARY})
  add_compile_definitions(TOML_HEADER_ONLY=0 TOML_SHARED_LIB=1)
endif()

build_lib(
  LIBNAME cdn-study
  SOURCE_FILES
    model/cli/cdn-command-line.cc
    model/cli/cdn-command.cc
    model/commands/cdn-communities-command.cc
    model/commands/cdn-cooperation-command.cc
    model/commands/cdn-export-command.cc
    model/commands/cdn-list-command.cc
    model/commands/cdn-merge-command.cc
    model/commands/cdn-multicast-command.cc
    model/commands/cdn-plot-command.cc
    model/commands/cdn-prefetch-command.cc
    model/commands/cdn-program-command.cc
    model/commands/cdn-replay-command.cc
    model/commands/cdn-report-command.cc
    model/commands/cdn-run-command.cc
    model/commands/cdn-site-commands.cc
    model/commands/cdn-sweep-command.cc
    model/commands/cdn-topology-commands.cc
    model/commands/cdn-trace-commands.cc
    model/execution/cdn-input-cache.cc
    model/execution/cdn-input-records.cc
    model/execution/cdn-process-pool.cc
    model/execution/cdn-progress.cc
    model/execution/cdn-result-folder.cc
    model/execution/cdn-run-performer.cc
    model/execution/cdn-run-scheduler.cc
    model/execution/cdn-stop-signals.cc
    model/execution/cdn-study-command.cc
    model/execution/cdn-study-plan.cc
    model/inputs/cdn-capture-input.cc
    model/inputs/cdn-content-input.cc
    model/inputs/cdn-demand-input.cc
    model/inputs/cdn-hierarchy-input.cc
    model/inputs/cdn-log-input.cc
    model/inputs/cdn-network-input.cc
    model/inputs/cdn-network-plan.cc
    model/inputs/cdn-placement-inputs.cc
    model/inputs/cdn-placement-run.cc
    model/inputs/cdn-prefetch-input.cc
    model/inputs/cdn-scenario-network.cc
    model/inputs/cdn-site-input.cc
    model/inputs/cdn-topology-input.cc
    model/inputs/cdn-topology-models.cc
    model/inputs/cdn-updates-input.cc
    model/report/cdn-figure-axes.cc
    model/report/cdn-figure.cc
    model/report/cdn-gnuplot.cc
    model/report/cdn-html-page.cc
    model/report/cdn-map-figure.cc
    model/report/cdn-report.cc
    model/report/cdn-study-figures.cc
    model/results/cdn-comparison.cc
    model/results/cdn-database.cc
    model/results/cdn-recorder.cc
    model/results/cdn-request-summary.cc
    model/results/cdn-schema.cc
    model/results/cdn-statistics.cc
    model/results/cdn-study-summary.cc
    model/results/cdn-value-json.cc
    model/results/cdn-value-table.cc
    model/results/cdn-value.cc
    model/results/cdn-verdict.cc
    model/results/cdn-version.cc
    model/scenario/cdn-attribute-defaults.cc
    model/scenario/cdn-scenario-cases.cc
    model/scenario/cdn-scenario-key.cc
    model/scenario/cdn-scenario-reader.cc
    model/scenario/cdn-scenario-writer.cc
    model/scenario/cdn-scenario.cc
    model/scenario/cdn-toml-entries.cc
    model/simulation/cdn-application-keys.cc
    model/simulation/cdn-events.cc
    model/simulation/cdn-load-sampler.cc
    model/simulation/cdn-prefetch-run.cc
    model/simulation/cdn-run-observer.cc
    model/simulation/cdn-satellite-keys.cc
    model/simulation/cdn-satellite-run.cc
    model/simulation/cdn-simulation.cc
    model/sweep/cdn-launch-scripts.cc
    model/sweep/cdn-shard.cc
  HEADER_FILES
    model/cli/cdn-command.h
    model/execution/cdn-input-cache.h
    model/execution/cdn-input-records.h
    model/execution/cdn-inputs.h
    model/execution/cdn-process-pool.h
    model/execution/cdn-progress.h
    model/execution/cdn-result-folder.h
    model/execution/cdn-run-performer.h
    model/execution/cdn-run-scheduler.h
    model/execution/cdn-stop-signals.h
    model/execution/cdn-study-command.h
    model/execution/cdn-study-plan.h
    model/inputs/cdn-capture-input.h
    model/inputs/cdn-content-input.h
    model/inputs/cdn-content-parts.h
    model/inputs/cdn-hierarchy-input.h
    model/inputs/cdn-network-input.h
    model/inputs/cdn-network-plan.h
    model/inputs/cdn-placement-inputs.h
    model/inputs/cdn-prefetch-input.h
    model/inputs/cdn-scenario-network.h
    model/inputs/cdn-topology-input.h
    model/report/cdn-figure-axes.h
    model/report/cdn-figure.h
    model/report/cdn-html-page.h
    model/report/cdn-report.h
    model/report/cdn-study-figures.h
    model/results/cdn-comparison.h
    model/results/cdn-database.h
    model/results/cdn-recorder.h
    model/results/cdn-request-summary.h
    model/results/cdn-schema.h
    model/results/cdn-statistics.h
    model/results/cdn-study-summary.h
    model/results/cdn-value.h
    model/results/cdn-version.h
    model/scenario/cdn-scenario-cases.h
    model/scenario/cdn-scenario-key.h
    model/scenario/cdn-scenario.h
    model/simulation/cdn-simulation.h
    model/sweep/cdn-launch-scripts.h
    model/sweep/cdn-shard.h
  LIBRARIES_TO_LINK
    ${libcdn-applications}
    ${libcdn-topology}
    ${libflow-monitor}
    ${SQLite3_LIBRARIES}
    ${toml_library}
  TEST_SOURCES
    test/cdn-network-plan-test.cc
    test/cdn-results-test.cc
    test/cdn-scenario-test.cc
)
