// SPDX-License-Identifier: GPL-2.0-only

// The keys of [satellite], and the installation that they describe.

#include "../inputs/cdn-shared-keys.h"
#include "cdn-satellite-run.h"

#include "ns3/cdn-erasure-code.h"
#include "ns3/cdn-helper.h"
#include "ns3/cdn-multicast-policy.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-recorder.h"
#include "ns3/cdn-satellite-channel.h"
#include "ns3/cdn-strategy.h"
#include "ns3/double.h"
#include "ns3/pcap-file-wrapper.h"

namespace ns3::cdn
{

namespace
{

const auto SATELLITE_SCHEME =
    TextKey("satellite.scheme",
            "none",
            "What a satellite broadcasts to the surrogates' caches from the redirector's site: a "
            "selection from their profiles each period, or each miss as it happens.")
        .Choices({"none", "periodic", "on-demand"})
        .Sets(SatelliteApplication::GetTypeId(), "Scheme")
        .Reserves("ns3::cdn::SatelliteApplication::Scheme");
const auto SATELLITE_PERIOD =
    DurationKey("satellite.period", "1min", "The time between selections, and between records.")
        .Range(1, 1e7)
        .Sets(SatelliteApplication::GetTypeId(), "Period")
        .Reserves("ns3::cdn::SatelliteApplication::Period");
const auto SATELLITE_RATE =
    RateKey("satellite.rate", "20Mbps", "The rate of the link, IP headers included.")
        .Range(1e3, 1e12)
        .Sets(Distributor::GetTypeId(), "DataRate")
        .Reserves("ns3::cdn::SatelliteNetDevice::DataRate");
const auto SATELLITE_DELAY =
    DurationKey("satellite.delay",
                "250ms",
                "From the ground station, through the satellite, to a receiver.")
        .Range(0, 100)
        .Sets(SatelliteChannel::GetTypeId(), "Delay");
const auto SATELLITE_LOSS =
    FractionKey("satellite.loss",
                "0",
                "The share of packets that each receiver loses, regardless of the others.");
const auto SATELLITE_BURST =
    SmallCountKey("satellite.burst",
                  "1",
                  "The packets lost in each burst; 1 makes losses independent.")
        .Range(1, 1e6);
const auto SATELLITE_SYMBOL_SIZE =
    SizeKey("satellite.symbol_size", "1400", "The bytes of an object in each packet.")
        .Range(16, 1428)
        .Sets(Distributor::GetTypeId(), "SymbolSize");
const auto SATELLITE_BLOCK_SYMBOLS =
    CountKey("satellite.block_symbols", "32", "The most source packets that are coded together.")
        .Range(1, MAX_BLOCK_SYMBOLS >> 1)
        .Sets(Distributor::GetTypeId(), "BlockSymbols");
const auto SATELLITE_REDUNDANCY =
    FractionKey("satellite.redundancy",
                "10%",
                "Repair packets per source packet, rounded up in each block.")
        .Sets(Distributor::GetTypeId(), "Redundancy");
const auto SATELLITE_POLICY =
    TextKey("satellite.policy", "best", "How the selection is made: best, elimination or exact.")
        .Check([](const std::string& text) { CreateStrategy<MulticastPolicy>(text); });
const auto SATELLITE_QUALITY =
    FractionKey(
        "satellite.quality",
        "75%",
        "The quality factor promised to the subscribers. A list gives one for each surrogate.")
        .List()
        .Reserves("ns3::cdn::SatelliteSubscriber::Quality");
const auto SATELLITE_PRICING =
    TextKey(
        "satellite.pricing",
        "subscription",
        "The pricing that the selection is made for: quality is coverage under subscription, and "
        "resemblance under usage.")
        .Choices<Pricing>({{"subscription", Pricing::SUBSCRIPTION}, {"usage", Pricing::USAGE}});
const TypedKey<Choice> SATELLITE_COST =
    TextKey("satellite.cost", "objects", "What the selection has as few of as it can.")
        .Choices({"objects", "bytes"})
        .Sets(Distributor::GetTypeId(), "CostInBytes", [](const Scenario& scenario) {
            return scenario[SATELLITE_COST] == "bytes" ? "true" : "false";
        });
const TypedKey<Choice> SATELLITE_COVERAGE =
    TextKey("satellite.coverage",
            "objects",
            "Whether coverage is a share of a profile's objects, or of its requests.")
        .Choices({"objects", "requests"})
        .Sets(SatelliteSubscriber::GetTypeId(), "WeighByRequests", [](const Scenario& scenario) {
            return scenario[SATELLITE_COVERAGE] == "requests" ? "true" : "false";
        });
const auto SATELLITE_PROFILE_SIZE =
    CountKey("satellite.profile_size",
             "1000",
             "A profile lists at most this many objects, the most requested.")
        .Range(1, 1e6)
        .Sets(SatelliteSubscriber::GetTypeId(), "ProfileSize");
const auto SATELLITE_PROFILE_MEMORY =
    FractionKey(
        "satellite.profile_memory",
        "90%",
        "The share of its weight in a profile that a request keeps from one period to the next.")
        .Sets(SatelliteSubscriber::GetTypeId(), "ProfileMemory");
const auto SATELLITE_SUBSCRIPTION_FEE =
    NumberKey("satellite.subscription_fee",
              "1",
              "The charge for a period under subscription-based pricing, in any currency.")
        .Range(0);
const auto SATELLITE_EQUIPMENT_FEE =
    NumberKey("satellite.equipment_fee",
              "0",
              "The fixed charge for a period under usage-based pricing.")
        .Range(0);
const auto SATELLITE_PRICE_PER_GB =
    NumberKey("satellite.price_per_gb",
              "10",
              "The charge for each gigabyte received, wanted or not, under usage-based pricing.")
        .Range(0);

const ScenarioCheck g_satelliteCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario[SATELLITE_SCHEME] != "none" && CacheShareOf(scenario) == 0)
    {
        errors.Add(scenario,
                   SATELLITE_SCHEME,
                   "the surrogates need caches to keep what is broadcast; choose a pull "
                   "cdn.outsourcing or set cdn.cache_share");
    }
    const char* model = "ns3.ns3::cdn::SatelliteNetDevice::ReceiveErrorModel";
    if (scenario.IsSet(model) && scenario[SATELLITE_LOSS] > 0)
    {
        errors.Add(scenario, model, "would have no effect beside satellite.loss");
    }
});

} // namespace

const TypedKey<bool> SATELLITE_PCAP =
    FlagKey("satellite.pcap",
            "false",
            "Capture the broadcast as it is sent, and as the first surrogate receives it.");

void
CheckSatellite(const Scenario& scenario, size_t surrogateCount)
{
    const size_t given = scenario[SATELLITE_QUALITY].size();
    if (scenario[SATELLITE_SCHEME] != "none" && given != 1 && given != surrogateCount)
    {
        scenario.Fail(SATELLITE_QUALITY,
                      "gives " + std::to_string(given) + " values for " +
                          std::to_string(surrogateCount) +
                          " surrogates; give one, or one for each");
    }
}

SatelliteRun::SatelliteRun(const Scenario& scenario,
                           CdnHelper& cdn,
                           Ptr<Node> station,
                           Recorder& recorder)
    : m_wantsCaptures(scenario[SATELLITE_PCAP]),
      m_recorder(recorder),
      m_tariff{scenario[SATELLITE_SUBSCRIPTION_FEE],
               scenario[SATELLITE_EQUIPMENT_FEE],
               scenario[SATELLITE_PRICE_PER_GB] / 1e9},
      m_period(Seconds(scenario[SATELLITE_PERIOD]))
{
    if (scenario[SATELLITE_SCHEME] == "none")
    {
        return;
    }
    if (cdn.GetSurrogates().empty() || !cdn.GetSurrogates().front()->GetCache())
    {
        recorder.Warn(
            "nothing is broadcast, because the clients of this run go straight to the origins");
        return;
    }
    ApplyKeys(scenario, Distributor::GetTypeId(), [&](const auto& name, const auto& value) {
        m_helper.SetDistributorAttribute(name, value);
    });
    ApplyKeys(scenario, SatelliteSubscriber::GetTypeId(), [&](const auto& name, const auto& value) {
        m_helper.SetSubscriberAttribute(name, value);
    });
    ApplyKeys(scenario, SatelliteChannel::GetTypeId(), [&](const auto& name, const auto& value) {
        m_helper.SetChannelAttribute(name, value);
    });
    m_helper.SetLoss(scenario[SATELLITE_LOSS], scenario[SATELLITE_BURST]);
    m_helper.Install(cdn, station);
    m_helper.AssignStreams(streams::SATELLITE);
    m_helper.GetDistributor()->SetSelection(
        CreateStrategy<MulticastPolicy>(scenario[SATELLITE_POLICY]),
        scenario[SATELLITE_PRICING]);
    const std::vector<double> qualities = scenario[SATELLITE_QUALITY];
    for (const Ptr<SatelliteSubscriber>& subscriber : m_helper.GetSubscribers())
    {
        subscriber->SetAttribute(
            "Quality",
            DoubleValue(qualities[subscriber->GetHostId().index % qualities.size()]));
    }
}

} // namespace ns3::cdn
