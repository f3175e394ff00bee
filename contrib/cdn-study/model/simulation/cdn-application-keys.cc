// SPDX-License-Identifier: GPL-2.0-only

// The scenario keys of the applications. Most stand for one attribute, and take their default and
// their help from it. ApplyKeys() reads those.

#include "cdn-application-keys.h"

#include "../inputs/cdn-shared-keys.h"

#include "ns3/boolean.h"
#include "ns3/cdn-helper.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-recorder.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-text.h"

#include <cmath>

namespace ns3::cdn
{

namespace
{

TypedKey<double>
WaitKey(const std::string& name, TypeId type, const char* attribute)
{
    return DurationKey(name, type, attribute).Range(0.001, 1e8);
}

/// The keys that origins and surrogates both have, as servers.
void
DeclareServerKeys(const std::string& section, TypeId type)
{
    CountKey(section + ".max_connections", type, "MaxConnections");
    CountKey(section + ".workers", type, "Workers");
    CountKey(section + ".queue_limit", type, "QueueLimit");
    FlagKey(section + ".slow_start_after_idle", type, "SlowStartAfterIdle");
    RateKey(section + ".service_rate", type, "ServiceRate");
    const auto distribution =
        TextKey(section + ".service_distribution", "constant", "How the service time varies.")
            .Choices({"constant", "exponential"});
    auto mean = DurationKey(section + ".service_time",
                            "0s",
                            "The mean time that a worker spends on each request.")
                    .Range(0, 3600);
    mean.Sets(type, "ServiceTime", [=](const Scenario& scenario) {
        const bool varies = scenario[mean] > 0 && scenario[distribution] == "exponential";
        return (varies ? "ns3::ExponentialRandomVariable[Mean="
                       : "ns3::ConstantRandomVariable[Constant=") +
               FormatNumber(scenario[mean]) + "]";
    });
}

[[maybe_unused]] const bool g_areRoleKeysDeclared = [] {
    for (const auto& [section, type] :
         {std::pair<std::string, TypeId>("origin", Origin::GetTypeId()),
          {"surrogate", Surrogate::GetTypeId()},
          {"client", Client::GetTypeId()}})
    {
        FlagKey(section + ".keep_alive", type, "KeepAlive");
        WaitKey(section + ".connect_timeout", type, "ConnectTimeout");
        WaitKey(section + ".timeout", type, "Timeout");
        CountKey(section + ".retries", type, "Retries").Range(0, 100);
        DurationKey(section + ".backoff", type, "Backoff").Range(0, 3600);
    }
    DeclareServerKeys("origin", Origin::GetTypeId());
    DeclareServerKeys("surrogate", Surrogate::GetTypeId());
    return true;
}();

const auto CLIENT_FALL_BACK_TO_ORIGIN =
    FlagKey("client.fall_back_to_origin", Client::GetTypeId(), "FallBackToOrigin");
const auto CLIENT_DNS_TIMEOUT =
    WaitKey("client.dns_timeout", Client::GetTypeId(), "DnsTimeout").Range(0.001, 3600);
const auto CLIENT_DNS_RETRIES =
    CountKey("client.dns_retries", Client::GetTypeId(), "DnsRetries").Range(0, 10);
const auto CLIENT_CONNECTIONS =
    CountKey("client.connections", Client::GetTypeId(), "ConnectionsPerServer").Range(1, 1000);
const auto CLIENT_IDLE_TIMEOUT = WaitKey("client.idle_timeout", Client::GetTypeId(), "PoolTimeout");
const auto CLIENT_BROWSER_CACHE =
    SizeKey("client.browser_cache", Client::GetTypeId(), "BrowserCache").Range(0, 1e15);
const auto CLIENT_BROWSER_MAX_AGE =
    DurationKey("client.browser_max_age", Client::GetTypeId(), "BrowserMaxAge");
const auto REDIRECTOR_TTL = DurationKey("redirector.ttl", Redirector::GetTypeId(), "Ttl");
const auto REDIRECTOR_ANSWERS =
    CountKey("redirector.answers", Redirector::GetTypeId(), "Answers").Range(1, 25);
const auto REDIRECTOR_PROBE_INTERVAL =
    DurationKey("redirector.probe_interval", Redirector::GetTypeId(), "ProbeInterval");
const auto REDIRECTOR_PROBE_TIMEOUT =
    WaitKey("redirector.probe_timeout", Redirector::GetTypeId(), "ProbeTimeout");
const auto REDIRECTOR_PROBE_FAILURES =
    CountKey("redirector.probe_failures", Redirector::GetTypeId(), "ProbeFailures").Range(1, 1000);
const auto SURROGATE_REPORT_INTERVAL =
    DurationKey("surrogate.report_interval", Surrogate::GetTypeId(), "ReportInterval");
const auto SURROGATE_SHARE_FETCHES =
    FlagKey("surrogate.share_fetches", Surrogate::GetTypeId(), "SharesFetches");
const auto CDN_LOADING =
    TextKey(
        "cdn.loading",
        "preloaded",
        "Whether placed objects are there at time zero, or the origins first push them over the "
        "network, and the workload starts when they have.")
        .Choices<CdnHelper::Loading>({{"preloaded", CdnHelper::Loading::PRELOADED},
                                      {"network", CdnHelper::Loading::NETWORK}});
const auto CDN_FRESHNESS =
    TextKey("cdn.freshness",
            "invalidate",
            "How copies follow changes: by invalidation messages, by pushed updates, by expiry and "
            "conditional GET, or not at all.")
        .Choices({"invalidate", "push", "max-age", "none"})
        .Sets(ContentServer::GetTypeId(), "Freshness");
const auto CDN_MAX_AGE = DurationKey("cdn.max_age", ContentServer::GetTypeId(), "MaxAge");
const auto CDN_SLICE =
    SizeKey("cdn.slice",
            "Caches fetch, store and evict larger objects in slices of this size. By default they "
            "take whole objects.")
        .Range(1000, 1e15)
        .Sets(Surrogate::GetTypeId(), "SliceSize");
const auto CDN_TLS =
    TextKey("cdn.tls",
            "none",
            "The version of TLS between all hosts. It adds the round trips and the bytes; there is "
            "no cryptography.")
        .Choices<TlsVersion>({{"none", NO_TLS}, {"1.2", TLS_1_2}, {"1.3", TLS_1_3}})
        .Sets(CdnApplication::GetTypeId(), "Tls");
const auto CDN_TLS_SESSION_LIFETIME =
    DurationKey("cdn.tls_session_lifetime", CdnApplication::GetTypeId(), "TlsSessionLifetime");
const auto CDN_TLS_CERTIFICATE =
    SizeKey("cdn.tls_certificate", CdnApplication::GetTypeId(), "CertificateSize")
        .Range(LEAST_CERTIFICATE_BYTES, MOST_CERTIFICATE_BYTES);
const auto CACHE_POLICY =
    TextKey("cache.policy", "lru", "The eviction policy of the surrogates' pull caches.")
        .Check([](const std::string& policy) { CreateStrategy<Cache>(policy); });
const auto CACHE_MAX_OBJECT_SIZE =
    SizeKey("cache.max_object_size",
            "Larger objects are not admitted. By default any that fits is.")
        .Range(1, 1e18)
        .Sets(Cache::GetTypeId(), "MaxObjectSize");
const auto CACHE_MIN_REQUESTS =
    CountKey("cache.min_requests",
             "1",
             "The misses after which an object is admitted; 2 is admission on the second hit.")
        .Range(1, 255)
        .Sets(Cache::GetTypeId(), "MinRequests");
const auto CACHE_DIRECTORY =
    TextKey("cache.directory",
            "digest",
            "How cooperating caches know each other's contents: by Bloom filters sent over the "
            "network, or ideally, at once and for free.")
        .Choices({"digest", "ideal"});
const auto CACHE_DIGEST_INTERVAL =
    WaitKey("cache.digest_interval", Surrogate::GetTypeId(), "DigestInterval");
const auto CACHE_DIGEST_BITS =
    CountKey("cache.digest_bits", Surrogate::GetTypeId(), "DigestBits").Range(1, 64);
const auto CACHE_ICP_TIMEOUT = WaitKey("cache.icp_timeout", Surrogate::GetTypeId(), "IcpTimeout");
const auto CACHE_DEAD_PEER_TIMEOUT =
    WaitKey("cache.dead_peer_timeout", Surrogate::GetTypeId(), "DeadPeerTimeout");

const ScenarioCheck g_applicationCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    for (const auto& key : {REDIRECTOR_TTL, CDN_MAX_AGE})
    {
        if (std::fmod(scenario[key], 1) != 0)
        {
            errors.Add(scenario, key, "the protocol carries whole seconds only");
        }
    }
    for (const auto& key : {REDIRECTOR_PROBE_INTERVAL, SURROGATE_REPORT_INTERVAL})
    {
        if (scenario[key] > 0 && scenario[key] < 0.001)
        {
            errors.Add(scenario, key, "must be 0 or at least 1ms");
        }
    }
    if (scenario.IsSet(CDN_MAX_AGE) && !scenario.IsSet(CDN_FRESHNESS))
    {
        errors.Add(scenario, CDN_MAX_AGE, "needs cdn.freshness = \"max-age\"");
    }
    const auto needs = [&](const std::string& key, bool isMet, const char* what) {
        if (scenario.IsSet(key) && !isMet)
        {
            errors.Add(scenario, key, std::string("needs ") + what);
        }
    };
    needs(CLIENT_CONNECTIONS, scenario[CLIENT_USERS].value_or(true), "client.users = true");
    needs(CDN_TLS_SESSION_LIFETIME, scenario.IsSet(CDN_TLS), "cdn.tls");
    needs(CDN_TLS_CERTIFICATE, scenario.IsSet(CDN_TLS), "cdn.tls");
    needs(CLIENT_BROWSER_MAX_AGE, scenario.IsSet(CLIENT_BROWSER_CACHE), "client.browser_cache");
    if (scenario[CLIENT_BROWSER_CACHE] > 0)
    {
        needs(CLIENT_BROWSER_CACHE, scenario[CLIENT_USERS].value_or(true), "client.users = true");
    }
    if (scenario[CDN_REDIRECTION] == "dns" &&
        CreateStrategy<RedirectionPolicy>(scenario[CDN_REDIRECT_TO])->NeedsObject())
    {
        errors.Add(scenario,
                   CDN_REDIRECT_TO,
                   "needs the URL, which a DNS query does not carry; set cdn.redirection to "
                   "\"http\" or \"ideal\"");
    }
});

} // namespace

void
ConfigureApplications(const Scenario& scenario, CdnHelper& cdn)
{
    if (scenario[CDN_TLS] != NO_TLS)
    {
        cdn.UseTls(scenario[CDN_TLS]);
    }
    for (const auto& each : {std::pair(Role::ORIGIN, Origin::GetTypeId()),
                             std::pair(Role::SURROGATE, Surrogate::GetTypeId()),
                             std::pair(Role::REDIRECTOR, Redirector::GetTypeId()),
                             std::pair(Role::CLIENT, Client::GetTypeId())})
    {
        ApplyKeys(scenario, each.second, [&](const auto& name, const auto& value) {
            cdn.SetAttribute(each.first, name, value);
        });
    }
    cdn.SetRedirectionPolicy(scenario[CDN_REDIRECT_TO]);
    cdn.SetLoading(scenario[CDN_LOADING]);
}

void
ConfigurePlayer(const Scenario& scenario,
                const CdnHelper& cdn,
                WorkloadPlayer& player,
                Recorder& recorder)
{
    ApplyKeys(scenario, player);
    player.SetAttribute("Users", BooleanValue(HasUsers(scenario)));
    if (HasUsers(scenario) && scenario.GetBoolean("client.keep_alive"))
    {
        recorder.Warn(
            "client.keep_alive has no effect on users, who keep connections of their own");
    }
    for (const Scenario& event : scenario.GetTables("events"))
    {
        if (scenario[SITE_EMBEDDED] > 0 && event.GetText("events[].type") == "flash-crowd")
        {
            recorder.Warn(
                "a flash crowd asks for no embedded objects, and page load times leave it out");
        }
    }
    const bool hasSurfers = scenario[WORKLOAD_MODEL] == "surfer" ||
                            (scenario[WORKLOAD_MODEL] == "auto" && scenario[SITE_MODEL] == "rmat");
    if (scenario[CLIENT_BROWSER_CACHE] > 0 && !scenario.Has(WORKLOAD_FILE) && !hasSurfers)
    {
        recorder.Warn("client.browser_cache needs users who come back, such as surfers");
    }
    if (scenario[CLIENT_BROWSER_CACHE] > 0 && scenario.Has(WORKLOAD_FILE))
    {
        recorder.Warn("a server's log holds only what browser caches let through, so "
                      "client.browser_cache filters its requests a second time");
    }
    if (scenario[CDN_SLICE] && !cdn.GetSurrogates().empty() && CacheShareOf(scenario) == 0)
    {
        recorder.Warn("cdn.slice has no effect without pull caches: placed objects are kept whole");
    }
}

void
InstallCaches(const Scenario& scenario, CdnHelper& cdn, const std::vector<uint64_t>& capacities)
{
    cdn.InstallCaches(scenario[CACHE_POLICY], capacities);
    for (const Ptr<Surrogate>& surrogate : cdn.GetSurrogates())
    {
        ApplyKeys(scenario, *surrogate->GetCache());
    }
    if (scenario[CACHE_DIRECTORY] == "ideal")
    {
        cdn.UseIdealDirectory();
    }
}

} // namespace ns3::cdn
