// SPDX-License-Identifier: GPL-2.0-only

#include "../../replay/cdn-replay-report.h"
#include "../../replay/cdn-replay-study.h"
#include "../../results/cdn-quantities.h"
#include "cdn-log-options.h"

#include "ns3/cdn-cache.h"
#include "ns3/cdn-command.h"
#include "ns3/cdn-process-pool.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-units.h"
#include "ns3/rng-seed-manager.h"

#include <cmath>

namespace ns3::cdn
{

namespace
{

class ReplayCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("TRACE", m_source.paths, "Access logs or traces");
        options
            .Add("--policy",
                 m_settings.policies,
                 "Caches such as lru or gdsf[MinRequests=2]; all policies by default")
            .CommaSeparated()
            .ValueName("P,...");
        options
            .Add("--capacity",
                 m_settings.capacities,
                 "Sizes such as 4MB, or shares of all the objects such as 10% or 0.1")
            .CommaSeparated()
            .ValueName("SIZE,...");
        options
            .Add("--warm-up",
                 m_source.warmUp,
                 "The start that is not counted: requests, a share such as 10%, or a time such as "
                 "1d")
            .ValueName("LENGTH");
        options
            .Add("--lifetime",
                 m_source.lifetime,
                 "For how long a copy may be served after its fetch; for ever by default")
            .ValueName("TIME");
        options
            .Add("--catalogue",
                 m_source.catalogue,
                 "A catalogue that gives objects lifetimes of their own")
            .ValueName("FILE");
        options
            .Add("-o,--out",
                 m_out,
                 "Draw miss-ratio curves over all sizes into a report in this folder")
            .ValueName("DIR");
        options.Add("--points", m_points, "With --out: the capacities on each simulated curve");
        options.Add("--force", m_force, "Replace a report that --out holds");
        options
            .Add("--sample",
                 m_sample,
                 "Estimate every cache from this share of the objects; 100% makes all curves exact")
            .ValueName("SHARE");
        options.Add("--no-offline", m_noOffline, "Leave out belady, the bound and the gaps");
        options.Add("--seed", m_seed, "Chooses the samples, and the draws of policies such as lhd");
        options.Add("-j,--jobs",
                    m_jobs,
                    "How many caches run at once; by default one per processor");
        m_logFlags.Declare(options);
    }

    Value Run() override
    {
        CheckOptions();
        RngSeedManager::SetRun(m_seed);
        m_source.logOptions = m_logFlags.Get();
        m_settings.hasOffline = !m_noOffline;
        m_settings.curvePoints = m_out.empty() ? 0 : m_points;
        m_settings.threads = m_jobs == 0 ? AvailableProcessors() : m_jobs;

        ReplayInput input = ReadReplayInput(m_source);
        Value result = StudyCaches(input, m_settings);
        PrintNotes(input.notes);
        if (!m_out.empty())
        {
            const WrittenReport report = WriteReplayReport(result, m_source, input.notes, m_out);
            if (!report.trouble.empty())
            {
                PrintNotice("warning: " + report.trouble);
            }
            result.Set("report", report.path);
        }
        return result;
    }

    /// The curves are too long to read as a table.
    std::string Format(const Value& result) const override
    {
        return ToTable(WithoutFields(result, {"curves"}));
    }

  private:
    /// Finds mistakes before a long log is read.
    void CheckOptions()
    {
        for (const std::string& size : m_settings.capacities)
        {
            ParseSizeOrShare(size, 1);
        }
        if (m_settings.policies.empty())
        {
            for (const StrategyInfo& policy : ListStrategies(Cache::GetTypeId()))
            {
                m_settings.policies.push_back(policy.name);
            }
        }
        for (const std::string& policy : m_settings.policies)
        {
            if (policy != "belady")
            {
                CreateStrategy<Cache>(policy);
            }
        }
        if (!m_sample.empty())
        {
            const bool isPercent = EndsWith(m_sample, "%");
            const double share =
                ParseNumber(m_sample.substr(0, m_sample.size() - (isPercent ? 1 : 0))).value_or(0) /
                (isPercent ? 100 : 1);
            if (share < 1e-6 || share > 1)
            {
                throw InputError("--sample: " + Quote(m_sample) +
                                 " is not a share from 0.0001% to 100%");
            }
            m_settings.step = static_cast<uint32_t>(std::lround(1 / share));
        }
        if (m_points < 2 || m_points > 200)
        {
            throw InputError("--points: a curve has from 2 to 200 points");
        }
        if (!m_out.empty())
        {
            PrepareReplayFolder(m_out, m_force);
        }
    }

    ReplaySource m_source;
    ReplaySettings m_settings;
    LogFlags m_logFlags;
    std::string m_out;
    std::string m_sample;
    uint32_t m_points{16};
    uint32_t m_jobs{0};
    uint64_t m_seed{1};
    bool m_force{false};
    bool m_noOffline{false};
};

const CommandRegistrar<ReplayCommand> g_replayCommand(
    "replay",
    "Run a trace through caches, without a network");

} // namespace

} // namespace ns3::cdn
