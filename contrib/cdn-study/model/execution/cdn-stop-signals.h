// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_STOP_SIGNALS_H
#define CDN_STOP_SIGNALS_H

namespace ns3::cdn
{

/// While one exists, SIGINT and SIGTERM ask the process to stop instead of ending it.
class StopSignals
{
  public:
    enum class Repeat
    {
        IS_IGNORED,
        /// A signal that comes a second or more after the first does end the process. Launchers
        /// often deliver one signal twice.
        ENDS_PROCESS,
    };

    explicit StopSignals(Repeat repeat);
    StopSignals(const StopSignals&) = delete;
    StopSignals& operator=(const StopSignals&) = delete;
    ~StopSignals();

    static bool Received();
    /// For a forked process: the signals end it again, as does one that has come already.
    static void Forget();
};

} // namespace ns3::cdn

#endif // CDN_STOP_SIGNALS_H
