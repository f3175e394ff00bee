// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-flash-crowd.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::cdn
{

namespace
{

class CrowdStream : public RequestStream
{
  public:
    CrowdStream(const FlashCrowd& crowd, const Random& random)
        : m_crowd(crowd),
          m_random(random)
    {
    }

    std::optional<Request> Next() override
    {
        while ((m_elapsed += m_random.Exponential(1 / m_crowd.rate)) < m_crowd.duration)
        {
            const double fromEdge = std::min(m_elapsed, m_crowd.duration - m_elapsed);
            if (fromEdge >= m_crowd.ramp || m_random.Chance(fromEdge / m_crowd.ramp))
            {
                return Request{std::llround((m_crowd.start + m_elapsed) * 1e9),
                               m_crowd.groups[m_random.Index(m_crowd.groups.size())],
                               m_crowd.objects[m_random.Index(m_crowd.objects.size())]};
            }
        }
        return std::nullopt;
    }

  private:
    const FlashCrowd& m_crowd;
    Random m_random;
    double m_elapsed{0};
};

class MergedRequestStream : public RequestStream
{
  public:
    MergedRequestStream(std::unique_ptr<RequestStream> first, std::unique_ptr<RequestStream> second)
        : m_first(std::move(first)),
          m_second(std::move(second)),
          m_nextOfFirst(m_first->Next()),
          m_nextOfSecond(m_second->Next())
    {
    }

    std::optional<Request> Next() override
    {
        if (m_nextOfSecond && (!m_nextOfFirst || m_nextOfSecond->timeNs < m_nextOfFirst->timeNs))
        {
            return std::exchange(m_nextOfSecond, m_second->Next());
        }
        return std::exchange(m_nextOfFirst, m_first->Next());
    }

  private:
    std::unique_ptr<RequestStream> m_first;
    std::unique_ptr<RequestStream> m_second;
    std::optional<Request> m_nextOfFirst;
    std::optional<Request> m_nextOfSecond;
};

void
CheckCrowd(const FlashCrowd& crowd, uint32_t groupCount)
{
    if (crowd.objects.empty() || crowd.rate <= 0 || crowd.duration <= 0 || crowd.start < 0)
    {
        throw InputError("a flash crowd needs objects, a rate, a duration and a start from 0 on");
    }
    if (crowd.start + crowd.duration > 1e9 || crowd.rate * crowd.duration > 1e9)
    {
        throw InputError("a flash crowd is limited to 10^9 requests within 10^9 seconds");
    }
    if (crowd.ramp < 0 || 2 * crowd.ramp > crowd.duration)
    {
        throw InputError("a flash crowd's ramp can take at most half of its duration");
    }
    if (crowd.groups.empty() ||
        *std::max_element(crowd.groups.begin(), crowd.groups.end()) >= groupCount)
    {
        throw InputError("a flash crowd's client groups are numbered from 0, and there are " +
                         std::to_string(groupCount));
    }
}

} // namespace

FlashCrowdWorkload::FlashCrowdWorkload(std::shared_ptr<const Workload> base, FlashCrowd crowd)
    : WorkloadWrapper(std::move(base)),
      m_crowd(std::move(crowd)),
      m_random(m_crowd.stream)
{
    if (m_crowd.groups.empty())
    {
        m_crowd.groups.resize(m_base->GroupCount());
        std::iota(m_crowd.groups.begin(), m_crowd.groups.end(), 0);
    }
    CheckCrowd(m_crowd, m_base->GroupCount());
    for (CrowdStream stream(m_crowd, m_random); stream.Next();)
    {
        ++m_crowdRequests;
    }
}

uint64_t
FlashCrowdWorkload::RequestCount() const
{
    return m_base->RequestCount() + m_crowdRequests;
}

std::unique_ptr<RequestStream>
FlashCrowdWorkload::Wrap(std::unique_ptr<RequestStream> requests, bool isEarlier) const
{
    if (isEarlier)
    {
        return requests;
    }
    return std::make_unique<MergedRequestStream>(std::move(requests),
                                                 std::make_unique<CrowdStream>(m_crowd, m_random));
}

std::optional<ExpectedDemand>
FlashCrowdWorkload::Expected() const
{
    return m_base->Expected();
}

} // namespace ns3::cdn
