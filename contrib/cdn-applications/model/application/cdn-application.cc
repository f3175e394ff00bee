// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-application.h"

#include "ns3/log.h"
#include "ns3/tcp-socket-factory.h"
#include "ns3/udp-socket-factory.h"
#include "ns3/uinteger.h"

#include <cmath>
#include <stdexcept>
#include <utility>

namespace ns3::cdn
{

NS_LOG_COMPONENT_DEFINE("CdnApplication");
NS_OBJECT_ENSURE_REGISTERED(CdnApplication);

TypeId
CdnApplication::GetTypeId()
{
    static TypeId type =
        TypeId("ns3::cdn::CdnApplication")
            .SetParent<Application>()
            .SetGroupName("Cdn")
            .AddAttribute("Protocol",
                          "The socket factory for HTTP.",
                          TypeIdValue(TcpSocketFactory::GetTypeId()),
                          MakeTypeIdAccessor(&CdnApplication::m_streamProtocol),
                          MakeTypeIdChecker())
            .AddAttribute("DatagramProtocol",
                          "The socket factory for DNS and ICP.",
                          TypeIdValue(UdpSocketFactory::GetTypeId()),
                          MakeTypeIdAccessor(&CdnApplication::m_datagramProtocol),
                          MakeTypeIdChecker())
            .AddAttribute("ConnectTimeout",
                          "How long to wait for a connection.",
                          TimeValue(Seconds(5)),
                          MakeTimeAccessor(&CdnApplication::m_connectTimeout),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute("PoolTimeout",
                          "How long to keep an unused connection to a server.",
                          TimeValue(Seconds(15)),
                          MakeTimeAccessor(&CdnApplication::m_poolTimeout),
                          MakeTimeChecker(NanoSeconds(1)))
            .AddAttribute("Backoff",
                          "The mean wait before the first retry. It doubles with each further one, "
                          "and varies uniformly by half either way.",
                          TimeValue(MilliSeconds(100)),
                          MakeTimeAccessor(&CdnApplication::m_backoff),
                          MakeTimeChecker(Time(0)))
            .AddAttribute("Tls",
                          "The version of TLS on the connections that this host opens. It adds the "
                          "round trips and the bytes; there is no cryptography.",
                          EnumValue(NO_TLS),
                          MakeEnumMemberAccessor(&CdnApplication::m_tls),
                          MakeEnumChecker(NO_TLS, "none", TLS_1_2, "1.2", TLS_1_3, "1.3"))
            .AddAttribute(
                "CertificateSize",
                "The bytes of the certificate chain in a full TLS handshake.",
                UintegerValue(USUAL_CERTIFICATE_BYTES),
                MakeUintegerAccessor(&CdnApplication::m_certificateBytes),
                MakeUintegerChecker<uint16_t>(LEAST_CERTIFICATE_BYTES, MOST_CERTIFICATE_BYTES))
            .AddAttribute("TlsSessionLifetime",
                          "For how long after a full TLS handshake new connections to that server "
                          "resume its session; 0 is never.",
                          TimeValue(Hours(2)),
                          MakeTimeAccessor(&CdnApplication::m_tlsSessionLifetime),
                          MakeTimeChecker(Time(0)));
    return type;
}

CdnApplication::CdnApplication()
    : m_timeout(Seconds(10))
{
}

CdnApplication::~CdnApplication() = default;

void
CdnApplication::Join(std::shared_ptr<const Directory> directory, HostId self)
{
    m_directory = std::move(directory);
    m_self = self;
}

HostId
CdnApplication::GetHostId() const
{
    return m_self;
}

void
CdnApplication::StartApplication()
{
    m_running = true;
    m_http = std::make_unique<HttpClient>(GetNode(), GetSharedHttpSettings());
    if (IsUp())
    {
        OnUp();
    }
}

void
CdnApplication::StopApplication()
{
    Finish();
}

void
CdnApplication::GoDown()
{
    NS_LOG_INFO(m_self.Name() << " goes down");
    const bool wasUp = IsUp();
    m_failed = true;
    if (wasUp)
    {
        Halt(Ending::SILENT);
    }
}

void
CdnApplication::ComeUp()
{
    NS_LOG_INFO(m_self.Name() << " comes up");
    if (std::exchange(m_failed, false) && m_running)
    {
        OnUp();
    }
}

void
CdnApplication::Finish()
{
    if (std::exchange(m_running, false))
    {
        Halt(Ending::GRACEFUL);
    }
}

void
CdnApplication::Halt(Ending ending)
{
    m_http->EndAll(ending);
    m_waits.clear();
    OnDown(ending);
}

bool
CdnApplication::IsUp() const
{
    return m_running && !m_failed;
}

int64_t
CdnApplication::AssignStreams(int64_t stream)
{
    m_random.SetStream(stream);
    return 1;
}

void
CdnApplication::DoDispose()
{
    Finish();
    m_http.reset();
    m_directory.reset();
    Application::DoDispose();
}

const Directory&
CdnApplication::GetDirectory() const
{
    if (!m_directory)
    {
        throw std::logic_error("a CDN application must join a directory before it is used");
    }
    return *m_directory;
}

const Catalogue&
CdnApplication::GetCatalogue() const
{
    return GetDirectory().GetCatalogue();
}

HttpClient&
CdnApplication::Http()
{
    return *m_http;
}

HttpClient::Settings
CdnApplication::GetHttpSettings() const
{
    return {m_streamProtocol,
            m_keepAlive,
            m_connectTimeout,
            m_timeout,
            m_poolTimeout,
            m_restartsAfterIdle,
            0,
            {m_tls, m_tlsSessionLifetime}};
}

HttpClient::Settings
CdnApplication::GetSharedHttpSettings() const
{
    return GetHttpSettings();
}

void
CdnApplication::BackOff(uint32_t failures, std::function<void()> retry)
{
    constexpr uint32_t MOST_DOUBLINGS = 10;
    const double factor = std::ldexp(m_random.Uniform(0.5, 1.5),
                                     static_cast<int>(std::min(failures - 1, MOST_DOUBLINGS)));
    const auto wait = m_waits.emplace(m_waits.end());
    wait->Set(Seconds(m_backoff.GetSeconds() * factor), [this, wait, retry = std::move(retry)] {
        m_waits.erase(wait);
        retry();
    });
}

Random&
CdnApplication::GetRandom()
{
    return m_random;
}

} // namespace ns3::cdn
