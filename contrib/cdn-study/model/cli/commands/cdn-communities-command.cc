// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-command.h"
#include "ns3/cdn-community-file.h"
#include "ns3/cdn-community-policy.h"
#include "ns3/cdn-community-score.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-site-analysis.h"
#include "ns3/cdn-site-reader.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-text.h"

namespace ns3::cdn
{

namespace
{

/// The file's own ids: as numbers if all of them are plain numbers, otherwise all as text.
std::vector<Value>
PageIdValues(const SiteGraph& site)
{
    std::vector<Value> texts;
    std::vector<Value> numbers;
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        const std::string id = site.Id(page);
        texts.emplace_back(id);
        if (const auto number = ParseInteger(id); number && std::to_string(*number) == id)
        {
            numbers.emplace_back(*number);
        }
    }
    return numbers.size() == texts.size() ? numbers : texts;
}

class CommunitiesCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("SITE", m_path, "A site graph");
        options
            .Add("--merge",
                 m_merge,
                 "What two clusters must have in common to merge: a link, a page, the square root "
                 "or half of the larger one's pages, or all")
            .Choices({"link", "page", "sqrt", "half", "all"});
        options.Add("--largest-set", m_largestSet, "The most pages that a cluster gains at once");
        options.Add("--seed", m_seed, "Chooses the random kernels, as a scenario's seed does");
        options.Add("--load", m_loaded, "Instead of running C3i, a table of pages and communities")
            .ValueName("FILE");
    }

    Value Run() override
    {
        Scenario::Load("", {"seed=" + std::to_string(m_seed)}).Activate();
        const auto policy = DynamicCast<CommunityPolicy>(CreateStrategy<PlacementPolicy>(
            "c3i-pr[Merge=" + m_merge + "|LargestSet=" + std::to_string(m_largestSet) + "]"));
        const SiteAnalysis site(std::make_shared<const SiteGraph>(ReadSite(m_path)));
        const Communities found = m_loaded.empty() ? site.GetCommunities(policy->GetOptions())
                                                   : ReadCommunities(m_loaded, site.GetSite());

        const std::vector<Value> ids = PageIdValues(site.GetSite());
        const auto listOf = [&ids](const std::vector<ObjectId>& pages) {
            Value list = Value::List();
            for (const ObjectId page : pages)
            {
                list.Append(ids[page]);
            }
            return list;
        };
        Value communities = Value::List();
        for (const Community& community : found.communities)
        {
            communities.Append(Value::Record({{"size", community.pages.size()},
                                              {"cohesion", community.cohesion},
                                              {"pages", listOf(community.pages)}}));
        }
        Value result =
            Value::Record({{"communities", communities}, {"unassigned", listOf(found.unassigned)}});
        if (!site.GetSite().KnownCommunities().empty())
        {
            const Recovery recovery = ScoreCommunities(site.GetSite(), found);
            result.Set("f1", recovery.ofTrue).Set("f1_of_found", recovery.ofFound);
        }
        return result;
    }

  private:
    std::string m_path;
    std::string m_loaded;
    std::string m_merge{"half"};
    uint32_t m_largestSet{CommunityOptions().largestSet};
    uint32_t m_seed{1};
};

const CommandRegistrar<CommunitiesCommand> g_communitiesCommand(
    "communities",
    "Find the link communities of a site with C3i");

} // namespace

} // namespace ns3::cdn
