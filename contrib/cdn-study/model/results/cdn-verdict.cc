// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-comparison.h"
#include "cdn-quantities.h"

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

/// Unlike ShowEstimate(), it drops final zeros, so that a verdict of release 0.1 reads the same.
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
    return metric == "cost"        ? "cost"
           : metric == "waiting_s" ? "waiting time per viewing"
                                   : "mean response time";
}

std::string
Amount(const Database& database, const std::string& metric, double value)
{
    return metric == "cost" ? ShowCost(CostUnit(database), value, NAN) : FormatDuration(value);
}

std::string
StateSignificance(const Database& database, const Value& winner, const std::string& metric)
{
    if (winner["significant"].IsNone() && metric == "waiting_s")
    {
        return "Whether that is significant takes a sweep with replications.";
    }
    if (winner["significant"].IsNone())
    {
        return metric == "cost" ? "Costs are exact for this demand; whether the difference is "
                                  "significant takes a sweep with replications."
                                : "These runs share too few requests to tell whether that is "
                                  "significant; a sweep with replications can.";
    }
    const int64_t rivals =
        database.QueryOne("SELECT count(*) FROM differences WHERE point = ?", {winner["point"]})
            .AsInteger();
    const bool isSignificant = winner["significant"].AsInteger() != 0;
    const std::string interval =
        " (95% interval " + Amount(database, metric, winner["low"].AsNumber()) + " to " +
        Amount(database, metric, winner["high"].AsNumber()) +
        (rivals > 1 ? ", corrected for " + std::to_string(rivals + 1) + " policies" : "") +
        ", paired over " + winner["pairs"].AsText();
    if (winner["paired_by"].AsText() != "request")
    {
        return std::string("The difference is ") + (isSignificant ? "" : "not ") + "significant" +
               interval + " replications).";
    }
    return std::string("For these two placements, the difference is ") +
           (isSignificant ? "more" : "no more") + " than the noise of the requests" + interval +
           " requests of one replication). Another seed may reverse it: ranking the policies "
           "takes a sweep with replications.";
}

bool
WonWithForesight(const Database& database, const Value& winner)
{
    return MeanAt(database, winner["point"], winner["best"], "foresight") > 0;
}

/// The policy with the lowest held-out cost at a winner's point, the winner itself on a tie.
Value
HeldOutLeader(const Database& database, const Value& winner)
{
    return database.QueryOne(
        "SELECT policy FROM estimates WHERE point = ? AND metric = 'held_out_cost'"
        " ORDER BY mean * CASE policy WHEN ? THEN 1 - 1e-9 ELSE 1 END, rowid LIMIT 1",
        {winner["point"], winner["best"]});
}

/// Empty unless some winner saw the requests that it was measured on.
std::string
StateForesight(const Database& database, const std::vector<Value>& winners)
{
    const auto heldOut = [&](const Value& winner, const Value& policy) {
        return MeanAt(database, winner["point"], policy, "held_out_cost");
    };
    int favoured = 0;
    int confirmed = 0;
    for (const Value& winner : winners)
    {
        if (!WonWithForesight(database, winner))
        {
            continue;
        }
        if (std::isnan(heldOut(winner, winner["best"])))
        {
            return " " + winner["best"].AsText() +
                   " saw the very requests that were measured, and may lose on another period; "
                   "placement.demand = \"earlier\" tells.";
        }
        ++favoured;
        confirmed += HeldOutLeader(database, winner).AsText() == winner["best"].AsText() ? 1 : 0;
    }
    if (favoured == 0)
    {
        return "";
    }
    if (winners.size() > 1)
    {
        return " At " + std::to_string(favoured) +
               " of the points the winner saw the very requests that were measured. Learning from "
               "an earlier period, it has the lowest held-out cost at " +
               std::to_string(confirmed) + " of them.";
    }
    const Value& winner = winners.front();
    const Value leader = HeldOutLeader(database, winner);
    const std::string own = Amount(database, "cost", heldOut(winner, winner["best"]));
    return " " + winner["best"].AsText() +
           " saw the very requests that were measured. Learning from an earlier period, " +
           (confirmed > 0
                ? "it has the lowest held-out cost, " + own + "."
                : "its held-out cost is " + own + ", and " + leader.AsText() + " has the lowest, " +
                      Amount(database, "cost", heldOut(winner, leader)) + ".");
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
    const std::string bestAmount = Amount(database, metric, mean("best", metric));
    const std::string otherAmount = Amount(database, metric, mean("runner_up", metric));
    if (winner["won_on"].AsText() == "availability")
    {
        return best + " wins on availability: it completed " +
               ShowQuantity("availability", mean("best", "availability")) +
               " of the requests, in " + bestAmount + " on average, and " + other + " " +
               ShowQuantity("availability", mean("runner_up", "availability")) + ", in " +
               otherAmount + ".";
    }
    if (winner["won_on"].IsNone())
    {
        return best + " and " + other + " tie for the lowest " + MetricInWords(metric) + ", " +
               bestAmount + ".";
    }
    return best + " has the lowest " + MetricInWords(metric) + ", " + bestAmount + ", which is " +
           ThreeDigits(100 * winner["advantage"].AsNumber()) + "% below that of the next, " +
           other + " (" + otherAmount + "). " + StateSignificance(database, winner, metric);
}

/// Empty without video. The rule that waits least may simply take the lowest bitrate.
std::string
StateBitrates(const Database& database, const Value& winner)
{
    const double best = MeanAt(database, winner["point"], winner["best"], "mean_bitrate_bps");
    const double other = MeanAt(database, winner["point"], winner["runner_up"], "mean_bitrate_bps");
    return std::isnan(best + other)
               ? ""
               : " Their mean bitrates are " + FormatRate(best) + " and " + FormatRate(other) + ".";
}

std::string
StateWinnersOfSweep(const std::vector<Value>& winners, const std::string& metric)
{
    struct Tally
    {
        std::string policy;
        int significant{0};
        bool tested{false};
        bool isByRequest{false};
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
            tally = tallies.insert(tally, {winner["best"].AsText(), 0, false, false, {}});
        }
        tally->significant += static_cast<int>(winner["significant"].AsInteger());
        tally->tested = tally->tested || !winner["significant"].IsNone();
        tally->isByRequest = tally->isByRequest || winner["paired_by"].AsText() == "request";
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
                 ? (tally.isByRequest ? "for the placements of this one replication, that is more "
                                        "than the noise of the requests at "
                                      : "that is significant at ") +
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
        return StateWinnersOfSweep(winners, metric) + StateForesight(database, winners);
    }
    if (winners.size() == 1)
    {
        const std::string point = winners.front()["point"].AsText();
        return (point.empty() ? "" : "At " + point + ", ") +
               StateWinner(database, winners.front()) + StateBitrates(database, winners.front()) +
               StateForesight(database, winners);
    }
    const auto means =
        database.Query("SELECT policy, mean FROM estimates WHERE metric = ?", {metric});
    if (means.size() == 1)
    {
        return means[0]["policy"].AsText() + " has a " + MetricInWords(metric) + " of " +
               Amount(database, metric, means[0]["mean"].AsNumber()) + ".";
    }
    return means.empty() ? "No run has a " + MetricInWords(metric) + " to compare."
                         : "No point has two policies to compare.";
}

} // namespace ns3::cdn
