// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-satellite-application.h"

#include "ns3/simulator.h"

namespace ns3::cdn
{

NS_OBJECT_ENSURE_REGISTERED(SatelliteApplication);

TypeId
SatelliteApplication::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::cdn::SatelliteApplication")
            .SetParent<CdnApplication>()
            .SetGroupName("Cdn")
            .AddAttribute("Scheme",
                          "Whether a selection from the profiles is broadcast each period, or each "
                          "miss as it happens.",
                          EnumValue(PERIODIC),
                          MakeEnumMemberAccessor(&SatelliteApplication::m_scheme),
                          MakeEnumChecker(PERIODIC, "periodic", ON_DEMAND, "on-demand"))
            .AddAttribute("Period",
                          "The time between selections, and between reports.",
                          TimeValue(Seconds(60)),
                          MakeTimeAccessor(&SatelliteApplication::m_periodLength),
                          MakeTimeChecker(Seconds(1)));
    return tid;
}

void
SatelliteApplication::OnUp()
{
    EnterPeriod();
}

void
SatelliteApplication::OnDown(Ending /* ending */)
{
    m_clock.Cancel();
}

uint32_t
SatelliteApplication::GetPeriod() const
{
    return m_period;
}

Time
SatelliteApplication::GetStartOf(uint32_t period) const
{
    return m_periodLength * int64_t{period};
}

void
SatelliteApplication::EnterPeriod()
{
    m_period = static_cast<uint32_t>(Simulator::Now().GetTimeStep() / m_periodLength.GetTimeStep());
    m_clock.Set(GetStartOf(m_period + 1) - Simulator::Now(), [this] { EnterPeriod(); });
    OnPeriod(m_period);
}

} // namespace ns3::cdn
