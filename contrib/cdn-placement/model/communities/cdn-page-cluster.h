// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PAGE_CLUSTER_H
#define CDN_PAGE_CLUSTER_H

#include "ns3/cdn-site-graph.h"

#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

namespace ns3::cdn
{

/// Each page's neighbours whatever the direction. Two pages that link to each other have one link.
LinkRows UndirectedLinks(const SiteGraph& site);

/// The links of a set of pages.
struct LinkTally
{
    uint64_t internal{0};
    uint64_t external{0};

    /// External over internal links, so less is better; infinite without an internal link.
    double Cohesion() const;

    /// Definition 1: more link ends lead inside than outside.
    bool IsCommunity() const;
};

/// One cluster of C3i with the three steps that reshape it. It is reused from kernel to kernel,
/// at a cost that follows the links of the cluster and not the size of the site.
class PageCluster
{
  public:
    /// `links` must be undirected and outlive the cluster.
    explicit PageCluster(const LinkRows& links);

    void Clear();
    void Add(ObjectId page);
    void Remove(ObjectId page);

    bool Contains(ObjectId page) const;
    size_t Size() const;
    LinkTally Tally() const;

    /// In no particular order.
    std::vector<ObjectId> Pages() const;
    /// The pages outside that have a link to the cluster.
    std::vector<ObjectId> Boundary() const;

    // Each step says whether it changed the cluster.

    /// Step 1: adds pages that improve the cohesion, until none does or the cluster has `sizeLimit`
    /// pages. The page with the most links in comes first, then the one of least degree, then the
    /// lowest id. Among pages with one link in, the highest degree comes first instead: that leads
    /// from the rim of a community to its centre, and not into a dead end of a few pages.
    bool AddSinglePages(size_t sizeLimit = std::numeric_limits<size_t>::max());

    /// Step 2: removes pages until no removal improves the cohesion.
    bool RemoveSinglePages();

    /// Step 3: tries one connected set of at most `largestSet` pages from each boundary page, and
    /// adds those that improve the cohesion.
    bool AddPageSets(uint32_t largestSet);

  private:
    struct PageState
    {
        uint32_t degree{0};
        uint32_t linksIn{0};    ///< to pages of the cluster
        uint32_t linksToSet{0}; ///< to the set that step 3 is trying
        bool isInside{false};
        bool isTouched{false};
    };

    /// A rank and a page; the least is the best among pages with equal links in.
    using Candidate = std::pair<uint32_t, ObjectId>;

    void Touch(ObjectId page);
    bool Improves(uint64_t internalLinks, uint64_t degrees) const;
    void Offer(ObjectId page);
    ObjectId TakeBestCandidate();

    double Shortfall(ObjectId page) const;
    bool FindImprovingSet(ObjectId seed, uint32_t largestSet);
    ObjectId JoinSet(ObjectId page);

    const LinkRows& m_links;
    std::vector<PageState> m_states;
    std::vector<ObjectId> m_touched; ///< every page whose state is not blank
    size_t m_size{0};
    uint64_t m_internal{0};
    uint64_t m_degrees{0}; ///< twice the internal links, and the external ones

    std::vector<std::vector<Candidate>> m_candidates; ///< a heap for each count of links in
    uint32_t m_highestHeap{0};                        ///< all above it are empty

    std::vector<ObjectId> m_set;
    std::vector<ObjectId> m_setNeighbours;
};

} // namespace ns3::cdn

#endif // CDN_PAGE_CLUSTER_H
