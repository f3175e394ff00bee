// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-request-summary.h"

#include "cdn-database.h"
#include "cdn-recorder.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

namespace ns3::cdn
{

namespace
{

constexpr double MOST_INTERVALS = 100000;

constexpr const char* REQUEST_VIEWS = R"(
CREATE TEMP VIEW timed AS
SELECT *, outcome = 'ok' AS ok, iif(outcome = 'ok', (finished_ns - issued_ns) / 1e9, NULL) AS response_s,
  outcome = 'ok' AND hit AS ok_hit, outcome = 'ok' AND served_by LIKE 'origin:%' AS from_origin
FROM requests;
CREATE TEMP VIEW measured AS SELECT * FROM timed WHERE NOT warm_up;

INSERT INTO outcomes SELECT run_id, outcome, count(*) FROM measured GROUP BY outcome;
INSERT INTO sources
SELECT run_id, CASE WHEN NOT ok THEN 'failed' WHEN hit THEN 'first surrogate'
  WHEN from_origin THEN 'origin' ELSE 'other surrogate' END AS source, count(*), sum(bytes)
FROM measured GROUP BY source;
)";

constexpr const char* REQUEST_TOTALS = R"(
SELECT count(*) AS requests, count(response_s) AS completed, count(*) - count(response_s) AS failed,
  avg(ok) AS availability, avg(response_s) AS mean_response_s,
  NULL AS median_response_s, NULL AS p95_response_s, NULL AS p99_response_s,
  avg(first_byte_ns - issued_ns) FILTER (WHERE ok) / 1e9 AS mean_first_byte_s,
  avg(ok_hit) AS hit_ratio, total(bytes * ok_hit) / total(bytes * ok) AS byte_hit_ratio,
  avg(stale) FILTER (WHERE ok) AS stale_ratio, avg(hops) FILTER (WHERE ok) AS mean_hops
FROM measured
)";

/// Quantiles by thousandths, interpolated between neighbouring ranks as R and NumPy do.
std::map<int, double>
ResponseQuantiles(const Database& database, int64_t count)
{
    std::map<int, double> quantiles;
    Statement sorted(database, "SELECT response_s FROM measured WHERE ok ORDER BY 1");
    int64_t rank = -1;
    double below = 0;
    double current = 0;
    for (int step = 0; step <= 1000 && count > 0; step += step < 990 ? 10 : 1)
    {
        const double position = static_cast<double>((count - 1) * step) / 1000;
        for (; static_cast<double>(rank) < position && sorted.Step(); ++rank)
        {
            below = std::exchange(current, sorted.Column(0).AsNumber());
        }
        quantiles[step] = current - (current - below) * (static_cast<double>(rank) - position);
    }
    return quantiles;
}

Value
RecordTotals(const Database& database, Recorder& recorder)
{
    Value totals = database.Query(REQUEST_TOTALS).front();
    const auto quantiles = ResponseQuantiles(database, totals["completed"].AsInteger());
    for (const auto& [step, seconds] : quantiles)
    {
        recorder.AddRow("quantiles",
                        Value::Record({{"share", step / 1000.0}, {"response_s", seconds}}));
    }
    if (!quantiles.empty())
    {
        totals.Set("median_response_s", quantiles.at(500))
            .Set("p95_response_s", quantiles.at(950))
            .Set("p99_response_s", quantiles.at(990));
    }
    for (const std::string& name : totals.Names())
    {
        recorder.SetMetric(name, totals[name]);
    }
    return totals;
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

/// Equal intervals of the time of issue, from zero on, that cover all requests.
struct Intervals
{
    int64_t lengthNs;
    int64_t firstNs;
    int64_t lastNs;

    double MiddleS(int64_t index) const
    {
        return (static_cast<double>(index) + 0.5) * static_cast<double>(lengthNs) / 1e9;
    }

    /// Only part of the first and last intervals saw requests, so they have no honest rate.
    bool IsWhole(int64_t index) const
    {
        return (index > firstNs / lengthNs || firstNs % lengthNs <= lengthNs / 20) &&
               index < lastNs / lengthNs;
    }

    double Rate(const Value& count) const
    {
        return static_cast<double>(count.AsInteger()) * 1e9 / static_cast<double>(lengthNs);
    }
};

Intervals
ChooseIntervals(const Database& database, Recorder& recorder, std::optional<double> wantedS)
{
    const Value span = database
                           .Query("SELECT min(issued_ns) AS first, max(issued_ns) AS last, "
                                  "count(*) AS count FROM requests")
                           .front();
    const double spanNs = span["last"].AsNumber() - span["first"].AsNumber();
    const double count =
        wantedS ? MOST_INTERVALS : std::clamp(span["count"].AsNumber() / 25, 1.0, 120.0);
    int64_t lengthNs = RoundInterval(spanNs / count);
    if (wantedS && *wantedS * 1e9 >= spanNs / count)
    {
        lengthNs = std::max<int64_t>(1, std::llround(*wantedS * 1e9));
    }
    else if (wantedS)
    {
        recorder.Warn("output.interval gives too many points, so time series use " +
                      FormatDuration(static_cast<double>(lengthNs) / 1e9));
    }
    return {lengthNs, span["first"].AsInteger(), span["last"].AsInteger()};
}

void
RecordSystemSeries(const Database& database, Recorder& recorder, const Intervals& intervals)
{
    std::map<int64_t, Value> rows;
    for (const Value& row : database.Query("SELECT issued_ns / ? AS i, count(*) AS requests_per_s, "
                                           "sum(from_origin) AS origin_requests_per_s,"
                                           " avg(response_s) AS mean_response_s, avg(ok) AS "
                                           "availability, avg(ok_hit) AS hit_ratio"
                                           " FROM timed GROUP BY i",
                                           {intervals.lengthNs}))
    {
        rows[row["i"].AsInteger()] = row;
    }
    for (int64_t i = intervals.firstNs / intervals.lengthNs;
         i <= intervals.lastNs / intervals.lengthNs;
         ++i)
    {
        for (const char* series : {"requests_per_s", "origin_requests_per_s"})
        {
            if (intervals.IsWhole(i))
            {
                recorder.AddSample(series,
                                   "",
                                   intervals.MiddleS(i),
                                   intervals.Rate(rows[i][series]));
            }
        }
        for (const char* series : {"mean_response_s", "availability", "hit_ratio"})
        {
            if (!rows[i][series].IsNone())
            {
                recorder.AddSample(series, "", intervals.MiddleS(i), rows[i][series].AsNumber());
            }
        }
    }
}

void
RecordServerSeries(const Database& database, Recorder& recorder, const Intervals& intervals)
{
    Statement served(database,
                     "SELECT served_by, issued_ns / ?, count(*) FROM timed WHERE ok GROUP BY 1, 2");
    served.BindInteger(intervals.lengthNs);
    while (served.Step())
    {
        if (const int64_t i = served.Column(1).AsInteger(); intervals.IsWhole(i))
        {
            recorder.AddSample("served_per_s",
                               served.Column(0).AsText(),
                               intervals.MiddleS(i),
                               intervals.Rate(served.Column(2)));
        }
    }
}

void
WarnOfFailures(const Database& database, Recorder& recorder, const Value& totals)
{
    if (totals["requests"].AsInteger() == 0)
    {
        recorder.Warn("no request was issued after the warm-up, so nothing was measured");
    }
    std::vector<std::string> causes;
    for (const Value& row : database.Query("SELECT * FROM outcomes WHERE outcome <> 'ok'"))
    {
        causes.push_back(row["requests"].AsText() + " " + row["outcome"].AsText());
        if (row["outcome"].AsText() == "unfinished")
        {
            recorder.Warn(row["requests"].AsText() +
                          " requests were still in flight at the end, and count as failed");
        }
    }
    if (!causes.empty())
    {
        recorder.Warn(totals["failed"].AsText() + " of " + totals["requests"].AsText() +
                      " requests failed (" + Join(causes, ", ") +
                      "); response times leave them out");
    }
}

/// Caches were cold if the first fifth of the measured requests hit clearly less than the last
/// half.
void
WarnOfColdCaches(const Database& database, Recorder& recorder)
{
    const Value hits = database
                           .Query(R"(
        SELECT avg(hit) FILTER (WHERE id < low + (high - low) / 5) AS early,
          avg(hit) FILTER (WHERE id > (low + high) / 2) AS late, count(*) AS count
        FROM measured, (SELECT min(id) AS low, max(id) AS high FROM measured) WHERE ok)")
                           .front();
    const double early = hits["early"].AsNumber();
    const double late = hits["late"].AsNumber();
    const double count = hits["count"].AsNumber();
    const double noise = std::sqrt((5 * early * (1 - early) + 2 * late * (1 - late)) / count);
    if (late - early > std::max(0.03, 3 * noise))
    {
        recorder.Warn("the caches were still cold when measuring began: the hit ratio rose from " +
                      ToPercent(early) + " to " + ToPercent(late) + "; lengthen workload.warm_up");
    }
}

} // namespace

void
SummariseRequests(Database& database, Recorder& recorder, const SummaryOptions& options)
{
    database.ExecuteScript(REQUEST_VIEWS);
    const Value totals = RecordTotals(database, recorder);
    WarnOfFailures(database, recorder, totals);
    if (totals["requests"].AsInteger() == 0)
    {
        return;
    }
    if (options.hasCaches)
    {
        WarnOfColdCaches(database, recorder);
    }
    const Intervals intervals = ChooseIntervals(database, recorder, options.intervalS);
    RecordSystemSeries(database, recorder, intervals);
    RecordServerSeries(database, recorder, intervals);
}

} // namespace ns3::cdn
