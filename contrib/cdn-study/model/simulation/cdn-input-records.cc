// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-input-records.h"

#include "ns3/cdn-communities.h"
#include "ns3/cdn-content-input.h"
#include "ns3/cdn-database.h"
#include "ns3/cdn-inputs.h"
#include "ns3/cdn-network-plan.h"
#include "ns3/cdn-output-file.h"
#include "ns3/cdn-placement-file.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-recorder.h"
#include "ns3/cdn-site-analysis.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-world.h"

#include <algorithm>
#include <map>
#include <set>

namespace ns3::cdn
{

namespace
{

constexpr uint32_t MOST_LINKS_MAPPED = 7000;

std::set<LinkId>
LinksToMap(const Graph& graph, const Database& database)
{
    std::set<LinkId> links;
    const bool showsIdle = graph.LinkCount() <= MOST_LINKS_MAPPED && !IsOnGlobe(graph.Routers());
    for (LinkId link = 0; showsIdle && link < graph.LinkCount(); ++link)
    {
        links.insert(link);
    }
    for (const Value& row : database.Query("SELECT source, target FROM links WHERE packets > 0"))
    {
        const auto source = graph.FindRouter(row["source"].AsText());
        const auto target = graph.FindRouter(row["target"].AsText());
        if (const auto link = source && target ? graph.FindLink(*source, *target) : std::nullopt)
        {
            links.insert(*link);
        }
    }
    return links;
}

} // namespace

void
RecordInputNotes(const Inputs& inputs, Recorder& recorder)
{
    for (const auto* notes : {&inputs.network->notes, &inputs.content->notes, &inputs.task->notes})
    {
        for (const std::string& note : *notes)
        {
            constexpr std::string_view WARNING = "warning: ";
            const bool isWarning = StartsWith(note, WARNING);
            recorder.AddRow(
                isWarning ? "warnings" : "notes",
                Value::Record({{"message", note.substr(isWarning ? WARNING.size() : 0)}}));
        }
    }
}

void
RecordMap(const Inputs& inputs, const Database& database, Recorder& recorder)
{
    const NetworkPlan& plan = *inputs.network;
    std::map<RouterId, std::set<std::string>> roles{{plan.redirector, {"redirector"}}};
    for (const auto& [role, routers] : {std::pair("origin", &plan.origins),
                                        std::pair("surrogate", &plan.surrogates),
                                        std::pair("clients", &plan.clientGroups)})
    {
        for (const RouterId router : *routers)
        {
            roles[router].insert(role);
        }
    }
    for (const LinkId id : LinksToMap(plan.graph, database))
    {
        const Link& link = plan.graph.GetLink(id);
        roles.try_emplace(link.from);
        roles.try_emplace(link.to);
        recorder.AddRow("map_links",
                        Value::Record({{"source", plan.graph.GetRouter(link.from).name},
                                       {"target", plan.graph.GetRouter(link.to).name}}));
    }
    for (const auto& [id, held] : roles)
    {
        const Router& router = plan.graph.GetRouter(id);
        recorder.AddRow("map_routers",
                        Value::Record({{"router", router.name},
                                       {"x", router.position ? router.position->x : Value()},
                                       {"y", router.position ? router.position->y : Value()},
                                       {"roles", Join({held.begin(), held.end()}, " ")}}));
    }
}

void
RecordCommunities(const Inputs& inputs, const Communities& communities, Recorder& recorder)
{
    const Catalogue& catalogue = *inputs.content->catalogue;
    const std::vector<double>& ranks = inputs.task->problem.site->GetPageRanks();
    std::size_t number = 0;
    for (const auto& [pages, cohesion] : communities.communities)
    {
        uint64_t bytes = 0;
        for (const ObjectId page : pages)
        {
            bytes += catalogue.Size(page);
        }
        const auto top = std::max_element(pages.begin(), pages.end(), [&](ObjectId a, ObjectId b) {
            return ranks[a] < ranks[b];
        });
        recorder.AddRow("communities",
                        Value::Record({{"community", number++},
                                       {"pages", pages.size()},
                                       {"bytes", bytes},
                                       {"cohesion", cohesion},
                                       {"top_page", catalogue.Url(*top)}}));
    }
}

void
RecordCopies(const Inputs& inputs,
             const Placement& placement,
             const std::string& folder,
             Recorder& recorder)
{
    const PlacementProblem& problem = inputs.task->problem;
    for (std::size_t store = 0; store < placement.objects.size(); ++store)
    {
        for (const ObjectId object : placement.objects[store])
        {
            recorder.AddPlacement(problem.stores[store].name, problem.catalogue->Url(object));
        }
    }
    OutputFile file(folder + "/placement.csv", Overwrite::YES);
    WritePlacement(file.Stream(), problem, placement);
    file.Commit();
}

} // namespace ns3::cdn
