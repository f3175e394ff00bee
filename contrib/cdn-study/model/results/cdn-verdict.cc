// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-comparison.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <map>

namespace ns3::cdn
{

namespace
{

std::string
ThreeDigits(double number)
{
    std::array<char, 32> buffer{};
    std::snprintf(buffer.data(), buffer.size(), "%.3g", number);
    return buffer.data();
}

double
MeanAt(const Database& database, const Value& point, const Value& policy, const std::string& metric)
{
    return database
        .QueryOne("SELECT mean FROM estimates WHERE point = ? AND policy = ? AND metric = ?",
                  {point, policy, metric})
        .AsNumber();
}

std::string
MetricInWords(const std::string& metric)
{
    return metric == "cost" ? "cost" : "mean response time";
}

std::string
Amount(const std::string& metric, double value)
{
    return metric == "cost" ? ToCell(value) : FormatDuration(value);
}

std::string
StateSignificance(const Value& winner, const std::string& metric)
{
    if (winner["significant"].IsNone())
    {
        return metric == "cost" ? "Costs are exact for this demand; whether the difference is "
                                  "significant takes a sweep with replications."
                                : "These runs share too few requests to tell whether that is "
                                  "significant; a sweep with replications can.";
    }
    const bool byRequest = winner["paired_by"].AsText() == "request";
    return std::string("The difference is ") +
           (winner["significant"].AsInteger() != 0 ? "" : "not ") + "significant (95% interval " +
           Amount(metric, winner["low"].AsNumber()) + " to " +
           Amount(metric, winner["high"].AsNumber()) + ", paired over " + winner["pairs"].AsText() +
           (byRequest ? " requests of one replication)." : " replications).");
}

std::string
StateWinner(const Database& database, const Value& winner)
{
    const std::string metric = RankingMetric(database);
    const auto mean = [&](const char* role, const std::string& name) {
        return MeanAt(database, winner["point"], winner[role], name);
    };
    const std::string best = winner["best"].AsText();
    const std::string other = winner["runner_up"].AsText();
    const std::string bestAmount = Amount(metric, mean("best", metric));
    const std::string otherAmount = Amount(metric, mean("runner_up", metric));
    if (winner["won_on"].AsText() == "availability")
    {
        return best + " wins on availability: it completed " +
               ThreeDigits(100 * mean("best", "availability")) + "% of the requests, in " +
               bestAmount + " on average, and " + other + " " +
               ThreeDigits(100 * mean("runner_up", "availability")) + "%, in " + otherAmount + ".";
    }
    if (winner["won_on"].IsNone())
    {
        return best + " and " + other + " tie for the lowest " + MetricInWords(metric) + ", " +
               bestAmount + ".";
    }
    return best + " has the lowest " + MetricInWords(metric) + ", " + bestAmount + ", which is " +
           ThreeDigits(100 * winner["advantage"].AsNumber()) + "% below that of the next, " +
           other + " (" + otherAmount + "). " + StateSignificance(winner, metric);
}

std::string
StateWinnersOfSweep(const std::vector<Value>& winners, const std::string& metric)
{
    struct Tally
    {
        std::string policy;
        int significant{0};
        bool tested{false};
        std::vector<double> advantages;
    };

    std::vector<Tally> tallies;
    std::map<std::string, int> others;
    for (const Value& winner : winners)
    {
        if (winner["won_on"].AsText() != metric)
        {
            others[winner["won_on"].IsNone() ? "The best policies tie"
                                             : winner["best"].AsText() + " wins on availability"]++;
            continue;
        }
        auto tally = std::find_if(tallies.begin(), tallies.end(), [&](const Tally& other) {
            return other.policy == winner["best"].AsText();
        });
        if (tally == tallies.end())
        {
            tally = tallies.insert(tally, {winner["best"].AsText(), 0, false, {}});
        }
        tally->significant += static_cast<int>(winner["significant"].AsInteger());
        tally->tested = tally->tested || !winner["significant"].IsNone();
        tally->advantages.push_back(100 * winner["advantage"].AsNumber());
    }
    std::stable_sort(tallies.begin(), tallies.end(), [](const Tally& a, const Tally& b) {
        return a.advantages.size() > b.advantages.size();
    });
    const std::string ofAll = " of " + std::to_string(winners.size()) + " points";
    std::vector<std::string> sentences;
    for (const Tally& tally : tallies)
    {
        const auto [least, most] =
            std::minmax_element(tally.advantages.begin(), tally.advantages.end());
        sentences.push_back(
            tally.policy + " wins at " + std::to_string(tally.advantages.size()) + ofAll +
            ", with a " + MetricInWords(metric) + " " + ThreeDigits(*least) +
            (*least < *most ? "% to " + ThreeDigits(*most) : "") + "% below the next policy's; " +
            (tally.tested
                 ? "that is significant at " +
                       (tally.significant == 0 ? "none" : std::to_string(tally.significant)) +
                       " of them."
                 : "one replication cannot tell whether that is significant."));
    }
    for (const auto& [outcome, count] : others)
    {
        sentences.push_back(Join({outcome, " at ", std::to_string(count), ofAll, "."}, ""));
    }
    return Join(sentences, " ");
}

} // namespace

std::vector<Value>
ListWinners(const Database& database)
{
    // The first row of a point's differences is the runner-up's.
    std::vector<Value> winners = database.Query(R"(
        SELECT d.point, best, d.policy AS runner_up,
          CASE WHEN ours.mean - theirs.mean > ? THEN 'availability'
            WHEN abs(d.mean) > 1e-9 * second.mean THEN d.metric END AS won_on,
          1 - first.mean / second.mean AS advantage,
          d.mean AS difference, d.low, d.high, paired_by, pairs, d.low > 0 AS significant
        FROM differences d
          JOIN estimates first ON (first.point, first.policy, first.metric) = (d.point, best, d.metric)
          JOIN estimates second ON (second.point, second.policy, second.metric) = (d.point, d.policy, d.metric)
          LEFT JOIN estimates ours ON (ours.point, ours.policy, ours.metric) = (d.point, best, 'availability')
          LEFT JOIN estimates theirs ON (theirs.point, theirs.policy, theirs.metric) = (d.point, d.policy, 'availability')
        WHERE d.rowid IN (SELECT min(rowid) FROM differences GROUP BY point) ORDER BY d.rowid)",
                                                {TOLERATED_UNAVAILABILITY});
    for (Value& winner : winners)
    {
        if (!winner["significant"].IsNone())
        {
            winner.Set("significant", winner["significant"].AsInteger() != 0);
        }
    }
    return winners;
}

std::string
StateVerdict(const Database& database)
{
    const std::vector<Value> winners = ListWinners(database);
    const std::string metric = RankingMetric(database);
    if (winners.size() > 1)
    {
        return StateWinnersOfSweep(winners, metric);
    }
    if (winners.size() == 1)
    {
        const std::string point = winners.front()["point"].AsText();
        return (point.empty() ? "" : "At " + point + ", ") + StateWinner(database, winners.front());
    }
    const auto means =
        database.Query("SELECT policy, mean FROM estimates WHERE metric = ?", {metric});
    if (means.size() == 1)
    {
        return means[0]["policy"].AsText() + " has a " + MetricInWords(metric) + " of " +
               Amount(metric, means[0]["mean"].AsNumber()) + ".";
    }
    return means.empty() ? "No run has a " + MetricInWords(metric) + " to compare."
                         : "No point has two policies to compare.";
}

} // namespace ns3::cdn
