// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-partial-workload.h"

#include "ns3/cdn-error.h"

namespace ns3::cdn
{

PartialWorkload::PartialWorkload(std::shared_ptr<const Workload> whole,
                                 std::shared_ptr<const Catalogue> catalogue,
                                 const PartialSettings& settings)
    : WorkloadWrapper(std::move(whole)),
      m_catalogue(std::move(catalogue)),
      m_settings(settings),
      m_random(settings.stream),
      m_earlierRandom(settings.stream + 1)
{
    const auto isShare = [](double share) { return share >= 0 && share <= 1; };
    if (!isShare(settings.conditionalShare) || !isShare(settings.rangeShare) ||
        !isShare(settings.fromStart) || settings.rangeSize == 0)
    {
        throw InputError("shares of requests run from 0 to 1, and a range has at least one byte");
    }
}

std::unique_ptr<RequestStream>
PartialWorkload::Wrap(std::unique_ptr<RequestStream> requests, bool isEarlier) const
{
    auto cut = [this, random = isEarlier ? m_earlierRandom : m_random](Request& request) mutable {
        const uint64_t size = m_catalogue->Size(request.object);
        if (random.Chance(m_settings.conditionalShare))
        {
            request.conditional = true;
        }
        else if (size > m_settings.rangeSize && random.Chance(m_settings.rangeShare))
        {
            request.length = m_settings.rangeSize;
            request.offset =
                random.Chance(m_settings.fromStart) ? 0 : random.Index(size - request.length + 1);
        }
    };
    return ChangeRequests(std::move(requests), cut);
}

std::optional<ExpectedDemand>
PartialWorkload::Expected() const
{
    return m_base->Expected();
}

} // namespace ns3::cdn
