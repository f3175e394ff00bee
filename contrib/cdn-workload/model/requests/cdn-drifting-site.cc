// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-drifting-site.h"

#include "cdn-place-swaps.h"

#include "ns3/cdn-error.h"

namespace ns3::cdn
{

namespace
{

constexpr double MOST_PAGE_SWAPS_PER_SECOND = 1e5;

} // namespace

DriftingSite::DriftingSite(std::shared_ptr<const SiteGraph> site,
                           std::shared_ptr<const Workload> base,
                           double driftTime,
                           int64_t stream)
    : WorkloadWrapper(std::move(base)),
      m_site(std::move(site)),
      m_driftTime(driftTime),
      m_random(stream),
      m_earlierRandom(stream + 1)
{
    if (!(m_site->PageCount() < 2 * MOST_PAGE_SWAPS_PER_SECOND * driftTime))
    {
        throw InputError(
            "the drift is too fast: over 100,000 pairs of pages would swap places each second");
    }
}

std::shared_ptr<const SiteGraph>
DriftingSite::SiteAt(int64_t timeNs) const
{
    const uint32_t count = m_site->PageCount();
    Random random = m_random;
    PlaceSwaps swaps(count, m_driftTime, random);
    const std::vector<ObjectId>& pages = swaps.At(static_cast<double>(timeNs) / 1e9, random);
    PageLabels labels{{}, {}, m_site->KnownCommunities()};
    std::vector<PageLink> links;
    for (ObjectId page = 0; page < count; ++page)
    {
        labels.ids.push_back(m_site->Id(page));
        labels.urls.push_back(m_site->Url(page));
        if (!labels.communities.empty())
        {
            labels.communities[pages[page]] = m_site->KnownCommunities()[page];
        }
        for (const ObjectId target : m_site->OutLinks(page))
        {
            links.push_back({pages[page], pages[target]});
        }
    }
    using Direction = SiteGraph::Direction;
    return std::make_shared<const SiteGraph>(count,
                                             std::move(links),
                                             m_site->IsDirected() ? Direction::DIRECTED
                                                                  : Direction::UNDIRECTED,
                                             std::move(labels));
}

std::unique_ptr<RequestStream>
DriftingSite::Wrap(std::unique_ptr<RequestStream> requests, bool isEarlier) const
{
    // As for ranks, an independent drift from the places of time 0 stands for the one that led
    // there.
    Random random = isEarlier ? m_earlierRandom : m_random;
    PlaceSwaps swaps(m_site->PageCount(), m_driftTime, random);
    auto follow = [random, swaps = std::move(swaps)](Request& request) mutable {
        const auto& pages = swaps.At(static_cast<double>(request.timeNs) / 1e9, random);
        request.object = request.object < pages.size() ? pages[request.object] : request.object;
    };
    return ChangeRequests(std::move(requests), std::move(follow));
}

} // namespace ns3::cdn
