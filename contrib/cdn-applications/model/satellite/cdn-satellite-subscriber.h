// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SATELLITE_SUBSCRIBER_H
#define CDN_SATELLITE_SUBSCRIBER_H

#include "ns3/cdn-profile-delivery.h"
#include "ns3/cdn-satellite-application.h"
#include "ns3/traced-callback.h"

#include <map>

namespace ns3::cdn
{

class Surrogate;

/// Feeds a surrogate on the same node from the satellite. It tells the distributor what the
/// surrogate is asked for, stores the objects that it wants once they are whole, and discards the
/// rest. It is idle while the surrogate is down.
class SatelliteSubscriber : public SatelliteApplication
{
  public:
    using ReportTracedCallback = void (*)(const SubscriberReport& report);

    static TypeId GetTypeId();
    SatelliteSubscriber();
    ~SatelliteSubscriber() override;

    /// Required before the start. SatelliteHelper calls it.
    void Attach(Ptr<Surrogate> surrogate, Ipv4Address distributor);

  private:
    struct Round
    {
        SubscriberReport report;
        ProfileDelivery delivery;
        bool isWaiting{false}; ///< for the manifest or the repair
        Alarm repairAlarm;
    };

    void OnUp() override;
    void OnDown(Ending ending) override;
    void OnPeriod(uint32_t period) override;
    void DoInitialize() override;
    void DoDispose() override;

    void NoteRequest(ObjectId object, bool hit);
    std::vector<Interest> TakeProfile();
    void SendProfile(Round& round);
    void Post(std::string_view path, std::string text, HttpHandlers handlers);

    void ReceivePackets(Ptr<Socket> socket);
    void ReceivePacket(const Packet& packet);
    void ReceivePeriodic(const AlcSymbol& symbol);
    void ReceiveOnDemand(const AlcSymbol& symbol);
    void Deliver(ObjectId object, ObjectVersion version);

    void ReceiveManifest(Round& round, const HttpResult& result);
    void Repair(Round& round, const Manifest& manifest);
    void ReceiveRepair(Round& round,
                       const std::vector<AlcSymbol>& broken,
                       uint64_t expectedBytes,
                       const HttpResult& result);
    void EndWait(Round& round);
    void Report(Round& round);
    SubscriberReport& CurrentReport();

    uint32_t m_profileSize{0};
    double m_profileMemory{0};
    bool m_weighByRequests{false};
    double m_quality{0};
    Time m_repairDelay;

    Ptr<Surrogate> m_surrogate;
    Ipv4Address m_distributor;
    Ptr<Socket> m_socket;
    std::map<ObjectId, double> m_requests; ///< faded by age
    std::map<uint32_t, Round> m_rounds;
    std::optional<Reception> m_onDemand; ///< objects come one after another
    bool m_wantsOnDemand{false};
    std::vector<bool> m_isFromSatellite; ///< by object: stored by us, and not requested since
    TracedCallback<const SubscriberReport&> m_reportTrace;
};

} // namespace ns3::cdn

#endif // CDN_SATELLITE_SUBSCRIBER_H
