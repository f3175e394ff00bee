// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SURFER_WORKLOAD_H
#define CDN_SURFER_WORKLOAD_H

#include "ns3/cdn-arrivals.h"
#include "ns3/cdn-site-graph.h"

namespace ns3::cdn
{

struct SurferSettings
{
    double follow{0.85};   ///< The chance of following a link from a page that has one.
    double thinkTime{120}; ///< The mean of the uniform time between two pages, in seconds.
};

/// Sessions that enter a site at a page drawn by popularity and walk its links at random.
class SurferWorkload : public Workload
{
  public:
    /// The demand's rate and count are of requests; its popularity is of first pages.
    SurferWorkload(std::shared_ptr<const SiteGraph> site,
                   DemandSettings demand,
                   SurferSettings surfer = {});

    uint32_t GroupCount() const override;
    uint64_t RequestCount() const override;
    std::unique_ptr<RequestStream> Open() const override;
    std::unique_ptr<RequestStream> OpenEarlier() const override;
    /// Nothing if popularity drifts.
    std::optional<ExpectedDemand> Expected() const override;

  private:
    class Stream;

    std::shared_ptr<const SiteGraph> m_site;
    SurferSettings m_surfer;
    ArrivalModel m_arrivals;
    ExpectedDemand m_expected;
    std::vector<double> m_sessionRates; ///< Per group.
    /// Per profile, the pages that sessions reach by links; none if they never follow one.
    std::vector<std::optional<AliasTable>> m_laterPages;
};

/// Zipf weights that rank a site's pages by the number of links to them.
std::vector<double> PopularityByInLinks(const SiteGraph& site, double exponent, double shift = 0);

} // namespace ns3::cdn

#endif // CDN_SURFER_WORKLOAD_H
