// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DRIFTING_SITE_H
#define CDN_DRIFTING_SITE_H

#include "ns3/cdn-random.h"
#include "ns3/cdn-site-graph.h"
#include "ns3/cdn-workload.h"

namespace ns3::cdn
{

/// A site whose pages move: random pairs of pages swap places, each taking the other's links and
/// requests. The links and the demand keep their shape, and the pages that fill it change.
class DriftingSite : public WorkloadWrapper
{
  public:
    /// \param base the requests as they would be if no page moved
    /// \param driftTime the mean seconds for which a page keeps its place
    /// \param stream the first of two
    DriftingSite(std::shared_ptr<const SiteGraph> site,
                 std::shared_ptr<const Workload> base,
                 double driftTime,
                 int64_t stream = streams::REQUESTS + streams::BLOCK / 2);

    /// The links and the known communities at a time of the workload.
    std::shared_ptr<const SiteGraph> SiteAt(int64_t timeNs) const;

  private:
    std::unique_ptr<RequestStream> Wrap(std::unique_ptr<RequestStream> requests,
                                        bool isEarlier) const override;

    std::shared_ptr<const SiteGraph> m_site;
    double m_driftTime;
    Random m_random;
    Random m_earlierRandom;
};

} // namespace ns3::cdn

#endif // CDN_DRIFTING_SITE_H
