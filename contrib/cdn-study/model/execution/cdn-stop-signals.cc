// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-stop-signals.h"

#include <atomic>
#include <csignal>
#include <cstdint>
#include <ctime>

namespace ns3::cdn
{

namespace
{

constexpr int64_t REPEAT_GRACE_MS = 1000;

std::atomic<int64_t> g_firstSignalMs{-1};
std::atomic<bool> g_repeatEndsProcess{false};

void
NoteStopSignal(int number)
{
    timespec now{};
    clock_gettime(CLOCK_MONOTONIC, &now);
    const int64_t nowMs = now.tv_sec * 1000 + now.tv_nsec / 1000000;
    if (g_firstSignalMs < 0)
    {
        g_firstSignalMs = nowMs;
    }
    else if (g_repeatEndsProcess && nowMs - g_firstSignalMs >= REPEAT_GRACE_MS)
    {
        std::signal(number, SIG_DFL);
        std::raise(number);
    }
}

void
HandleStopSignalsWith(void (*handler)(int))
{
    std::signal(SIGINT, handler);
    std::signal(SIGTERM, handler);
}

} // namespace

StopSignals::StopSignals(Repeat repeat)
{
    g_firstSignalMs = -1;
    g_repeatEndsProcess = repeat == Repeat::ENDS_PROCESS;
    HandleStopSignalsWith(NoteStopSignal);
}

StopSignals::~StopSignals()
{
    HandleStopSignalsWith(SIG_DFL);
}

bool
StopSignals::Received()
{
    return g_firstSignalMs >= 0;
}

void
StopSignals::Forget()
{
    HandleStopSignalsWith(SIG_DFL);
    if (Received())
    {
        std::raise(SIGTERM);
    }
}

} // namespace ns3::cdn
