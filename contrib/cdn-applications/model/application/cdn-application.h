// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_APPLICATION_H
#define CDN_APPLICATION_H

#include "ns3/application.h"
#include "ns3/cdn-alarm.h"
#include "ns3/cdn-compat.h"
#include "ns3/cdn-directory.h"
#include "ns3/cdn-http-client.h"
#include "ns3/cdn-random.h"

#include <list>
#include <memory>

namespace ns3::cdn
{

/// What origins, surrogates, redirectors and clients have in common: a place in a directory, an
/// HTTP client with its time-outs, and the ability to go down and come back.
class CdnApplication : public WithAssignStreams<Application>
{
  public:
    static TypeId GetTypeId();
    CdnApplication();
    ~CdnApplication() override;

    /// Required before the application starts. CdnHelper calls it.
    /// \param self this application's role and index in the directory
    void Join(std::shared_ptr<const Directory> directory, HostId self);
    HostId GetHostId() const;

    /// Falls silent, as a host that loses power: no connection is closed and nothing is answered.
    void GoDown();
    void ComeUp();
    /// Closes everything for good, as at the stop time. Not from one of its own trace sources.
    void Finish();
    bool IsUp() const;

    int64_t AssignStreams(int64_t stream) override;

  protected:
    /// At the start, and after each failure.
    virtual void OnUp() = 0;
    /// End all sockets and timers in this way. Requests sent through Http() are already cancelled.
    virtual void OnDown(Ending ending) = 0;
    void DoDispose() override;

    const Directory& GetDirectory() const;
    const Catalogue& GetCatalogue() const;
    HttpClient& Http();
    HttpClient::Settings GetHttpSettings() const;
    /// Those of Http(); by default the same.
    virtual HttpClient::Settings GetSharedHttpSettings() const;
    /// Runs `retry` after a wait, unless this goes down first.
    /// \param failures so far, from 1. The mean wait is Backoff times 2^(failures - 1).
    void BackOff(uint32_t failures, std::function<void()> retry);
    Random& GetRandom();

    TypeId m_streamProtocol;
    TypeId m_datagramProtocol;
    /// Each role offers these three as attributes, with defaults of its own.
    bool m_keepAlive = true;
    Time m_timeout;
    uint32_t m_retries = 1;
    bool m_restartsAfterIdle = true; ///< An attribute of servers.
    uint16_t m_certificateBytes = 0;

  private:
    void StartApplication() override;
    void StopApplication() override;
    void Halt(Ending ending);

    std::shared_ptr<const Directory> m_directory;
    HostId m_self{};
    Time m_connectTimeout;
    Time m_poolTimeout;
    Time m_backoff;
    TlsVersion m_tls = NO_TLS;
    Time m_tlsSessionLifetime;
    bool m_running = false;
    bool m_failed = false;
    std::unique_ptr<HttpClient> m_http;
    std::list<Alarm> m_waits;
    Random m_random;
};

} // namespace ns3::cdn

#endif // CDN_APPLICATION_H
