// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DISTRIBUTOR_H
#define CDN_DISTRIBUTOR_H

#include "ns3/cdn-broadcast-queue.h"
#include "ns3/cdn-http-server.h"
#include "ns3/cdn-satellite-application.h"
#include "ns3/cdn-satellite-messages.h"
#include "ns3/cdn-satellite-reports.h"
#include "ns3/traced-callback.h"

#include <map>
#include <memory>
#include <unordered_map>

namespace ns3::cdn
{

class MulticastPolicy;

/// The satellite operator's server. It collects the subscribers' profiles or misses, pulls objects
/// from their origins, multicasts them, and answers repair requests on the ground.
class Distributor : public SatelliteApplication
{
  public:
    using ReportTracedCallback = void (*)(const DistributorReport& report);

    static TypeId GetTypeId();
    Distributor();
    ~Distributor() override;

    /// Before the start. Without this the policy is `best`, under subscription-based pricing.
    void SetSelection(Ptr<MulticastPolicy> policy, Pricing pricing);

  private:
    /// A profile whose answer waits for the end of the broadcast.
    struct ProfileRequest
    {
        SubscriberProfile profile;
        HttpReply reply;
    };

    struct Round
    {
        DistributorReport report;
        bool isCollecting{false};
        std::map<uint32_t, ProfileRequest> requests; ///< by surrogate
        std::unordered_map<ObjectId, std::optional<ObjectVersion>>
            selected; ///< with the version sent
        uint64_t queued{0};
    };

    void OnUp() override;
    void OnDown(Ending ending) override;
    void OnPeriod(uint32_t period) override;

    void Serve(const HttpMessage& request, const HttpReply& reply);
    /// These give the status of a refusal, or nothing once they have taken charge of the reply.
    std::optional<unsigned> ReceiveProfile(uint32_t surrogate,
                                           std::string_view text,
                                           const HttpReply& reply);
    std::optional<unsigned> ReceiveMiss(std::string_view text, const HttpReply& reply);
    std::optional<unsigned> ReceiveRepair(std::string_view text, const HttpReply& reply);

    void Select(uint32_t period);
    bool Enqueue(ObjectId object, uint32_t period, const Time& deadline);
    void Pull(const BroadcastQueue::Job& job,
              const BroadcastQueue::PullDone& onDone,
              uint32_t failures);
    std::optional<ObjectVersion> KeepPulled(const BroadcastQueue::Job& job,
                                            const HttpMessage& response);
    void EndJob(const BroadcastQueue::Job& job, BroadcastQueue::Fate fate, ObjectVersion version);
    /// Answers the profiles once the broadcast is over, and reports once the period is too.
    void Settle(uint32_t period);
    Manifest ManifestFor(const SubscriberProfile& profile, const Round& round) const;

    Ipv4Address m_group;
    DataRate m_rate;
    uint16_t m_symbolBytes{0};
    uint16_t m_blockSymbols{0};
    double m_redundancy{0};
    bool m_costInBytes{false};
    Time m_collectTime;
    Time m_holdOff;
    Ptr<MulticastPolicy> m_policy;
    Pricing m_pricing{Pricing::SUBSCRIPTION};

    std::unique_ptr<HttpServer> m_server;
    std::unique_ptr<AlcSender> m_sender;
    std::unique_ptr<BroadcastQueue> m_queue;
    std::map<uint32_t, Round> m_rounds;
    std::unordered_map<ObjectId, ObjectVersion> m_copies;
    std::unordered_map<ObjectId, Time> m_quietUntil; ///< misses before then start no broadcast
    Alarm m_selection;
    TracedCallback<const DistributorReport&> m_reportTrace;
};

} // namespace ns3::cdn

#endif // CDN_DISTRIBUTOR_H
