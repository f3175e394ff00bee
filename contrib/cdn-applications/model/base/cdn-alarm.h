// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ALARM_H
#define CDN_ALARM_H

#include "ns3/event-id.h"
#include "ns3/nstime.h"

#include <functional>

namespace ns3::cdn
{

/// At most one pending action, which never runs once the alarm is gone. A cancelled action leaves
/// the event queue at once: time-outs are long and seldom ring, and would otherwise crowd it.
class Alarm
{
  public:
    Alarm() = default;
    Alarm(const Alarm&) = delete;
    Alarm& operator=(const Alarm&) = delete;
    ~Alarm();

    /// Replaces what was pending. The action may set or destroy the alarm.
    void Set(const Time& delay, std::function<void()> action);
    void Cancel();

  private:
    EventId m_event;
};

} // namespace ns3::cdn

#endif // CDN_ALARM_H
