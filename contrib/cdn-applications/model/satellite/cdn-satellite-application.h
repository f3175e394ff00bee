// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SATELLITE_APPLICATION_H
#define CDN_SATELLITE_APPLICATION_H

#include "ns3/cdn-application.h"

namespace ns3::cdn
{

/// What a distributor and its subscribers must agree on. Periods are counted from time zero, so all
/// of them keep the same clock whenever they start.
class SatelliteApplication : public CdnApplication
{
  public:
    enum Scheme
    {
        PERIODIC,
        ON_DEMAND,
    };

    static constexpr uint16_t ALC_PORT = 4001;
    static constexpr uint16_t DISTRIBUTOR_PORT = 8080;

    static TypeId GetTypeId();

  protected:
    /// At the start of each period, and on coming up in the middle of one.
    virtual void OnPeriod(uint32_t period) = 0;

    void OnUp() override;
    void OnDown(Ending ending) override;

    /// The latest period that OnPeriod was told of.
    uint32_t GetPeriod() const;
    Time GetStartOf(uint32_t period) const;

    Scheme m_scheme{PERIODIC};
    Time m_periodLength;

  private:
    void EnterPeriod();

    uint32_t m_period{0};
    Alarm m_clock;
};

} // namespace ns3::cdn

#endif // CDN_SATELLITE_APPLICATION_H
