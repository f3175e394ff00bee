// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-fidelity-summary.h"

#include "cdn-study-summary.h"

#include <cmath>

namespace ns3::cdn
{

namespace
{

/// The pairs of policies that were checked, with `kept` for those in the same order at both levels.
std::vector<Value>
CheckedPairs(const Database& database)
{
    return database.Query(R"(
        WITH checked AS (
          SELECT point, policy, flow.mean AS flow, packet.mean AS packet
          FROM estimates flow JOIN estimates packet USING (point, policy)
          WHERE flow.metric = 'checked_flow_mean_s' AND packet.metric = 'checked_packet_mean_s')
        SELECT point, a.policy, b.policy AS other, (a.flow - b.flow) * (a.packet - b.packet) >= 0 AS kept
        FROM checked a JOIN checked b USING (point) WHERE a.policy < b.policy ORDER BY kept)");
}

} // namespace

std::string
NameLevels(const Database& database)
{
    const auto levels =
        database.Query("SELECT DISTINCT fidelity FROM runs WHERE fidelity NOT NULL");
    if (levels.size() < 2)
    {
        return levels.empty()                             ? ""
               : levels[0]["fidelity"].AsText() == "flow" ? "Flow level"
                                                          : "Packet level";
    }
    // A variant sets the level, or else a sweep does.
    const Value policies = database.QueryOne(R"(
        SELECT group_concat(policy, ', ') FROM (SELECT policy FROM runs GROUP BY policy
          HAVING max(fidelity) = 'flow' ORDER BY min(id)))");
    return policies.IsNone() ? "Flow or packet level, as fidelity.level says"
                             : "Flow level for " + policies.AsText() + "; otherwise packet level";
}

std::optional<bool>
IsOrderKept(const Database& database)
{
    const std::vector<Value> pairs = CheckedPairs(database);
    return pairs.empty() ? std::nullopt : std::optional(pairs.front()["kept"].AsInteger() != 0);
}

std::string
StateFidelity(const Database& database)
{
    const std::string levels = NameLevels(database);
    const auto worst = [&](const char* metric) {
        const double error =
            database
                .QueryOne(
                    "SELECT mean FROM estimates WHERE metric = ? ORDER BY abs(mean) DESC LIMIT 1",
                    {metric})
                .AsNumber();
        return std::isnan(error) ? "" : (error >= 0.0005 ? "+" : "") + ToPercent(error);
    };
    if (worst("flow_error").empty())
    {
        return levels.empty() ? "" : levels + ".";
    }
    std::string text = levels + ". Against packets in the checks, the largest error of a mean is " +
                       worst("flow_error") + ", and of a p95 " + worst("flow_p95_error") + ".";
    if (const std::vector<Value> pairs = CheckedPairs(database); !pairs.empty())
    {
        const Value& pair = pairs.front();
        text += pair["kept"].AsInteger() != 0
                    ? " The policies kept their order."
                    : " The policies did not keep their order: with packets, " +
                          pair["policy"].AsText() + " and " +
                          NameRun(pair["other"].AsText(), pair["point"].AsText(), Value()) +
                          " change places.";
    }
    return text;
}

} // namespace ns3::cdn
