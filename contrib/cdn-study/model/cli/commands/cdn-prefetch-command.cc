// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-notes.h"

#include "ns3/cdn-catalogue-file.h"
#include "ns3/cdn-command.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-prefetch-policy.h"
#include "ns3/cdn-scenario-key.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

namespace ns3::cdn
{

namespace
{

class PrefetchCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add(
            "CATALOG",
            m_path,
            "A CSV file with the columns id, probability, size (bytes) and lifetime (seconds)");
        options.Add("--rate", m_rate, "Requests per second, for all objects together").Required();
        options.Add("--policy", m_policy, "A prefetching policy; `ns3-cdn list` names them");
        options
            .Add("--count",
                 m_count,
                 "How many objects to prefetch, or `best` (the default) for the highest H/B")
            .ValueName("M|best");
        options
            .Add("--counts",
                 m_counts,
                 "Instead, a curve: the figures for each of these counts, without the objects")
            .ValueName("M,M...");
        options.Add("--threshold",
                    m_threshold,
                    "Instead, what good-fetch or apl scores above this");
        options
            .Add("--budget",
                 m_budget,
                 "Instead, what keeps the total bandwidth within this many bytes per second")
            .ValueName("SIZE");
        options.Add("--exponent", m_exponent, "The k of H^k/B, which hb-greedy and `best` aim at");
    }

    Value Run() override
    {
        const Ptr<PrefetchPolicy> policy = CreateStrategy<PrefetchPolicy>(m_policy);
        const PrefetchLimit limit = ReadLimit();
        LineReader lines(m_path);
        const Catalogue catalogue = ReadCatalogue(lines);
        PrintNotes(lines.Notes());
        if (catalogue.Popularity().empty())
        {
            throw InputError(m_path, 0, "prefetching needs a 'probability' column");
        }
        const PrefetchProblem problem(catalogue,
                                      catalogue.Popularity(),
                                      m_rate.value_or(0),
                                      m_exponent);
        if (problem.OnDemand().bandwidth == 0)
        {
            PrintNotice(
                "warning: no requested object has a lifetime, so prefetching gains nothing");
        }
        if (limit.kind == PrefetchLimit::COUNT && limit.value > catalogue.Count())
        {
            PrintNotice("note: --count " + m_count + " is more than the catalogue's " +
                        std::to_string(catalogue.Count()) + " objects, so all are prefetched");
        }
        if (!m_counts.empty())
        {
            return Curve(*policy, problem, catalogue.Count());
        }
        const PrefetchSelection selection = policy->Select(problem, limit);

        Value selected = Value::List();
        for (const ObjectId object : selection)
        {
            selected.Append(catalogue.Url(object));
        }
        const HitsAndBandwidth totals = problem.Predict(selection);
        return Value::Record({{"policy", m_policy},
                              {"objects", catalogue.Count()},
                              {"count", selection.size()},
                              {"hit_rate", totals.hitRate},
                              {"bandwidth", totals.bandwidth},
                              {"on_demand_hit_rate", problem.OnDemand().hitRate},
                              {"on_demand_bandwidth", problem.OnDemand().bandwidth},
                              {"hb_ratio", problem.Metric(totals)},
                              {"selected", selected}});
    }

    std::string Format(const Value& result) const override
    {
        return ToTable(result) + "\nBandwidths are in bytes per second.\n";
    }

  private:
    Value Curve(PrefetchPolicy& policy, const PrefetchProblem& problem, uint32_t objects) const
    {
        Value curve = Value::List();
        for (const std::string& text : SplitList(m_counts))
        {
            const std::optional<uint64_t> count = ParseUnsigned(text);
            if (!count)
            {
                throw InputError("--counts takes whole numbers, not " + Quote(text));
            }
            const PrefetchSelection selection =
                policy.Select(problem, {PrefetchLimit::COUNT, static_cast<double>(*count)});
            const HitsAndBandwidth totals = problem.Predict(selection);
            curve.Append(Value::Record({{"count", selection.size()},
                                        {"hit_rate", totals.hitRate},
                                        {"bandwidth", totals.bandwidth},
                                        {"hb_ratio", problem.Metric(totals)}}));
        }
        return Value::Record({{"policy", m_policy},
                              {"objects", objects},
                              {"on_demand_hit_rate", problem.OnDemand().hitRate},
                              {"on_demand_bandwidth", problem.OnDemand().bandwidth},
                              {"curve", curve}});
    }

    PrefetchLimit ReadLimit() const
    {
        if (int{!m_count.empty()} + int{!m_counts.empty()} + int{!m_budget.empty()} +
                int{m_threshold.has_value()} >
            1)
        {
            throw InputError("give only one of --count, --counts, --threshold and --budget");
        }
        if (m_threshold)
        {
            return {PrefetchLimit::THRESHOLD, *m_threshold};
        }
        if (!m_budget.empty())
        {
            return {PrefetchLimit::BUDGET, ReadBudget()};
        }
        if (m_count.empty() || m_count == "best")
        {
            return {PrefetchLimit::BEST, 0};
        }
        const std::optional<uint64_t> count = ParseUnsigned(m_count);
        if (!count)
        {
            throw InputError("--count takes a whole number or 'best', not " + Quote(m_count));
        }
        return {PrefetchLimit::COUNT, static_cast<double>(*count)};
    }

    /// A rate such as "2Mbps" is as good as bytes per second.
    double ReadBudget() const
    {
        if (const std::optional<double> bytes = ParseNumber(m_budget))
        {
            return *bytes;
        }
        const bool isRate = EndsWith(m_budget, "ps") || EndsWith(m_budget, "/s");
        return isRate ? ParseRate(m_budget) / 8 : static_cast<double>(ParseSize(m_budget));
    }

    std::string m_path;
    std::optional<double> m_rate;
    std::string m_policy{"hb-optimal"};
    std::string m_count;
    std::string m_counts;
    std::optional<double> m_threshold;
    std::string m_budget;
    double m_exponent{1};
};

const CommandRegistrar<PrefetchCommand> g_prefetchCommand(
    "prefetch",
    "Choose the objects that a cache should subscribe to");

} // namespace

} // namespace ns3::cdn
