// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COMMUNITY_POLICY_H
#define CDN_COMMUNITY_POLICY_H

#include "ns3/cdn-communities.h"
#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-random.h"

#include <vector>

namespace ns3::cdn
{

/// The base of the policies that place whole communities: c3i-pr, c3i-hot, randcl-pr, randcl-hot.
class CommunityPolicy : public PlacementPolicy
{
  public:
    static TypeId GetTypeId();

    /// The problem's own, or else what C3i finds on its site with this policy's attributes.
    const Communities& GetCommunities(const PlacementProblem& problem) const;
    CommunityOptions GetOptions() const;

    Placement Place(const PlacementProblem& problem) override;
    void Prepare(const PlacementProblem& problem) override;
    int64_t AssignStreams(int64_t stream) override;

  protected:
    enum class Grouping
    {
        C3I,
        RANDOM, ///< groups of the same sizes, with pages drawn at random
    };

    enum class Ranking
    {
        PAGE_RANK,
        REQUESTS,
    };

    CommunityPolicy(Grouping grouping, Ranking ranking);

    /// How random groups get their pages.
    enum Draw
    {
        DRAW_SHUFFLED,    ///< C3i's groups, with the pages shuffled among them
        DRAW_INDEPENDENT, ///< each from the whole site, which leaves some pages in none
    };

    /// The TypeId of a policy with random groups, which has the attribute Draw.
    static TypeId WithDraw(TypeId type);

  private:
    void RedrawGroups(std::vector<std::vector<ObjectId>>& groups, uint32_t pageCount);
    std::vector<std::vector<ObjectId>> FormGroups(const PlacementProblem& problem);

    Grouping m_grouping;
    Ranking m_ranking;
    MergeCondition m_merge{MERGE_IF_HALF};
    uint32_t m_largestSet{0};
    Draw m_draw{DRAW_SHUFFLED};
    Random m_random;
};

/// PageRank for each object of the catalogue, and 0 for one that is not a page of the site.
/// Throws InputError if the problem has no site graph.
std::vector<double> PageRankOfObjects(const PlacementProblem& problem);

} // namespace ns3::cdn

#endif // CDN_COMMUNITY_POLICY_H
