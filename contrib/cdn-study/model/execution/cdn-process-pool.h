// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PROCESS_POOL_H
#define CDN_PROCESS_POOL_H

#include <atomic>
#include <cstdint>
#include <functional>
#include <list>
#include <memory>
#include <string>
#include <sys/types.h>
#include <vector>

namespace ns3::cdn
{

/// The processors that this process may use.
uint32_t AvailableProcessors();

/// Work in forked processes, which die with this one. ns-3 has one simulator per process.
class ProcessPool
{
  public:
    enum class Ending
    {
        RETURNED,
        BAD_INPUT, ///< it threw an InputError
        STOPPED,   ///< by SIGINT or SIGTERM
        FAILED,
    };

    using Work = std::function<void(std::atomic<double>& progress)>;
    using OnEnd = std::function<void(Ending ending, const std::string& message)>;

    ProcessPool() = default;
    ProcessPool(const ProcessPool&) = delete;
    ProcessPool& operator=(const ProcessPool&) = delete;
    /// Kills the processes that are left.
    ~ProcessPool();

    /// `work` runs in a new process, and `onEnd` in this one, during a later Wait().
    void Start(const Work& work, OnEnd onEnd);
    /// Returns when a process has ended, a signal has come, or a short while has passed.
    void Wait();
    /// Sends SIGTERM, once, to each process.
    void AskToStop();

    std::size_t Running() const;
    /// The sum of the progress that the running processes report.
    double Progress() const;

  private:
    struct Child
    {
        pid_t pid{0};
        int messagePipe{-1};
        std::shared_ptr<std::atomic<double>> progress;
        OnEnd onEnd;
        std::string message;
        bool wasAsked{false};
    };

    void Finish(std::list<Child>::iterator ended);

    std::list<Child> m_children;
};

} // namespace ns3::cdn

#endif // CDN_PROCESS_POOL_H
