// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-client-locator.h"
#include "cdn-content-parts.h"
#include "cdn-shared-keys.h"

#include "ns3/cdn-drifting-site.h"
#include "ns3/cdn-site-analysis.h"
#include "ns3/cdn-surfer-workload.h"
#include "ns3/cdn-zipf-workload.h"

#include <map>

namespace ns3::cdn
{

const TypedKey<Choice> WORKLOAD_MODEL =
    TextKey("workload.model",
            "auto",
            "Surfers who follow the site's links, independent requests, or viewers of [video]. "
            "auto takes viewers if video.manifest or video.ladder is set, and surfers if the site "
            "has links and the catalogue gives no popularity.")
        .Choices({"auto", "surfer", "zipf", "video"})
        .Replaces({"workload.file"});
const TypedKey<uint64_t> WORKLOAD_REQUESTS =
    CountKey("workload.requests",
             "20000",
             "The number of requests, or of viewings of video, the warm-up included. A log is "
             "replayed whole unless this is set.")
        .Range(1, 1e15);

namespace
{

const auto WORKLOAD_RATE =
    NumberKey("workload.rate", "10", "The mean requests per second of all clients.").Positive();
const auto WORKLOAD_GROUP_RATES = NumberKey("workload.group_rates",
                                            "The relative rate of each client group; by default "
                                            "equal or, on the globe, its population.")
                                      .List()
                                      .Range(0)
                                      .Replaces({"workload.group_skew"});
const auto WORKLOAD_GROUP_SKEW =
    NumberKey("workload.group_skew",
              "0",
              "Gives client group k, counted from 1, a rate in proportion to 1 / k^group_skew.")
        .Range(0, 10)
        .Replaces({"workload.group_rates"});
const auto WORKLOAD_ZIPF =
    NumberKey("workload.zipf",
              "0.8",
              "The Zipf exponent of requests, or of surfers' first pages; 0 is uniform. Setting it "
              "overrides a catalogue's popularity.")
        .Range(0, 10);
const auto WORKLOAD_ZIPF_SHIFT =
    NumberKey("workload.zipf_shift",
              "0",
              "Mandelbrot's shift, which flattens the head: rank r gets 1 / (r + shift)^zipf.")
        .Range(0, 1e9);
const auto WORKLOAD_RANKING =
    TextKey(
        "workload.ranking",
        "auto",
        "Which objects get the top ranks: random ones, the first listed, or those with the most "
        "links to them. auto is random on a site graph and listed otherwise.")
        .Choices({"auto", "random", "listed", "links"});
const auto WORKLOAD_OVERLAP = FractionKey(
    "workload.overlap",
    "Gives each client group its own objects in its own order, with this share of them common "
    "to all. By default all groups have the same tastes.");
const auto WORKLOAD_HOME_COMMUNITY = FractionKey(
    "workload.home_community",
    "0",
    "The share of a client group's sessions that start in its own community. The groups take the "
    "site's planted or labelled communities in turn, or else those that C3i finds.");
const auto WORKLOAD_DRIFT =
    DurationKey("workload.drift",
                "The mean time for which an object keeps its rank; by default for ever.")
        .Positive();
const auto WORKLOAD_SITE_DRIFT =
    DurationKey("workload.site_drift",
                "The mean time for which a page keeps its place in the site, before it swaps its "
                "links and its requests with another; by default for ever.")
        .Positive();
const auto WORKLOAD_CYCLE_AMPLITUDE =
    FractionKey("workload.cycle_amplitude",
                "0",
                "How far the rate swings above and below its mean in a daily cycle.");
const auto WORKLOAD_CYCLE_PERIOD =
    DurationKey("workload.cycle_period", "1d", "The length of that cycle.").Positive();
const auto WORKLOAD_FOLLOW =
    FractionKey("workload.follow",
                "0.85",
                "The chance that a surfer follows a link from a page that has one.")
        .Range(0, 0.99);
const auto WORKLOAD_THINK_TIME =
    DurationKey("workload.think_time", "2min", "The mean time between two of a surfer's requests.")
        .Range(0, 1e6);

const ScenarioCheck g_demandCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario.Has(WORKLOAD_FILE))
    {
        return;
    }
    const bool hasLinks = scenario.Has(SITE_FILE) ||
                          (!scenario.Has(SITE_CATALOGUE) && scenario[SITE_MODEL] == "rmat");
    const auto needsLinks = [&](const std::string& key, bool isAsked) {
        if (isAsked && !hasLinks)
        {
            errors.Add(scenario,
                       key,
                       "this needs a site graph: set site.file, or site.model = \"rmat\"");
        }
    };
    needsLinks(WORKLOAD_MODEL, scenario[WORKLOAD_MODEL] == "surfer");
    needsLinks(WORKLOAD_RANKING, scenario[WORKLOAD_RANKING] == "links");
    needsLinks(WORKLOAD_HOME_COMMUNITY, scenario[WORKLOAD_HOME_COMMUNITY] > 0);
    if (!hasLinks && scenario.Has(WORKLOAD_SITE_DRIFT))
    {
        errors.Add(scenario,
                   WORKLOAD_SITE_DRIFT,
                   "this needs a site graph; workload.drift needs none");
    }
    if (scenario.Has(WORKLOAD_GROUP_RATES) && scenario.IsSet(WORKLOAD_GROUP_SKEW))
    {
        errors.Add(scenario, WORKLOAD_GROUP_SKEW, "give this or workload.group_rates, not both");
    }
    if (scenario.Has(WORKLOAD_OVERLAP) && scenario[WORKLOAD_RANKING] == "links")
    {
        errors.Add(scenario, WORKLOAD_RANKING, "with workload.overlap each group ranks at random");
    }
});

std::vector<double>
GroupWeightsOf(const ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    const uint32_t groupCount = draft.groupCount;
    if (!scenario.Has(WORKLOAD_GROUP_RATES))
    {
        if (!draft.clientPlaces.empty() && !scenario.IsSet(WORKLOAD_GROUP_SKEW))
        {
            return PeopleOfGroups(draft.clientPlaces);
        }
        return ZipfProbabilities(groupCount, scenario[WORKLOAD_GROUP_SKEW]);
    }
    std::vector<double> weights = scenario[WORKLOAD_GROUP_RATES];
    if (weights.size() != groupCount)
    {
        scenario.Fail(WORKLOAD_GROUP_RATES,
                      "there are " + std::to_string(weights.size()) + " rates for " +
                          std::to_string(groupCount) + " client groups");
    }
    return weights;
}

bool
UsesListedPopularity(const ContentDraft& draft)
{
    return !draft.catalogue->Popularity().empty() && !draft.scenario.IsSet(WORKLOAD_ZIPF);
}

void
SetPopularity(DemandSettings& demand, ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    const Choice ranking = scenario[WORKLOAD_RANKING];
    demand.zipfExponent = scenario[WORKLOAD_ZIPF];
    demand.zipfShift = scenario[WORKLOAD_ZIPF_SHIFT];
    demand.shuffleRanks = ranking == "random" || (ranking == "auto" && draft.content.site);
    if (UsesListedPopularity(draft))
    {
        demand.popularity = draft.catalogue->Popularity();
        draft.NoteUnused({WORKLOAD_ZIPF_SHIFT, WORKLOAD_RANKING},
                         "on the catalogue's own popularity; set workload.zipf to replace it");
    }
    else if (ranking == "links")
    {
        demand.popularity =
            PopularityByInLinks(*draft.content.site, demand.zipfExponent, demand.zipfShift);
    }
    demand.overlap = scenario[WORKLOAD_OVERLAP];
    demand.driftTime = scenario[WORKLOAD_DRIFT];
}

std::vector<std::vector<ObjectId>>
HomeCommunitiesOf(ContentDraft& draft)
{
    const std::vector<uint32_t>& labels = draft.content.site->KnownCommunities();
    std::map<uint32_t, std::vector<ObjectId>> labelled;
    for (ObjectId page = 0; page < labels.size(); ++page)
    {
        labelled[labels[page]].push_back(page);
    }
    std::vector<std::vector<ObjectId>> homes;
    homes.reserve(labelled.size());
    for (auto& [label, pages] : labelled)
    {
        homes.push_back(std::move(pages));
    }
    if (homes.empty())
    {
        const auto analysis = SiteAnalysis::Of(draft.content.site);
        for (const Community& community : analysis->GetCommunities().communities)
        {
            homes.push_back(community.pages);
        }
        draft.content.notes.emplace_back("the site names no communities, so the groups are at home "
                                         "in those that C3i finds, which favours its policies");
    }
    return homes;
}

std::shared_ptr<const Workload>
MakeSyntheticWorkload(ContentDraft& draft, const DemandSettings& demand)
{
    const Scenario& scenario = draft.scenario;
    const Choice model = scenario[WORKLOAD_MODEL];
    if (model == "surfer" ||
        (model == "auto" && draft.content.site && !UsesListedPopularity(draft)))
    {
        const SurferSettings surfer{scenario[WORKLOAD_FOLLOW], scenario[WORKLOAD_THINK_TIME]};
        return std::make_shared<SurferWorkload>(draft.content.site, demand, surfer);
    }
    draft.NoteUnused({WORKLOAD_FOLLOW, WORKLOAD_THINK_TIME}, "on independent requests");
    return std::make_shared<ZipfWorkload>(draft.catalogue->Count(), demand);
}

} // namespace

void
AddSyntheticWorkload(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    DemandSettings demand;
    demand.groups = draft.groupCount;
    demand.requests = scenario[WORKLOAD_REQUESTS];
    demand.rate = scenario[WORKLOAD_RATE];
    demand.groupWeights = GroupWeightsOf(draft);
    demand.cycleAmplitude = scenario[WORKLOAD_CYCLE_AMPLITUDE];
    demand.cyclePeriod = scenario[WORKLOAD_CYCLE_PERIOD];
    SetPopularity(demand, draft);
    demand.homeShare = scenario[WORKLOAD_HOME_COMMUNITY];
    if (demand.homeShare > 0)
    {
        demand.homes = HomeCommunitiesOf(draft);
    }
    try
    {
        draft.content.workload = MakeSyntheticWorkload(draft, demand);
    }
    catch (const InputError& error)
    {
        throw InputError("[workload]: " + error.GetCause());
    }
    if (const std::optional<double> drift = scenario[WORKLOAD_SITE_DRIFT])
    {
        Content& content = draft.content;
        content.driftingSite = BlamingKey(scenario, WORKLOAD_SITE_DRIFT, [&] {
            return std::make_shared<const DriftingSite>(content.site, content.workload, *drift);
        });
        content.workload = content.driftingSite;
    }
}

void
NoteUnusedDemandModel(ContentDraft& draft, const std::string& reason)
{
    draft.NoteUnused(KeysBetween(WORKLOAD_RATE, WORKLOAD_THINK_TIME), reason);
}

} // namespace ns3::cdn
