// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-traced-link.h"

#include "cdn-nodes.h"

#include "ns3/simulator.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

/// A device's rate cannot change during a packet, nor be 0. So the device is made to take no time,
/// and both its gap after each packet and the channel are told the real time.
class TracedChannel : public PointToPointChannel
{
  public:
    TracedChannel(const Ptr<PointToPointNetDevice>& sender,
                  std::shared_ptr<const BandwidthTrace> trace)
        : m_sender(PeekPointer(sender)),
          m_trace(std::move(trace))
    {
        sender->SetDataRate(ToDataRate(1e18));
        sender->TraceConnectWithoutContext("PhyTxBegin", MakeCallback(&TracedChannel::Begin, this));
    }

    bool TransmitStart(Ptr<const Packet> packet,
                       Ptr<PointToPointNetDevice> sender,
                       Time duration) override
    {
        return PointToPointChannel::TransmitStart(packet,
                                                  sender,
                                                  PeekPointer(sender) == m_sender ? m_duration
                                                                                  : duration);
    }

  private:
    void Begin(Ptr<const Packet> packet)
    {
        const int64_t now = Simulator::Now().GetNanoSeconds();
        const Time work =
            ToDataRate(m_trace->GetMeanRate()).CalculateBytesTxTime(packet->GetSize());
        const int64_t end = m_trace->FromSteady(m_trace->ToSteady(now) + work.GetNanoSeconds());
        m_duration = NanoSeconds(std::max<int64_t>(end - now, 0));
        m_sender->SetInterframeGap(m_duration);
    }

    PointToPointNetDevice* m_sender;
    std::shared_ptr<const BandwidthTrace> m_trace;
    Time m_duration;
};

} // namespace

Ptr<PointToPointChannel>
CreateTracedChannel(const Ptr<PointToPointNetDevice>& sender,
                    std::shared_ptr<const BandwidthTrace> trace)
{
    return CreateObject<TracedChannel>(sender, std::move(trace));
}

} // namespace ns3::cdn
