// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PARTIAL_WORKLOAD_H
#define CDN_PARTIAL_WORKLOAD_H

#include "ns3/cdn-random.h"
#include "ns3/cdn-workload.h"

namespace ns3::cdn
{

/// Which requests move less than their whole object. Each is drawn independently of the others.
struct PartialSettings
{
    double conditionalShare{0}; ///< Of all requests: those whose client has a copy that is good.
    double rangeShare{0};       ///< Of the others, for objects that are larger than a range.
    uint64_t rangeSize{1000000};
    /// The share of ranges that start at the first byte. The rest lie anywhere within the object.
    double fromStart{0.5};
    int64_t stream{streams::REQUESTS + 16}; ///< The first of two.
};

/// Another workload, with some requests made conditional and some cut to a range. Pages and their
/// embedded objects are treated alike.
class PartialWorkload : public WorkloadWrapper
{
  public:
    /// Throws InputError for settings that make no sense.
    PartialWorkload(std::shared_ptr<const Workload> whole,
                    std::shared_ptr<const Catalogue> catalogue,
                    const PartialSettings& settings);

    std::optional<ExpectedDemand> Expected() const override;

  private:
    std::unique_ptr<RequestStream> Wrap(std::unique_ptr<RequestStream> requests,
                                        bool isEarlier) const override;

    std::shared_ptr<const Catalogue> m_catalogue;
    PartialSettings m_settings;
    Random m_random;
    Random m_earlierRandom;
};

} // namespace ns3::cdn

#endif // CDN_PARTIAL_WORKLOAD_H
