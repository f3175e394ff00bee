// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-placement-helper.h"

#include "ns3/cdn-client-demand.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-site-analysis.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-units.h"

namespace ns3::cdn
{

namespace
{

DistanceTable
DistancesBetween(const Directory& directory, Role from, Role to)
{
    DistanceTable table(directory.Count(from), directory.Count(to));
    for (uint32_t row = 0; row < table.Rows(); ++row)
    {
        for (uint32_t column = 0; column < table.Columns(); ++column)
        {
            table(row, column) = directory.Distance({from, row}, {to, column});
        }
    }
    return table;
}

} // namespace

PlacementHelper::PlacementHelper(const CdnHelper& cdn,
                                 const Workload& workload,
                                 const std::string& capacity,
                                 const std::shared_ptr<const SiteGraph>& site)
    : m_cdn(cdn)
{
    const Directory& directory = *cdn.GetDirectory();
    if (cdn.GetSurrogates().empty() || cdn.GetClients().size() < workload.GroupCount() ||
        cdn.GetOrigins().size() < directory.GetCatalogue().OriginCount())
    {
        throw InputError(
            "install the origins, the surrogates and a client for each group before placing");
    }
    m_problem.catalogue = directory.ShareCatalogue();
    m_problem.site = SiteAnalysis::Of(site);
    const uint64_t bytes = ParseSizeOrShare(capacity, m_problem.catalogue->TotalBytes());
    for (const auto& surrogate : cdn.GetSurrogates())
    {
        m_problem.stores.push_back({surrogate->GetHostId().Name(), bytes});
    }
    m_problem.storeDistance = DistancesBetween(directory, Role::SURROGATE, Role::SURROGATE);
    m_problem.originDistance = DistancesBetween(directory, Role::SURROGATE, Role::ORIGIN);
    const ClientLayout clients{cdn.GetRedirectionPolicy()->GetFirstStore(),
                               DistancesBetween(directory, Role::CLIENT, Role::SURROGATE),
                               DistancesBetween(directory, Role::CLIENT, Role::ORIGIN)};
    SetCountedDemand(m_problem, clients, *workload.Open());
    if (cdn.GetSurrogates().front()->GetCache())
    {
        m_problem.directDistance.reset(); // caches are of use even when nothing is placed
    }
}

PlacementHelper::PlacementHelper(const CdnHelper& cdn, PlacementProblem problem)
    : m_cdn(cdn),
      m_problem(std::move(problem))
{
}

PlacementProblem&
PlacementHelper::GetProblem()
{
    return m_problem;
}

void
PlacementHelper::Install(const std::string& policy)
{
    const auto solver = CreateStrategy<PlacementPolicy>(policy);
    solver->AssignStreams(m_stream);
    Install(Solve(*solver, m_problem));
}

void
PlacementHelper::Install(Placement placement)
{
    if (m_placement)
    {
        throw InputError("a placement is installed already");
    }
    CheckPlacement(m_problem, placement);
    Directory& directory = *m_cdn.GetDirectory();
    directory.SetPlacement(placement.objects);
    directory.SetMissRoute(placement.hierarchy ? MissRoute::HIERARCHY : m_problem.missRoute,
                           placement.hierarchy.value_or(m_problem.hierarchy));
    for (const auto& surrogate : m_cdn.GetSurrogates())
    {
        surrogate->Place(placement.objects[surrogate->GetHostId().index],
                         m_cdn.GetLoading() == CdnHelper::Loading::PRELOADED);
    }
    if (BypassesStores(m_problem, placement))
    {
        for (const auto& client : m_cdn.GetClients())
        {
            client->SetAttribute("Redirection", EnumValue(Client::DIRECT));
        }
    }
    m_placement = std::move(placement);
}

const Placement&
PlacementHelper::GetPlacement() const
{
    if (!m_placement)
    {
        throw InputError("no placement is installed yet");
    }
    return *m_placement;
}

double
PlacementHelper::GetCost() const
{
    return Cost(m_problem, GetPlacement());
}

double
PlacementHelper::GetReplicaFactor() const
{
    return ReplicaFactor(GetPlacement());
}

void
PlacementHelper::SetStream(int64_t stream)
{
    m_stream = stream;
}

} // namespace ns3::cdn
