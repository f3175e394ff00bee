// SPDX-License-Identifier: GPL-2.0-only

#include "../../inputs/cdn-capacity-check.h"
#include "cdn-log-options.h"

#include "ns3/cdn-command.h"
#include "ns3/cdn-log-requests.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-replay.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-units.h"

namespace ns3::cdn
{

namespace
{

/// Uncacheable requests never reach a cache, so they are only counted, in `passed`.
ReplayTrace
LoadReplayTrace(const AccessLog& log, MissCount& passed)
{
    ReplayTrace trace;
    const Catalogue& catalogue = *log.GetCatalogue();
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        trace.sizes.push_back(catalogue.Size(object));
    }
    trace.requests.reserve(log.RequestCount());
    const std::unique_ptr<RequestStream> requests = OpenLogRequests(log);
    while (const std::optional<Request> request = requests->Next())
    {
        if (request->uncacheable)
        {
            ++passed.misses;
            passed.bytes += catalogue.Size(request->object);
        }
        else
        {
            trace.requests.push_back(request->object);
        }
    }
    return trace;
}

MissCount
ReplayByName(const ReplayTrace& trace, const std::string& policy, uint64_t capacity)
{
    if (policy == "belady")
    {
        return ReplayBelady(trace, capacity);
    }
    const Ptr<Cache> cache = CreateStrategy<Cache>(policy);
    cache->SetCapacity(capacity);
    cache->AssignStreams(streams::APPLICATIONS);
    return Replay(trace, *cache);
}

Value
DescribeReplay(const AccessLog& log,
               const std::string& policy,
               std::optional<uint64_t> capacity,
               const MissCount& count)
{
    const auto share = [](uint64_t part, uint64_t whole) {
        return static_cast<double>(part) / static_cast<double>(whole);
    };
    return Value::Record({{"policy", policy},
                          {"capacity", capacity},
                          {"requests", log.RequestCount()},
                          {"misses", count.misses},
                          {"missed_bytes", count.bytes},
                          {"miss_ratio", share(count.misses, log.RequestCount())},
                          {"byte_miss_ratio", share(count.bytes, log.RequestedBytes())}});
}

class ReplayCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("TRACE", m_paths, "Access logs or traces");
        options
            .Add("--policy",
                 m_policies,
                 "Caches such as lru or gdsf[MinRequests=2]; all policies by default")
            .CommaSeparated()
            .ValueName("P,...");
        options
            .Add("--capacity",
                 m_capacities,
                 "Sizes such as 4MB, or shares of all the objects such as 10% or 0.1")
            .CommaSeparated()
            .ValueName("SIZE,...");
        m_logFlags.Declare(options);
    }

    Value Run() override
    {
        CheckOptions();
        const AccessLog log = m_logFlags.Read(m_paths);
        MissCount passed;
        const ReplayTrace trace = LoadReplayTrace(log, passed);
        const auto describe = [&](const std::string& policy,
                                  std::optional<uint64_t> capacity,
                                  const MissCount& count) {
            return DescribeReplay(log,
                                  policy,
                                  capacity,
                                  {count.misses + passed.misses, count.bytes + passed.bytes});
        };

        Value runs = Value::List();
        Value references = Value::List();
        for (const std::string& size : m_capacities)
        {
            const uint64_t capacity = ParseSizeOrShare(size, log.GetCatalogue()->TotalBytes());
            if (const auto warning = WarnOfUselessCapacity(size, capacity, *log.GetCatalogue()))
            {
                PrintNotice(*warning);
            }
            for (const std::string& policy : m_policies)
            {
                runs.Append(describe(policy, capacity, ReplayByName(trace, policy, capacity)));
            }
            references.Append(describe("belady", capacity, ReplayBelady(trace, capacity)));
        }
        references.Append(describe("compulsory", std::nullopt, CountCompulsoryMisses(trace)));
        return Value::Record({{"objects", trace.sizes.size()},
                              {"object_bytes", log.GetCatalogue()->TotalBytes()},
                              {"skipped_lines", DescribeSkipped(log.Skipped())},
                              {"runs", runs},
                              {"references", references}});
    }

  private:
    /// Finds mistakes before a long log is read.
    void CheckOptions()
    {
        for (const std::string& size : m_capacities)
        {
            ParseSizeOrShare(size, 1);
        }
        for (const std::string& policy : m_policies)
        {
            ReplayByName({}, policy, 0);
        }
        if (m_policies.empty())
        {
            for (const StrategyInfo& policy : ListStrategies(Cache::GetTypeId()))
            {
                m_policies.push_back(policy.name);
            }
        }
    }

    std::vector<std::string> m_paths;
    std::vector<std::string> m_policies;
    std::vector<std::string> m_capacities{"10%"};
    LogFlags m_logFlags;
};

const CommandRegistrar<ReplayCommand> g_replayCommand(
    "replay",
    "Run a trace through caches, without a network");

} // namespace

} // namespace ns3::cdn
