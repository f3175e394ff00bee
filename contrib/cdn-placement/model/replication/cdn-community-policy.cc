// SPDX-License-Identifier: GPL-2.0-only

// The community policies of Sidiropoulos et al. (2007), section 7.1.

#include "ns3/cdn-community-policy.h"

#include "ns3/cdn-client-demand.h"
#include "ns3/cdn-compat.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-group-placement.h"
#include "ns3/cdn-site-analysis.h"
#include "ns3/cdn-strategy.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <numeric>

namespace ns3::cdn
{

namespace
{

const SiteAnalysis&
SiteOfProblem(const PlacementProblem& problem)
{
    if (!problem.site)
    {
        throw InputError("this policy needs the links between pages, and the content has none; "
                         "give a site graph or a log with referrers, or choose a policy that needs "
                         "only requests, such as top-hot, greedy-global or marginal");
    }
    if (problem.site->GetSite().PageCount() > problem.catalogue->Count())
    {
        throw InputError("the site graph has more pages than the catalogue has objects");
    }
    return *problem.site;
}

template <typename Policy>
TypeId
CommunityPolicyType(const char* name)
{
    return TypeId(name).SetParent<CommunityPolicy>().SetGroupName("Cdn").AddConstructor<Policy>();
}

} // namespace

NS_OBJECT_ENSURE_REGISTERED(CommunityPolicy);

TypeId
CommunityPolicy::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::cdn::CommunityPolicy")
            .SetParent<PlacementPolicy>()
            .SetGroupName("Cdn")
            .AddAttribute("Merge",
                          "What two clusters of C3i must have in common to merge: a link, a page, "
                          "the square root or half of the larger one's pages, or all of them.",
                          EnumValue(CommunityOptions().merge),
                          MakeEnumMemberAccessor(&CommunityPolicy::m_merge),
                          MakeEnumChecker(MERGE_IF_HALF,
                                          "half",
                                          MERGE_IF_LINKED,
                                          "link",
                                          MERGE_IF_OVERLAPPING,
                                          "page",
                                          MERGE_IF_SQUARE_ROOT,
                                          "sqrt",
                                          MERGE_IF_EQUAL,
                                          "all"))
            .AddAttribute("LargestSet",
                          "The most pages that step 3 of C3i adds to a cluster at once.",
                          UintegerValue(CommunityOptions().largestSet),
                          MakeUintegerAccessor(&CommunityPolicy::m_largestSet),
                          MakeUintegerChecker<uint32_t>(1, 64));
    return tid;
}

TypeId
CommunityPolicy::WithDraw(TypeId type)
{
    return type.AddAttribute(
        "Draw",
        "How the random groups get their pages: by shuffling the site among them, or each "
        "independently, which leaves some pages in none and so at the origin.",
        EnumValue(DRAW_SHUFFLED),
        MakeEnumMemberAccessor(&CommunityPolicy::m_draw),
        MakeEnumChecker(DRAW_SHUFFLED, "shuffled", DRAW_INDEPENDENT, "independent"));
}

CommunityPolicy::CommunityPolicy(Grouping grouping, Ranking ranking)
    : m_grouping(grouping),
      m_ranking(ranking)
{
}

CommunityOptions
CommunityPolicy::GetOptions() const
{
    return {m_merge, m_largestSet};
}

const Communities&
CommunityPolicy::GetCommunities(const PlacementProblem& problem) const
{
    const SiteAnalysis& site = SiteOfProblem(problem);
    return problem.communities ? *problem.communities : site.GetCommunities(GetOptions());
}

void
CommunityPolicy::Prepare(const PlacementProblem& problem)
{
    GetCommunities(problem);
}

int64_t
CommunityPolicy::AssignStreams(int64_t stream)
{
    m_random.SetStream(stream);
    return 1;
}

void
CommunityPolicy::RedrawGroups(std::vector<std::vector<ObjectId>>& groups, uint32_t pageCount)
{
    std::vector<ObjectId> standIns(pageCount);
    std::iota(standIns.begin(), standIns.end(), 0);
    m_random.Shuffle(standIns);
    for (std::vector<ObjectId>& group : groups)
    {
        for (size_t member = 0; member < group.size(); ++member)
        {
            if (m_draw == DRAW_INDEPENDENT)
            {
                std::swap(standIns[member], standIns[member + m_random.Index(pageCount - member)]);
            }
            group[member] = standIns[m_draw == DRAW_INDEPENDENT ? member : group[member]];
        }
    }
}

/// An object in no community is a group of its own, so that it can still be placed.
std::vector<std::vector<ObjectId>>
CommunityPolicy::FormGroups(const PlacementProblem& problem)
{
    const Communities& found = GetCommunities(problem);
    std::vector<std::vector<ObjectId>> groups;
    for (const Community& community : found.communities)
    {
        groups.push_back(community.pages);
    }
    for (const ObjectId page : found.unassigned)
    {
        groups.push_back({page});
    }
    const uint32_t pageCount = problem.site->GetSite().PageCount();
    if (m_grouping == Grouping::RANDOM)
    {
        RedrawGroups(groups, pageCount);
    }
    for (ObjectId object = pageCount; object < problem.catalogue->Count(); ++object)
    {
        groups.push_back({object});
    }
    return groups;
}

Placement
CommunityPolicy::Place(const PlacementProblem& problem)
{
    const Demand demand = m_ranking == Ranking::REQUESTS
                              ? problem.demand
                              : DemandFromPopularity(problem, PageRankOfObjects(problem));
    std::vector<std::vector<ObjectId>> groups = FormGroups(problem);
    for (std::vector<ObjectId>& group : groups)
    {
        std::sort(group.begin(), group.end(), [&demand](ObjectId left, ObjectId right) {
            return std::pair(-demand.ObjectRate(left), left) <
                   std::pair(-demand.ObjectRate(right), right);
        });
    }
    Placement placement = PlaceGroups(problem, demand, groups);
    const Communities& found = GetCommunities(problem);
    placement.figures = {{"communities", static_cast<double>(found.communities.size())},
                         {"unassigned_pages", static_cast<double>(found.unassigned.size())}};
    return placement;
}

std::vector<double>
PageRankOfObjects(const PlacementProblem& problem)
{
    std::vector<double> ranks = SiteOfProblem(problem).GetPageRanks();
    ranks.resize(problem.catalogue->Count());
    return ranks;
}

class C3iPageRankPlacement : public CommunityPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            CommunityPolicyType<C3iPageRankPlacement>("ns3::cdn::C3iPageRankPlacement");
        return tid;
    }

    C3iPageRankPlacement()
        : CommunityPolicy(Grouping::C3I, Ranking::PAGE_RANK)
    {
    }
};

CDN_REGISTER_STRATEGY(C3iPageRankPlacement,
                      "c3i-pr",
                      "Link communities, valued by PageRank; sees no requests.");

class C3iHotPlacement : public CommunityPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = CommunityPolicyType<C3iHotPlacement>("ns3::cdn::C3iHotPlacement");
        return tid;
    }

    C3iHotPlacement()
        : CommunityPolicy(Grouping::C3I, Ranking::REQUESTS)
    {
    }
};

CDN_REGISTER_STRATEGY(C3iHotPlacement, "c3i-hot", "Link communities, valued by their requests.");

class RandomClusterPageRankPlacement : public CommunityPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = WithDraw(CommunityPolicyType<RandomClusterPageRankPlacement>(
            "ns3::cdn::RandomClusterPageRankPlacement"));
        return tid;
    }

    RandomClusterPageRankPlacement()
        : CommunityPolicy(Grouping::RANDOM, Ranking::PAGE_RANK)
    {
    }
};

CDN_REGISTER_STRATEGY(RandomClusterPageRankPlacement,
                      "randcl-pr",
                      "Random groups of pages, valued by PageRank; sees no requests.");

class RandomClusterHotPlacement : public CommunityPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = WithDraw(
            CommunityPolicyType<RandomClusterHotPlacement>("ns3::cdn::RandomClusterHotPlacement"));
        return tid;
    }

    RandomClusterHotPlacement()
        : CommunityPolicy(Grouping::RANDOM, Ranking::REQUESTS)
    {
    }
};

CDN_REGISTER_STRATEGY(RandomClusterHotPlacement,
                      "randcl-hot",
                      "Random groups of pages, valued by their requests.");

} // namespace ns3::cdn
