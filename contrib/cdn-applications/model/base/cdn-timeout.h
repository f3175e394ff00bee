// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TIMEOUT_H
#define CDN_TIMEOUT_H

#include <boost/intrusive/set_hook.hpp>
#include <cstdint>
#include <functional>

namespace ns3::cdn
{

/// A timer that is set often and seldom runs out. It costs far less than an Alarm, since all of
/// them share one simulator event; for the same reason its action runs in no particular node's
/// context. It never runs once it is gone.
class Timeout : public boost::intrusive::set_base_hook<>
{
  public:
    /// The action may set or destroy the time-out, but must then touch nothing that it captured.
    explicit Timeout(std::function<void()> action);
    Timeout(const Timeout&) = delete;
    Timeout& operator=(const Timeout&) = delete;
    ~Timeout();

    /// Runs the action at this simulation time, in nanoseconds, or at the one already set if that
    /// is earlier. An action that finds itself early sets the time-out again.
    void SetNoLaterThan(int64_t time)
    {
        if (!is_linked() || time < m_time)
        {
            Set(time);
        }
    }

    void Cancel();

  private:
    class Queue;

    void Set(int64_t time);

    std::function<void()> m_action;
    int64_t m_time = 0;
};

} // namespace ns3::cdn

#endif // CDN_TIMEOUT_H
