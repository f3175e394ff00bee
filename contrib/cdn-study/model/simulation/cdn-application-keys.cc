// SPDX-License-Identifier: GPL-2.0-only

// The scenario keys of the applications. Most stand for one attribute, and take their default and
// their help from it.

#include "cdn-application-keys.h"

#include "ns3/boolean.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-helper.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-text.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace ns3::cdn
{

namespace
{

/// Longer times would overflow ns-3's clock when they add up.
constexpr double LONGEST_SETTING_SECONDS = 1e8;

struct AttributeKey
{
    std::string key;
    KeyType type;
    Role role;
    std::string attribute;
};

std::vector<AttributeKey>&
AttributeKeys()
{
    static std::vector<AttributeKey> keys;
    return keys;
}

TypeId::AttributeInformation
AttributeOf(Role role, const std::string& attribute)
{
    const std::map<Role, TypeId> types{{Role::ORIGIN, Origin::GetTypeId()},
                                       {Role::SURROGATE, Surrogate::GetTypeId()},
                                       {Role::REDIRECTOR, Redirector::GetTypeId()},
                                       {Role::CLIENT, Client::GetTypeId()}};
    TypeId::AttributeInformation information;
    types.at(role).LookupAttributeByName(attribute, &information);
    return information;
}

Key
KeyFor(const std::string& key, KeyType type, Role role, const std::string& attribute)
{
    AttributeKeys().push_back({key, type, role, attribute});
    const TypeId::AttributeInformation information = AttributeOf(role, attribute);
    const auto* time = dynamic_cast<const TimeValue*>(PeekPointer(information.initialValue));
    const std::string text = time != nullptr
                                 ? FormatNumber(time->Get().GetSeconds())
                                 : information.initialValue->SerializeToString(information.checker);
    Key declared(key, type, type == KeyType::DURATION ? text + "s" : text, information.help);
    if (type == KeyType::DURATION || type == KeyType::INTEGER)
    {
        declared.Range(0, LONGEST_SETTING_SECONDS);
    }
    return declared;
}

Key
WaitKeyFor(const std::string& key, Role role, const std::string& attribute)
{
    return KeyFor(key, KeyType::DURATION, role, attribute).Range(0.001, LONGEST_SETTING_SECONDS);
}

ScenarioKeys
ServerKeys(const std::string& section, Role role)
{
    return {
        KeyFor(section + ".max_connections", KeyType::INTEGER, role, "MaxConnections"),
        KeyFor(section + ".workers", KeyType::INTEGER, role, "Workers"),
        KeyFor(section + ".queue_limit", KeyType::INTEGER, role, "QueueLimit"),
        KeyFor(section + ".service_rate", KeyType::RATE, role, "ServiceRate"),
        Key(section + ".service_time",
            KeyType::DURATION,
            "0s",
            "The mean time that a worker spends on each request.")
            .Range(0, 3600),
        Key(section + ".service_distribution",
            KeyType::TEXT,
            "constant",
            "How the service time varies.")
            .Choices({"constant", "exponential"}),
    };
}

ScenarioKeys
RequesterKeys(const std::string& section, Role role)
{
    return {
        KeyFor(section + ".keep_alive", KeyType::BOOLEAN, role, "KeepAlive"),
        WaitKeyFor(section + ".connect_timeout", role, "ConnectTimeout"),
        WaitKeyFor(section + ".timeout", role, "Timeout"),
        KeyFor(section + ".retries", KeyType::INTEGER, role, "Retries").Range(0, 100),
        KeyFor(section + ".backoff", KeyType::DURATION, role, "Backoff").Range(0, 3600),
    };
}

const ScenarioKeys g_originServerKeys = ServerKeys("origin", Role::ORIGIN);
const ScenarioKeys g_surrogateServerKeys = ServerKeys("surrogate", Role::SURROGATE);
const ScenarioKeys g_surrogateRequesterKeys = RequesterKeys("surrogate", Role::SURROGATE);
const ScenarioKeys g_originRequesterKeys = RequesterKeys("origin", Role::ORIGIN);
const ScenarioKeys g_clientRequesterKeys = RequesterKeys("client", Role::CLIENT);

const ScenarioKeys g_applicationKeys{
    KeyFor("client.fall_back_to_origin", KeyType::BOOLEAN, Role::CLIENT, "FallBackToOrigin"),
    WaitKeyFor("client.dns_timeout", Role::CLIENT, "DnsTimeout").Range(0.001, 3600),
    KeyFor("client.dns_retries", KeyType::INTEGER, Role::CLIENT, "DnsRetries").Range(0, 10),

    KeyFor("redirector.ttl", KeyType::DURATION, Role::REDIRECTOR, "Ttl"),
    KeyFor("redirector.answers", KeyType::INTEGER, Role::REDIRECTOR, "Answers").Range(1, 25),
    KeyFor("redirector.probe_interval", KeyType::DURATION, Role::REDIRECTOR, "ProbeInterval"),
    WaitKeyFor("redirector.probe_timeout", Role::REDIRECTOR, "ProbeTimeout"),
    KeyFor("redirector.probe_failures", KeyType::INTEGER, Role::REDIRECTOR, "ProbeFailures")
        .Range(1, 1000),
    KeyFor("surrogate.report_interval", KeyType::DURATION, Role::SURROGATE, "ReportInterval"),

    Key("cdn.redirection",
        KeyType::TEXT,
        "dns",
        "How clients find a surrogate: by DNS, by HTTP 302, ideally with no lookup, or not at all, "
        "so that they go to the origin.")
        .Choices({"dns", "http", "ideal", "none"}),
    Key("cdn.redirect_to",
        KeyType::TEXT,
        "nearest",
        "The redirection policy, which chooses the surrogate.")
        .Check([](const std::string& policy) { CreateStrategy<RedirectionPolicy>(policy); }),
    Key("cdn.loading",
        KeyType::TEXT,
        "preloaded",
        "Whether placed objects are there at time zero, or the origins first push them over the "
        "network, and the workload starts when they have.")
        .Choices({"preloaded", "network"}),
    Key("cdn.freshness",
        KeyType::TEXT,
        "invalidate",
        "How copies follow changes: by invalidation messages, by pushed updates, by expiry and "
        "conditional GET, or not at all.")
        .Choices({"invalidate", "push", "max-age", "none"}),
    KeyFor("cdn.max_age", KeyType::DURATION, Role::ORIGIN, "MaxAge"),

    Key("cache.policy", KeyType::TEXT, "lru", "The eviction policy of the surrogates' pull caches.")
        .Check([](const std::string& policy) { CreateStrategy<Cache>(policy); }),
    Key("cache.max_object_size",
        KeyType::SIZE,
        "",
        "Larger objects are not admitted. By default any that fits is.")
        .Range(1, 1e18),
    Key("cache.min_requests",
        KeyType::INTEGER,
        "1",
        "The misses after which an object is admitted; 2 is admission on the second hit.")
        .Range(1, 255),
    Key("cache.directory",
        KeyType::TEXT,
        "digest",
        "How cooperating caches know each other's contents: by Bloom filters sent over the "
        "network, or ideally, at once and for free.")
        .Choices({"digest", "ideal"}),
    WaitKeyFor("cache.digest_interval", Role::SURROGATE, "DigestInterval"),
    KeyFor("cache.digest_bits", KeyType::INTEGER, Role::SURROGATE, "DigestBits").Range(1, 64),
    WaitKeyFor("cache.icp_timeout", Role::SURROGATE, "IcpTimeout"),
};

const ScenarioCheck g_applicationCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    for (const char* key : {"redirector.ttl", "cdn.max_age"})
    {
        if (std::fmod(scenario.GetNumber(key), 1) != 0)
        {
            errors.Add(scenario, key, "the protocol carries whole seconds only");
        }
    }
    for (const char* key : {"redirector.probe_interval", "surrogate.report_interval"})
    {
        if (scenario.GetNumber(key) > 0 && scenario.GetNumber(key) < 0.001)
        {
            errors.Add(scenario, key, "must be 0 or at least 1ms");
        }
    }
    if (scenario.IsSet("cdn.max_age") && !scenario.IsSet("cdn.freshness"))
    {
        errors.Add(scenario, "cdn.max_age", "needs cdn.freshness = \"max-age\"");
    }
    if (scenario.GetText("cdn.redirection") == "dns" &&
        CreateStrategy<RedirectionPolicy>(scenario.GetText("cdn.redirect_to"))->NeedsObject())
    {
        errors.Add(scenario,
                   "cdn.redirect_to",
                   "needs the URL, which a DNS query does not carry; set cdn.redirection to "
                   "\"http\" or \"ideal\"");
    }
});

Ptr<AttributeValue>
ValueOf(const Scenario& scenario, const AttributeKey& key)
{
    if (key.type == KeyType::BOOLEAN)
    {
        return Create<BooleanValue>(scenario.GetBoolean(key.key));
    }
    const double number = scenario.GetNumber(key.key);
    if (key.type == KeyType::RATE)
    {
        return Create<DataRateValue>(
            DataRate(static_cast<uint64_t>(std::min(std::ceil(number), 1e18))));
    }
    if (dynamic_cast<const TimeValue*>(
            PeekPointer(AttributeOf(key.role, key.attribute).originalInitialValue)) != nullptr)
    {
        return Create<TimeValue>(Seconds(number));
    }
    return Create<UintegerValue>(static_cast<uint64_t>(number));
}

void
ConfigureServiceTime(const Scenario& scenario,
                     const std::string& section,
                     Role role,
                     CdnHelper& cdn)
{
    if (scenario.GetNumber(section + ".service_time") > 0)
    {
        const bool constant = scenario.GetText(section + ".service_distribution") == "constant";
        const std::string mean = FormatNumber(scenario.GetNumber(section + ".service_time"));
        cdn.SetAttribute(role,
                         "ServiceTime",
                         StringValue((constant ? "ns3::ConstantRandomVariable[Constant="
                                               : "ns3::ExponentialRandomVariable[Mean=") +
                                     mean + "]"));
    }
}

} // namespace

void
ConfigureApplications(const Scenario& scenario, CdnHelper& cdn)
{
    for (const AttributeKey& key : AttributeKeys())
    {
        if (scenario.IsSet(key.key)) // otherwise a default from [ns3] stands
        {
            cdn.SetAttribute(key.role, key.attribute, *ValueOf(scenario, key));
        }
    }
    ConfigureServiceTime(scenario, "origin", Role::ORIGIN, cdn);
    ConfigureServiceTime(scenario, "surrogate", Role::SURROGATE, cdn);
    if (scenario.IsSet("cdn.freshness"))
    {
        for (const Role role : {Role::ORIGIN, Role::SURROGATE})
        {
            cdn.SetAttribute(role, "Freshness", StringValue(scenario.GetText("cdn.freshness")));
        }
    }
    if (scenario.IsSet("cdn.max_age")) // the origins have it from the loop above
    {
        cdn.SetAttribute(Role::SURROGATE,
                         "MaxAge",
                         UintegerValue(static_cast<uint64_t>(scenario.GetNumber("cdn.max_age"))));
    }
    cdn.SetAttribute(Role::CLIENT, "Redirection", StringValue(scenario.GetText("cdn.redirection")));
    cdn.SetRedirectionPolicy(scenario.GetText("cdn.redirect_to"));
    cdn.SetLoading(scenario.GetText("cdn.loading") == "network" ? CdnHelper::Loading::NETWORK
                                                                : CdnHelper::Loading::PRELOADED);
}

std::string
CacheDescription(const Scenario& scenario)
{
    std::vector<std::string> settings;
    std::string name = scenario.GetText("cache.policy");
    if (const std::size_t bracket = name.find('['); bracket != std::string::npos)
    {
        settings.push_back(name.substr(bracket + 1, name.rfind(']') - bracket - 1));
        name.resize(bracket);
    }
    if (scenario.IsSet("cache.max_object_size"))
    {
        settings.push_back("MaxObjectSize=" + std::to_string(static_cast<uint64_t>(
                                                  scenario.GetNumber("cache.max_object_size"))));
    }
    if (scenario.IsSet("cache.min_requests"))
    {
        settings.push_back("MinRequests=" +
                           std::to_string(scenario.GetInteger("cache.min_requests")));
    }
    return settings.empty() ? name : name + "[" + Join(settings, "|") + "]";
}

} // namespace ns3::cdn
