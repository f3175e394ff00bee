// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-progress.h"

#include "ns3/cdn-units.h"
#include "ns3/cdn-value.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <unistd.h>

namespace ns3::cdn
{

namespace
{

constexpr std::size_t BAR_WIDTH = 24;
constexpr std::size_t MOST_RUNS_ALL_NAMED = 20;
constexpr std::chrono::seconds QUIET_PERIOD{30};

} // namespace

Progress::Progress(std::size_t runCount)
    : m_runCount(runCount),
      m_isTerminal(isatty(STDERR_FILENO) != 0)
{
}

Progress::~Progress()
{
    ClearBar();
}

double
Progress::ShareDone() const
{
    const double done = static_cast<double>(m_ended) + m_underWay;
    return m_runCount == 0 ? 1 : std::min(1.0, done / static_cast<double>(m_runCount));
}

std::string
Progress::Describe() const
{
    std::string text = std::to_string(m_ended) + "/" + std::to_string(m_runCount) + " runs";
    const double share = ShareDone();
    const double elapsed = std::chrono::duration<double>(Clock::now() - m_start).count();
    if (share > 0 && m_ended < m_runCount && (m_ended > 0 || elapsed > 1))
    {
        text += ", about " + FormatDuration(std::ceil(elapsed * (1 - share) / share)) + " left";
    }
    return text;
}

void
Progress::ClearBar() const
{
    if (m_isTerminal)
    {
        std::fputs("\r\033[K", stderr);
    }
}

void
Progress::Show(double underWay)
{
    m_underWay = underWay;
    const std::string percent = std::to_string(static_cast<int>(100 * ShareDone())) + "%  ";
    if (m_isTerminal)
    {
        std::string bar(static_cast<std::size_t>(ShareDone() * BAR_WIDTH), '#');
        bar.resize(BAR_WIDTH, '-');
        std::fprintf(stderr, "\r[%s] %s\033[K", bar.c_str(), (percent + Describe()).c_str());
    }
    else if (Clock::now() - m_lastLine > QUIET_PERIOD)
    {
        Say(percent + Describe());
    }
}

void
Progress::RunEnded(const std::string& name, const std::string& status)
{
    ++m_ended;
    m_underWay = std::max(0.0, m_underWay - 1);
    const bool isDue =
        m_runCount <= MOST_RUNS_ALL_NAMED || Clock::now() - m_lastLine > QUIET_PERIOD / 6;
    if (status != "complete" || (!m_isTerminal && isDue))
    {
        Say(name + ": " + status + " (" + Describe() + ")");
    }
}

void
Progress::Say(const std::string& line)
{
    ClearBar();
    PrintNotice(line);
    m_lastLine = Clock::now();
}

} // namespace ns3::cdn
