// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLACEMENT_HELPER_H
#define CDN_PLACEMENT_HELPER_H

#include "ns3/cdn-helper.h"
#include "ns3/cdn-placement.h"

namespace ns3::cdn
{

class SiteGraph;

/// Builds the placement problem of an installed CDN, solves it, and loads the answer into the
/// surrogates. Use it after the applications and caches are installed, and before CdnHelper::Play.
class PlacementHelper
{
  public:
    /// Counts the demand from the workload's requests. `capacity` is each surrogate's room for
    /// placed objects, such as "20%" or "2GB". The C3i and PageRank policies need the site graph.
    PlacementHelper(const CdnHelper& cdn,
                    const Workload& workload,
                    const std::string& capacity,
                    const std::shared_ptr<const SiteGraph>& site = nullptr);
    /// For a problem built elsewhere, whose stores are the CDN's surrogates in order.
    PlacementHelper(const CdnHelper& cdn, PlacementProblem problem);

    /// To change before Install: the miss route, a hierarchy, a budget, single capacities.
    PlacementProblem& GetProblem();

    /// Runs a policy, such as "c3i-pr" or "marginal", and loads its placement.
    void Install(const std::string& policy);
    /// Loads a placement, once. Without a CDN (see BypassesStores) clients go to the origins.
    void Install(Placement placement);

    /// These describe the installed placement.
    const Placement& GetPlacement() const;
    double GetCost() const;
    double GetReplicaFactor() const;

    /// The first of the streams that a policy draws from; streams::PLACEMENT by default.
    void SetStream(int64_t stream);

  private:
    const CdnHelper& m_cdn;
    PlacementProblem m_problem;
    std::optional<Placement> m_placement;
    int64_t m_stream = streams::PLACEMENT;
};

} // namespace ns3::cdn

#endif // CDN_PLACEMENT_HELPER_H
