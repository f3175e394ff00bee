// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PROGRESS_H
#define CDN_PROGRESS_H

#include <chrono>
#include <string>

namespace ns3::cdn
{

/// Progress on standard error: a bar on a terminal, and otherwise a line now and then.
class Progress
{
  public:
    explicit Progress(std::size_t runCount);
    Progress(const Progress&) = delete;
    Progress& operator=(const Progress&) = delete;
    ~Progress();

    /// `underWay` is the sum of the shares done of the runs that have not ended.
    void Show(double underWay);
    void RunEnded(const std::string& name, const std::string& status);
    void Say(const std::string& line);

  private:
    using Clock = std::chrono::steady_clock;

    double ShareDone() const;
    std::string Describe() const;
    void ClearBar() const;

    std::size_t m_runCount;
    std::size_t m_ended{0};
    double m_underWay{0};
    bool m_isTerminal;
    Clock::time_point m_start{Clock::now()};
    Clock::time_point m_lastLine{m_start};
};

} // namespace ns3::cdn

#endif // CDN_PROGRESS_H
