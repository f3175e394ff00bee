// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-erasure-code.h"
#include "ns3/cdn-multicast-policy.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-strategy.h"

namespace ns3::cdn
{

namespace
{

const ScenarioKeys g_satelliteKeys{
    Key("satellite.scheme",
        KeyType::TEXT,
        "none",
        "What a satellite broadcasts to the surrogates' caches from the redirector's site: a "
        "selection from their profiles each period, or each miss as it happens.")
        .Choices({"none", "periodic", "on-demand"}),
    Key("satellite.period",
        KeyType::DURATION,
        "1min",
        "The time between selections, and between records.")
        .Range(1, 1e7),
    Key("satellite.rate", KeyType::RATE, "20Mbps", "The rate of the link, IP headers included.")
        .Range(1e3, 1e12),
    Key("satellite.delay",
        KeyType::DURATION,
        "250ms",
        "From the ground station, through the satellite, to a receiver.")
        .Range(0, 100),
    Key("satellite.loss",
        KeyType::FRACTION,
        "0",
        "The share of packets that each receiver loses, regardless of the others."),
    Key("satellite.burst",
        KeyType::INTEGER,
        "1",
        "The packets lost in each burst; 1 makes losses independent.")
        .Range(1, 1e6),
    Key("satellite.symbol_size", KeyType::SIZE, "1400", "The bytes of an object in each packet.")
        .Range(16, 1428),
    Key("satellite.block_symbols",
        KeyType::INTEGER,
        "32",
        "The most source packets that are coded together.")
        .Range(1, MAX_BLOCK_SYMBOLS >> 1),
    Key("satellite.redundancy",
        KeyType::FRACTION,
        "10%",
        "Repair packets per source packet, rounded up in each block."),
    Key("satellite.policy",
        KeyType::TEXT,
        "best",
        "How the selection is made: best, elimination or exact.")
        .Check([](const std::string& text) { CreateStrategy<MulticastPolicy>(text); }),
    Key("satellite.quality",
        KeyType::FRACTION,
        "75%",
        "The quality factor promised to the subscribers. A list gives one for each surrogate.")
        .List(),
    Key("satellite.pricing",
        KeyType::TEXT,
        "subscription",
        "The pricing that the selection is made for: quality is coverage under subscription, and "
        "resemblance under usage.")
        .Choices({"subscription", "usage"}),
    Key("satellite.cost", KeyType::TEXT, "objects", "What the selection has as few of as it can.")
        .Choices({"objects", "bytes"}),
    Key("satellite.coverage",
        KeyType::TEXT,
        "objects",
        "Whether coverage is a share of a profile's objects, or of its requests.")
        .Choices({"objects", "requests"}),
    Key("satellite.profile_size",
        KeyType::INTEGER,
        "1000",
        "A profile lists at most this many objects, the most requested.")
        .Range(1, 1e6),
    Key("satellite.profile_memory",
        KeyType::FRACTION,
        "90%",
        "The share of its weight in a profile that a request keeps from one period to the next."),
    Key("satellite.subscription_fee",
        KeyType::NUMBER,
        "1",
        "The charge for a period under subscription-based pricing, in any currency.")
        .Range(0),
    Key("satellite.equipment_fee",
        KeyType::NUMBER,
        "0",
        "The fixed charge for a period under usage-based pricing.")
        .Range(0),
    Key("satellite.price_per_gb",
        KeyType::NUMBER,
        "10",
        "The charge for each gigabyte received, wanted or not, under usage-based pricing.")
        .Range(0),
    Key("satellite.pcap",
        KeyType::BOOLEAN,
        "false",
        "Capture the broadcast as it is sent, and as the first surrogate receives it."),
};

const ScenarioCheck g_satelliteCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario.GetText("satellite.scheme") != "none" && CacheShareOf(scenario) == 0)
    {
        errors.Add(scenario,
                   "satellite.scheme",
                   "the surrogates need caches to keep what is broadcast; choose a pull "
                   "cdn.outsourcing or set cdn.cache_share");
    }
});

} // namespace

} // namespace ns3::cdn
