// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-content-parts.h"

#include "ns3/cdn-surfer-workload.h"
#include "ns3/cdn-zipf-workload.h"

namespace ns3::cdn
{

namespace
{

const ScenarioKeys g_demandKeys{
    Key("workload.model",
        KeyType::TEXT,
        "auto",
        "Surfers who follow the site's links, or independent requests. auto takes surfers if the "
        "site has links and the catalogue gives no popularity.")
        .Choices({"auto", "surfer", "zipf"})
        .Replaces({"workload.file"}),
    Key("workload.requests",
        KeyType::INTEGER,
        "20000",
        "The number of requests, the warm-up included. A log is replayed whole unless this is set.")
        .Range(1, 1e15),
    Key("workload.rate", KeyType::NUMBER, "10", "The mean requests per second of all clients.")
        .Positive(),
    Key("workload.group_rates",
        KeyType::NUMBER,
        "",
        "The relative rate of each client group; equal by default.")
        .List()
        .Range(0)
        .Replaces({"workload.group_skew"}),
    Key("workload.group_skew",
        KeyType::NUMBER,
        "0",
        "Gives client group k, counted from 1, a rate in proportion to 1 / k^group_skew.")
        .Range(0, 10)
        .Replaces({"workload.group_rates"}),
    Key("workload.zipf",
        KeyType::NUMBER,
        "0.8",
        "The Zipf exponent of requests, or of surfers' first pages; 0 is uniform. Setting it "
        "overrides a catalogue's popularity.")
        .Range(0, 10),
    Key("workload.zipf_shift",
        KeyType::NUMBER,
        "0",
        "Mandelbrot's shift, which flattens the head: rank r gets 1 / (r + shift)^zipf.")
        .Range(0, 1e9),
    Key("workload.ranking",
        KeyType::TEXT,
        "auto",
        "Which objects get the top ranks: random ones, the first listed, or those with the most "
        "links to them. auto is random on a site graph and listed otherwise.")
        .Choices({"auto", "random", "listed", "links"}),
    Key("workload.overlap",
        KeyType::FRACTION,
        "",
        "Gives each client group its own objects in its own order, with this share of them common "
        "to all. By default all groups have the same tastes."),
    Key("workload.drift",
        KeyType::DURATION,
        "",
        "The mean time for which an object keeps its rank; by default for ever.")
        .Positive(),
    Key("workload.cycle_amplitude",
        KeyType::FRACTION,
        "0",
        "How far the rate swings above and below its mean in a daily cycle."),
    Key("workload.cycle_period", KeyType::DURATION, "1d", "The length of that cycle.").Positive(),
    Key("workload.follow",
        KeyType::FRACTION,
        "0.85",
        "The chance that a surfer follows a link from a page that has one.")
        .Range(0, 0.99),
    Key("workload.think_time",
        KeyType::DURATION,
        "2min",
        "The mean time between two of a surfer's requests.")
        .Range(0, 1e6),
};

const ScenarioCheck g_demandCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario.Has("workload.file"))
    {
        return;
    }
    const bool hasLinks = scenario.Has("site.file") || (!scenario.Has("site.catalogue") &&
                                                        scenario.GetText("site.model") == "rmat");
    for (const auto& [key, value] :
         {std::pair("workload.model", "surfer"), std::pair("workload.ranking", "links")})
    {
        if (!hasLinks && scenario.GetText(key) == value)
        {
            errors.Add(scenario,
                       key,
                       "this needs a site graph: set site.file, or site.model = \"rmat\"");
        }
    }
    if (scenario.Has("workload.group_rates") && scenario.IsSet("workload.group_skew"))
    {
        errors.Add(scenario, "workload.group_skew", "give this or workload.group_rates, not both");
    }
    if (scenario.Has("workload.overlap") && scenario.GetText("workload.ranking") == "links")
    {
        errors.Add(scenario,
                   "workload.ranking",
                   "with workload.overlap each group ranks at random");
    }
});

std::vector<double>
GroupWeightsOf(const Scenario& scenario, uint32_t groupCount)
{
    if (!scenario.Has("workload.group_rates"))
    {
        return ZipfProbabilities(groupCount, scenario.GetNumber("workload.group_skew"));
    }
    std::vector<double> weights = scenario.GetNumbers("workload.group_rates");
    if (weights.size() != groupCount)
    {
        scenario.Fail("workload.group_rates",
                      "there are " + std::to_string(weights.size()) + " rates for " +
                          std::to_string(groupCount) + " client groups");
    }
    return weights;
}

bool
UsesListedPopularity(const ContentDraft& draft)
{
    return !draft.catalogue->Popularity().empty() && !draft.scenario.IsSet("workload.zipf");
}

void
SetPopularity(DemandSettings& demand, ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    const std::string ranking = scenario.GetText("workload.ranking");
    demand.zipfExponent = scenario.GetNumber("workload.zipf");
    demand.zipfShift = scenario.GetNumber("workload.zipf_shift");
    demand.shuffleRanks = ranking == "random" || (ranking == "auto" && draft.content.site);
    if (UsesListedPopularity(draft))
    {
        demand.popularity = draft.catalogue->Popularity();
        draft.NoteUnused({"workload.zipf_shift", "workload.ranking"},
                         "on the catalogue's own popularity; set workload.zipf to replace it");
    }
    else if (ranking == "links")
    {
        demand.popularity =
            PopularityByInLinks(*draft.content.site, demand.zipfExponent, demand.zipfShift);
    }
    if (scenario.Has("workload.overlap"))
    {
        demand.overlap = scenario.GetNumber("workload.overlap");
    }
    if (scenario.Has("workload.drift"))
    {
        demand.driftTime = scenario.GetNumber("workload.drift");
    }
}

std::shared_ptr<const Workload>
MakeSyntheticWorkload(ContentDraft& draft, const DemandSettings& demand)
{
    const Scenario& scenario = draft.scenario;
    const std::string model = scenario.GetText("workload.model");
    if (model == "surfer" ||
        (model == "auto" && draft.content.site && !UsesListedPopularity(draft)))
    {
        const SurferSettings surfer{scenario.GetNumber("workload.follow"),
                                    scenario.GetNumber("workload.think_time")};
        return std::make_shared<SurferWorkload>(draft.content.site, demand, surfer);
    }
    draft.NoteUnused({"workload.follow", "workload.think_time"}, "on independent requests");
    return std::make_shared<ZipfWorkload>(draft.catalogue->Count(), demand);
}

} // namespace

void
AddSyntheticWorkload(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    DemandSettings demand;
    demand.groups = draft.groupCount;
    demand.requests = scenario.GetInteger("workload.requests");
    demand.rate = scenario.GetNumber("workload.rate");
    demand.groupWeights = GroupWeightsOf(scenario, draft.groupCount);
    demand.cycleAmplitude = scenario.GetNumber("workload.cycle_amplitude");
    demand.cyclePeriod = scenario.GetNumber("workload.cycle_period");
    SetPopularity(demand, draft);
    try
    {
        draft.content.workload = MakeSyntheticWorkload(draft, demand);
    }
    catch (const InputError& error)
    {
        throw InputError("[workload]: " + error.GetCause());
    }
}

void
NoteUnusedDemandModel(ContentDraft& draft, const std::string& reason)
{
    draft.NoteUnused({"workload.rate",
                      "workload.group_rates",
                      "workload.group_skew",
                      "workload.zipf",
                      "workload.zipf_shift",
                      "workload.ranking",
                      "workload.overlap",
                      "workload.drift",
                      "workload.cycle_amplitude",
                      "workload.cycle_period",
                      "workload.follow",
                      "workload.think_time"},
                     reason);
}

} // namespace ns3::cdn
