// SPDX-License-Identifier: GPL-2.0-only

#include "../model/inputs/cdn-machine-limits.h"
#include "../model/results/cdn-quantities.h"
#include "../model/results/cdn-request-metrics.h"

#include "ns3/cdn-output-file.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-recorder.h"
#include "ns3/cdn-request-summary.h"
#include "ns3/cdn-schema.h"
#include "ns3/cdn-statistics.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-text.h"

#include <cmath>
#include <filesystem>
#include <fstream>

namespace ns3::cdn
{

namespace
{

constexpr int COVERAGE_TRIALS = 1000;
/// Three standard deviations of the share of 1,000 trials that a 95% interval covers.
constexpr double COVERAGE_TOLERANCE = 0.021;

bool
CoversZero(const Estimate& estimate)
{
    return estimate.low < 0 && estimate.high > 0;
}

CDN_TEST("cdn-results", "intervals use the tabled quantiles of Student's t")
{
    CDN_CHECK(!EstimateMean(std::vector<double>{3}).low);
    CDN_CHECK_NEAR(EstimateMean(std::vector<double>{1, 3}).high.value_or(0), 2 + 12.7062, 1e-4);
    CDN_CHECK_NEAR(EstimateMean(std::vector<double>{1, 2, 3, 4, 5}).low.value_or(0),
                   3 - 2.7764 * std::sqrt(0.5),
                   1e-4);
}

CDN_TEST("cdn-results", "batch means cover the true mean of a correlated series 95% of the time")
{
    Random random(1);
    int covered = 0;
    for (int trial = 0; trial < COVERAGE_TRIALS; ++trial)
    {
        std::vector<Batch> batches;
        double value = 0;
        for (int batch = 0; batch < 20; ++batch)
        {
            batches.push_back({0, 0});
            for (uint64_t size = 25 + random.Index(15); size > 0; --size)
            {
                value = 0.5 * value + random.Uniform(-1, 1);
                batches.back() = {batches.back().sum + value, batches.back().count + 1};
            }
        }
        covered += CoversZero(EstimateMean(batches)) ? 1 : 0;
    }
    CDN_CHECK_NEAR(static_cast<double>(covered) / COVERAGE_TRIALS, 0.95, COVERAGE_TOLERANCE);
}

CDN_TEST("cdn-results", "figures leave out the warm-up, and response times the failures")
{
    Database database(test::TemporaryPath("run.db"), Database::Mode::SCRATCH);
    CreateSchema(database);
    Recorder recorder(database, 1);
    for (uint64_t id = 0; id < 6; ++id)
    {
        RequestRow row;
        row.id = id;
        row.bytes = 100 * id;
        row.finishedNs = static_cast<int64_t>(id) * 1000000000;
        row.warmUp = id == 0;
        row.hit = id <= 1 || id == 5;
        row.revalidated = id == 1;
        row.hitBytes = id == 2 ? std::optional<uint64_t>(50) : std::nullopt; // one of its slices
        row.outcome = id == 5 ? "reset" : "ok";
        recorder.AddRequest(row);
    }
    SummariseRequests(database, recorder, {});
    for (const auto& [name, expected] : {std::pair("requests", 5.0),
                                         {"failed", 1},
                                         {"availability", 0.8},
                                         {"mean_response_s", 2.5},
                                         {"median_response_s", 2.5},
                                         {"p95_response_s", 3.85},
                                         {"hit_ratio", 0.2},
                                         {"revalidated_hit_ratio", 0.2},
                                         {"byte_hit_ratio", 0.15}})
    {
        const test::Context context(name);
        CDN_CHECK_NEAR(
            database.QueryOne("SELECT value FROM metrics WHERE name = ?", {name}).AsNumber(),
            expected,
            1e-12);
    }
}

/// What `metrics` record, table by table.
std::string
RecordedBy(const RequestMetrics& metrics, std::vector<Value>& quantiles)
{
    Database database(":memory:", Database::Mode::SCRATCH);
    CreateSchema(database);
    Recorder recorder(database, 1);
    metrics.Record(recorder, nullptr);
    quantiles = database.Query("SELECT * FROM quantiles");
    std::string text;
    for (const std::string table : {"metrics", "samples", "sources", "outcomes", "warnings"})
    {
        text += ToJson(database.Query("SELECT * FROM " + table));
    }
    return text;
}

CDN_TEST("cdn-results", "streamed quantiles are within 0.05%, and merged parts give the whole")
{
    Random random(2);
    for (const std::optional<double> interval : {std::optional<double>(), {7}, {9e-7}})
    {
        const SummaryOptions options{interval, true};
        RequestMetrics whole(options);
        std::vector<RequestMetrics> parts(3, whole);
        std::vector<double> times;
        RequestRow row;
        for (row.id = 0; row.id < 3000; ++row.id)
        {
            // A burst, so that the parts' bins differ in width.
            row.issuedNs += static_cast<int64_t>(random.Index(row.id < 1000 ? 100 : 100000000));
            row.finishedNs = row.issuedNs + std::llround(std::exp(random.Uniform(0, 25)));
            row.outcome = random.Index(10) == 0 ? "timeout" : "ok";
            row.hit = random.Index(3000) < row.id;
            row.servedBy = row.hit ? "surrogate:0" : "origin:0";
            whole.Add(row);
            parts[row.id / 1000].Add(row);
            if (row.outcome == "ok")
            {
                times.push_back(static_cast<double>(row.finishedNs - row.issuedNs) / 1e9);
            }
        }
        parts[0] = RequestMetrics::Load(parts[0].Save());
        parts[0].Merge(RequestMetrics::Load(parts[2].Save()));
        parts[0].Merge(parts[1]);
        std::vector<Value> quantiles;
        CDN_CHECK(RecordedBy(whole, quantiles) == RecordedBy(parts[0], quantiles));
        std::sort(times.begin(), times.end());
        CDN_CHECK_EQ(quantiles.size(), 110);
        for (const Value& quantile : quantiles)
        {
            const double rank =
                quantile["share"].AsNumber() * static_cast<double>(times.size() - 1);
            const double below = times[static_cast<std::size_t>(rank)];
            const double above = times[static_cast<std::size_t>(std::ceil(rank))];
            const double exact = below + (above - below) * (rank - std::floor(rank));
            CDN_CHECK_NEAR(quantile["response_s"].AsNumber(), exact, 0.0005 * exact);
        }
    }
}

CDN_TEST("cdn-results", "a file of schema 1 that is opened for writing becomes one of today")
{
    const std::string path = test::TemporaryPath("old.db");
    const std::string layout =
        "SELECT m.name, c.name FROM sqlite_master m, pragma_table_info(m.name) c ORDER BY 1, cid";
    std::string today;
    {
        Database database(path, Database::Mode::SCRATCH);
        CreateSchema(database);
        today = ToJson(database.Query(layout));
        for (const Value& view :
             database.Query("SELECT name FROM sqlite_master WHERE type = 'view'"))
        {
            database.ExecuteScript("DROP VIEW " + view["name"].AsText());
        }
        for (const auto& [table, last] : {std::pair("runs", "folder"),
                                          std::pair("requests", "attempts"),
                                          std::pair("quantiles", "response_s")})
        {
            for (auto columns = database.ColumnsOf(table); columns.back() != last;
                 columns.pop_back())
            {
                database.ExecuteScript(Join({"ALTER TABLE", table, "DROP", columns.back()}, " "));
            }
        }
        database.ExecuteScript("PRAGMA user_version = 1; INSERT INTO study (kind) VALUES ('run');"
                               "INSERT INTO runs (policy, status) VALUES ('none', 'complete')");
    }
    OpenResults(path, Database::Mode::WRITE);
    const Database migrated = OpenResults(path, Database::Mode::WRITE);
    CDN_CHECK_EQ(ToJson(migrated.Query(layout)), today);
    CDN_CHECK_EQ(migrated.QueryOne("SELECT fidelity FROM runs").AsText(), "packet");
}

CDN_TEST("cdn-results", "a table aligns numbers to the right and lets no control character through")
{
    const Value rows = Value::List()
                           .Append(Value::Record({{"name", "é\033[2J"}, {"mean", 1.0 / 3}}))
                           .Append(Value::Record({{"name", "b"}, {"mean", 12}}));
    CDN_CHECK_EQ(ToTable(rows), "Name    Mean\né?[2J  0.333\nb         12\n");
}

CDN_TEST("cdn-results", "an amount has three digits and the unit that its name ends in")
{
    CDN_CHECK_EQ(ShowQuantity("mean_response_s", 0.067346), "67.3 ms");
    CDN_CHECK_EQ(ShowQuantity("duration_s", 0.99996), "1.00 s");
    CDN_CHECK_EQ(ShowQuantity("duration_s", 172800), "2.00 days");
    CDN_CHECK_EQ(ShowQuantity("hit_ratio", 0.22133), "22.1%");
    CDN_CHECK_EQ(ShowQuantity("availability", 0.99996), "99.996%");
    CDN_CHECK_EQ(ShowQuantity("capacity", 1073741824), "1.07 GB");
    CDN_CHECK_EQ(ShowQuantity("origin_bytes", 5), "5 B");
    CDN_CHECK_EQ(ShowQuantity("mean_bitrate_bps", 3781000.0), "3.78 Mbit/s");
    CDN_CHECK_EQ(ShowQuantity("requests", 19508), "19508");
    CDN_CHECK_EQ(ShowEstimate("p95_response_s", 0.15234, 0.00041), "152.3 ± 0.4 ms");
    CDN_CHECK_EQ(ShowCost("byte-hops", 61234, NAN), "61.2 kB-hops");
}

CDN_TEST("cdn-results", "a table of any width fits 100 columns and loses no cell")
{
    for (int width = 1; width < 40; ++width)
    {
        Value rows = Value::List();
        for (int row = 0; row < 2; ++row)
        {
            Value record = Value::Record({{"policy", "p"}, {"requests", 777777}});
            for (int column = 0; column < width; ++column)
            {
                record.Set("a_long_name_" + std::to_string(column), 100000 + 100 * row + column);
            }
            rows.Append(record);
        }
        const std::string table = ToTable(rows);
        for (const std::string_view line : Split(table, '\n'))
        {
            CDN_CHECK(line.size() <= 100);
        }
        for (int cell = 0; cell < 2 * width; ++cell)
        {
            CDN_CHECK(table.find(std::to_string(100000 + 100 * (cell % 2) + cell / 2)) !=
                      std::string::npos);
        }
        CDN_CHECK(table.find("777777") != std::string::npos);
    }
}

CDN_TEST("cdn-results", "the tightest limit of the process's control groups holds")
{
    const TemporaryDirectory root;
    const auto write = [&](const std::string& path, const char* text) {
        std::filesystem::create_directories(
            std::filesystem::path(root.GetPath() + path).parent_path());
        std::ofstream(root.GetPath() + path) << text;
    };
    write("/proc/self/cgroup", "0::/job/step\n");
    write("/sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
    CDN_CHECK(!CgroupLimits::Read(root.GetPath()).processors);
    write("/sys/fs/cgroup/job/cpu.max", "250000 100000\n");
    write("/sys/fs/cgroup/job/step/memory.max", "4000000\n");
    CDN_CHECK(CgroupLimits::Read(root.GetPath()).processors == 2.5);
    CDN_CHECK(CgroupLimits::Read(root.GetPath()).memoryBytes == 4e6);

    // A container of version 1 has its own group at the mount point, whatever the path says.
    write("/proc/self/cgroup", "5:memory:/docker/1\n4:cpu,cpuacct:/docker/1\n");
    write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "50000\n");
    write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
    CDN_CHECK(!CgroupLimits::Read(root.GetPath()).processors);
    write("/sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "150000\n");
    CDN_CHECK(CgroupLimits::Read(root.GetPath()).processors == 3.0);
}

} // namespace

} // namespace ns3::cdn
