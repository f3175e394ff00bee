// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-zipf-workload.h"

namespace ns3::cdn
{

ZipfWorkload::ZipfWorkload(uint32_t objectCount, DemandSettings settings)
    : m_arrivals(objectCount, std::move(settings)),
      m_groupRates(m_arrivals.InitialDemand().groupRates)
{
}

uint32_t
ZipfWorkload::GroupCount() const
{
    return m_arrivals.Settings().groups;
}

uint64_t
ZipfWorkload::RequestCount() const
{
    return m_arrivals.Settings().requests;
}

std::unique_ptr<RequestStream>
ZipfWorkload::Open() const
{
    return FirstRequests(m_arrivals.Open(ArrivalModel::Period::MEASURED, m_groupRates),
                         RequestCount());
}

std::unique_ptr<RequestStream>
ZipfWorkload::OpenEarlier() const
{
    return FirstRequests(m_arrivals.Open(ArrivalModel::Period::EARLIER, m_groupRates),
                         RequestCount());
}

std::optional<ExpectedDemand>
ZipfWorkload::Expected() const
{
    if (m_arrivals.Settings().driftTime)
    {
        return std::nullopt;
    }
    return m_arrivals.InitialDemand();
}

} // namespace ns3::cdn
