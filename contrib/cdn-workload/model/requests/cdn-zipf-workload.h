// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ZIPF_WORKLOAD_H
#define CDN_ZIPF_WORKLOAD_H

#include "ns3/cdn-arrivals.h"

namespace ns3::cdn
{

/// Poisson requests, each for an object drawn independently of the others.
class ZipfWorkload : public Workload
{
  public:
    ZipfWorkload(uint32_t objectCount, DemandSettings settings);

    uint32_t GroupCount() const override;
    uint64_t RequestCount() const override;
    std::unique_ptr<RequestStream> Open() const override;
    std::unique_ptr<RequestStream> OpenEarlier() const override;
    /// Nothing if popularity drifts.
    std::optional<ExpectedDemand> Expected() const override;

  private:
    ArrivalModel m_arrivals;
    std::vector<double> m_groupRates;
};

} // namespace ns3::cdn

#endif // CDN_ZIPF_WORKLOAD_H
