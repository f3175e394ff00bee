// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-request-summary.h"

#include "cdn-database.h"
#include "cdn-request-metrics.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <cmath>
#include <utility>

namespace ns3::cdn
{

namespace
{

/// Quantiles in seconds by thousandths, interpolated between neighbouring ranks as R and NumPy do.
/// `atRank` is asked for rising ranks.
std::map<int, double>
QuantilesOf(int64_t count, const std::function<double(int64_t)>& atRank)
{
    std::map<int, double> quantiles;
    int64_t rank = -1;
    double below = 0;
    double current = 0;
    for (int step = 0; step <= 1000 && count > 0; step += step < 990 ? 10 : 1)
    {
        const double position = static_cast<double>((count - 1) * step) / 1000;
        const auto above = static_cast<int64_t>(std::ceil(position));
        for (rank = std::max(rank, above - 2); rank < above;)
        {
            below = std::exchange(current, atRank(++rank) / 1e9);
        }
        quantiles[step] = current - (current - below) * (static_cast<double>(rank) - position);
    }
    return quantiles;
}

std::map<int, double>
ExactQuantiles(int64_t count, const Database& rows)
{
    Statement sorted(rows,
                     "SELECT finished_ns - issued_ns FROM requests WHERE outcome = 'ok' AND NOT "
                     "warm_up ORDER BY 1");
    int64_t reached = -1;
    return QuantilesOf(count, [&](int64_t rank) {
        while (reached < rank && sorted.Step())
        {
            ++reached;
        }
        return sorted.Column(0).AsNumber();
    });
}

/// The least of 1, 2, 5, 10, 20... nanoseconds that is at least this long.
int64_t
RoundInterval(double leastNs)
{
    for (int64_t decade = 1;; decade *= 10)
    {
        for (const int64_t digit : {1, 2, 5})
        {
            if (static_cast<double>(decade * digit) >= leastNs || decade > INT64_MAX / 100)
            {
                return decade * digit;
            }
        }
    }
}

} // namespace

void
RequestMetrics::Record(Recorder& recorder, const Database* rows) const
{
    RecordTotals(recorder, rows);
    RecordOutcomes(recorder);
    if (m_measured.requests == 0)
    {
        recorder.Warn("no request was issued after the warm-up, so nothing was measured");
        return;
    }
    if (m_options.hasCaches)
    {
        WarnOfColdCaches(recorder);
    }
    RecordSeries(recorder);
}

void
RequestMetrics::RecordTotals(Recorder& recorder, const Database* rows) const
{
    const auto requests = static_cast<int64_t>(m_measured.requests);
    const auto completed = static_cast<int64_t>(m_measured.completed);
    const auto quantiles = rows != nullptr ? ExactQuantiles(completed, *rows)
                                           : QuantilesOf(completed, m_responses.ByRank());
    const auto pageQuantiles =
        QuantilesOf(static_cast<int64_t>(m_sums[COMPLETE_PAGES]), m_pageLoads.ByRank());
    for (const auto& [step, seconds] : quantiles)
    {
        recorder.AddRow(
            "quantiles",
            Value::Record(
                {{"share", step / 1000.0},
                 {"response_s", seconds},
                 {"page_load_s", pageQuantiles.empty() ? Value() : pageQuantiles.at(step)}}));
    }
    const auto quantile = [&](int step) { return completed > 0 ? quantiles.at(step) : Value(); };
    double bytes = 0;
    for (std::size_t source = FIRST_SURROGATE; source < SOURCE_COUNT; ++source)
    {
        bytes += static_cast<double>(m_sources[source].bytes);
    }
    // A mean of nothing is 0 / 0, which Value takes for no value.
    recorder.SetMetric("requests", requests);
    recorder.SetMetric("completed", completed);
    recorder.SetMetric("failed", requests - completed);
    recorder.SetMetric("availability", m_measured.completed / m_measured.requests);
    recorder.SetMetric("mean_response_s", m_measured.responseNs / m_measured.completed / 1e9);
    recorder.SetMetric("median_response_s", quantile(500));
    recorder.SetMetric("p95_response_s", quantile(950));
    recorder.SetMetric("p99_response_s", quantile(990));
    recorder.SetMetric("mean_first_byte_s", m_sums[FIRST_BYTE_NS] / m_sums[FIRST_BYTES] / 1e9);
    recorder.SetMetric("hit_ratio", m_measured.hits / m_measured.requests);
    recorder.SetMetric("fresh_hit_ratio",
                       (m_measured.hits - m_sums[REVALIDATED]) / m_measured.requests);
    recorder.SetMetric("revalidated_hit_ratio", m_sums[REVALIDATED] / m_measured.requests);
    recorder.SetMetric("byte_hit_ratio", m_sums[HIT_BYTES] / bytes);
    recorder.SetMetric("stale_ratio", m_sums[STALE] / m_measured.completed);
    recorder.SetMetric("mean_hops", m_sums[HOPS] / m_sums[WITH_HOPS]);
    recorder.SetMetric("client_bytes", static_cast<int64_t>(bytes));
    RecordUsers(recorder, pageQuantiles);
}

void
RequestMetrics::RecordUsers(Recorder& recorder, const std::map<int, double>& pageQuantiles) const
{
    if (const double hits = m_sums[BROWSER_HITS]; hits > 0)
    {
        recorder.SetMetric("browser_hit_ratio", hits / (hits + m_measured.requests));
    }
    if (m_sums[PAGES] > 0)
    {
        recorder.SetMetric("pages", static_cast<int64_t>(m_sums[PAGES]));
        recorder.SetMetric("failed_pages",
                           static_cast<int64_t>(m_sums[PAGES] - m_sums[COMPLETE_PAGES]));
    }
    if (!pageQuantiles.empty())
    {
        recorder.SetMetric("mean_page_load_s", m_sums[PAGE_LOAD_NS] / m_sums[COMPLETE_PAGES] / 1e9);
        recorder.SetMetric("median_page_load_s", pageQuantiles.at(500));
        recorder.SetMetric("p95_page_load_s", pageQuantiles.at(950));
    }
}

void
RequestMetrics::RecordOutcomes(Recorder& recorder) const
{
    const std::array names{"failed",
                           "first surrogate",
                           "origin",
                           "other surrogate",
                           "partly first surrogate"};
    for (std::size_t i = 0; i < names.size(); ++i)
    {
        if (const auto [requests, bytes] = m_sources[i]; requests > 0)
        {
            recorder.AddRow(
                "sources",
                Value::Record({{"source", names[i]}, {"requests", requests}, {"bytes", bytes}}));
        }
    }
    std::vector<std::string> causes;
    for (const auto& [outcome, count] : m_outcomes)
    {
        recorder.AddRow("outcomes", Value::Record({{"outcome", outcome}, {"requests", count}}));
        if (outcome != "ok")
        {
            causes.push_back(std::to_string(count) + " " + outcome);
        }
        if (outcome == "unfinished")
        {
            recorder.Warn(std::to_string(count) +
                          " requests were still in flight at the end, and count as failed");
        }
    }
    if (!causes.empty())
    {
        recorder.Warn(std::to_string(m_sources[FAILED].requests) + " of " +
                      ToCell(m_measured.requests) + " requests failed (" + Join(causes, ", ") +
                      "); response times leave them out");
    }
}

/// Caches were cold if the first fifth of the measured requests hit clearly less than the last
/// half.
void
RequestMetrics::WarnOfColdCaches(Recorder& recorder) const
{
    RequestTally first;
    RequestTally last;
    const std::size_t span = m_byId.cells.size() - 1;
    for (std::size_t i = 0; i <= span; ++i)
    {
        first += i < span / 5 ? m_byId.cells[i] : RequestTally();
        last += i > span / 2 ? m_byId.cells[i] : RequestTally();
    }
    const double early = first.hits / first.completed;
    const double late = last.hits / last.completed;
    const double noise =
        std::sqrt((5 * early * (1 - early) + 2 * late * (1 - late)) / m_measured.completed);
    if (late - early > std::max(0.03, 3 * noise))
    {
        recorder.Warn("the caches were still cold when measuring began: the hit ratio rose from " +
                      ToPercent(early) + " to " + ToPercent(late) + "; lengthen workload.warm_up");
    }
}

/// The series are over equal intervals of the time of issue, from zero on.
void
RequestMetrics::RecordSeries(Recorder& recorder) const
{
    Bins<RequestTally> tallies = m_byTime;
    if (!m_options.intervalS)
    {
        double requests = 0;
        for (const RequestTally& tally : tallies.cells)
        {
            requests += tally.requests;
        }
        tallies.Widen(RoundInterval(static_cast<double>(m_lastNs - m_firstNs) /
                                    std::clamp(requests / 25, 1.0, 120.0)));
    }
    const int64_t stepNs = tallies.width;
    const auto step = static_cast<double>(stepNs);
    if (m_options.intervalS && step > 2e9 * *m_options.intervalS)
    {
        recorder.Warn("output.interval gives too many points, so time series use " +
                      FormatDuration(step / 1e9));
    }
    const auto add = [&](const char* series, std::string_view node, int64_t index, double value) {
        if (!std::isnan(value))
        {
            recorder.AddSample(series,
                               node,
                               (static_cast<double>(index) + 0.5) * step / 1e9,
                               value);
        }
    };
    // Only part of the first and last intervals saw requests, so they have no honest rate.
    const auto rate = [&](int64_t index, double count) {
        const bool isWhole =
            (index > tallies.first || m_firstNs % stepNs <= stepNs / 20) && index < tallies.Last();
        return isWhole ? count * 1e9 / step : NAN;
    };
    for (int64_t i = tallies.first; i <= tallies.Last(); ++i)
    {
        const RequestTally& tally = tallies.cells[i - tallies.first];
        add("requests_per_s", "", i, rate(i, tally.requests));
        add("origin_requests_per_s", "", i, rate(i, tally.fromOrigin));
        add("mean_response_s", "", i, tally.responseNs / tally.completed / 1e9);
        add("availability", "", i, tally.completed / tally.requests);
        add("hit_ratio", "", i, tally.hits / tally.requests);
    }
    for (auto [server, served] : m_servedByTime)
    {
        served.Widen(stepNs);
        for (int64_t i = served.first; i <= served.Last(); ++i)
        {
            const double count = served.cells[i - served.first];
            add("served_per_s", server, i, count > 0 ? rate(i, count) : NAN);
        }
    }
}

void
SummariseRequests(Database& database, Recorder& recorder, const SummaryOptions& options)
{
    RequestMetrics metrics(options);
    for (Statement rows(database, "SELECT * FROM requests"); rows.Step();)
    {
        const Value row = rows.Row();
        const auto number = [&](const char* name) { return row[name].AsInteger(); };
        const std::string outcome = row["outcome"].AsText();
        const std::string servedBy = row["served_by"].AsText();
        metrics.Add(
            {static_cast<uint64_t>(number("id")),
             "",
             "",
             static_cast<uint64_t>(number("bytes")),
             number("issued_ns"),
             row["first_byte_ns"].IsNone() ? std::nullopt : std::optional(number("first_byte_ns")),
             number("finished_ns"),
             outcome,
             servedBy,
             row["hops"].IsNone() ? std::nullopt : std::optional(row["hops"].AsNumber()),
             "",
             number("hit") != 0,
             number("stale") != 0,
             number("warm_up") != 0,
             static_cast<uint32_t>(number("attempts")),
             "",
             number("revalidated") != 0,
             static_cast<uint64_t>(number("hit_bytes"))});
    }
    metrics.Record(recorder, &database);
}

} // namespace ns3::cdn
