// SPDX-License-Identifier: GPL-2.0-only

// Pairs nearby stores where cooperation pays (Kangasharju, Roberts and Ross, 2002, section 6).
//
// Every store starts as under `popularity`. The test for a pair is the paper's equation 5 with the
// stores' real rates, sizes and distances, for every L. It takes one sort of the catalogue.

#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-ranked-fill.h"
#include "ns3/cdn-service-distances.h"
#include "ns3/cdn-strategy.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <optional>
#include <tuple>

namespace ns3::cdn
{

namespace
{

/// A store that fails with this many of its nearest free neighbours stays alone.
constexpr uint32_t PAIRING_ATTEMPTS = 3;

/// Two stores and the objects by their joint popularity. Both hold the objects before `common`; the
/// first holds all that it has room for from the top, and the second goes on from there.
class StorePair
{
  public:
    StorePair(const PlacementProblem& problem,
              const ServiceDistances& distances,
              StoreId first,
              StoreId second)
        : m_problem(problem),
          m_distances(distances),
          m_stores{first, second},
          m_rates{problem.demand.RatesAt(first), problem.demand.RatesAt(second)}
    {
        std::vector<double> joint = m_rates[0];
        for (ObjectId object = 0; object < joint.size(); ++object)
        {
            joint[object] += m_rates[1][object];
        }
        const uint64_t smallerCapacity = std::min(Capacity(0), Capacity(1));
        m_before.push_back({});
        for (const ObjectId object : RankByScore(joint))
        {
            if (problem.catalogue->Size(object) <= smallerCapacity)
            {
                Append(object);
            }
        }
        m_firstEnd = EndOfRun(0, Capacity(0));
    }

    /// If some L beats what the two stores hold now, gives them the contents of the best.
    bool CooperateIfItPays(Placement& placement) const
    {
        double bestSaving = (SavingAlone(placement, 0) + SavingAlone(placement, 1)) * (1 + 1e-9);
        std::optional<size_t> bestCommon;
        for (size_t common = std::min(m_firstEnd, EndOfRun(0, Capacity(1)) + 1); common-- > 0;)
        {
            if (const double saving = SavingTogether(common); saving > bestSaving)
            {
                bestSaving = saving;
                bestCommon = common;
            }
        }
        if (bestCommon)
        {
            const ObjectId* ranked = m_ranked.data();
            placement.objects[m_stores[0]].assign(ranked, ranked + m_firstEnd);
            std::vector<ObjectId>& second = placement.objects[m_stores[1]];
            second.assign(ranked, ranked + *bestCommon);
            second.insert(second.end(), ranked + m_firstEnd, ranked + SecondEnd(*bestCommon));
        }
        return bestCommon.has_value();
    }

  private:
    /// Sums over the objects before a rank: their bytes, and what it saves to hold them.
    struct Totals
    {
        uint64_t bytes;
        double inBoth;
        double inFirstOnly;
        double inSecondOnly;
    };

    uint64_t Capacity(size_t side) const
    {
        return m_problem.stores[m_stores[side]].capacity;
    }

    /// What one side's requests save when the object is at the holder's side.
    double Saving(size_t side, size_t holder, ObjectId object) const
    {
        return m_rates[side][object] *
               std::max(0.0,
                        m_distances.ToOrigin(m_stores[side], object) -
                            m_distances.ToHolder(m_stores[side], m_stores[holder]));
    }

    void Append(ObjectId object)
    {
        Totals totals = m_before.back();
        totals.bytes += m_problem.catalogue->Size(object);
        totals.inBoth += Saving(0, 0, object) + Saving(1, 1, object);
        totals.inFirstOnly += Saving(0, 0, object) + Saving(1, 0, object);
        totals.inSecondOnly += Saving(0, 1, object) + Saving(1, 1, object);
        m_before.push_back(totals);
        m_ranked.push_back(object);
    }

    /// The end of the longest run of objects, from a rank on, that fits.
    size_t EndOfRun(size_t begin, uint64_t room) const
    {
        const Totals* from = m_before.data() + begin;
        const Totals* beyond = std::partition_point(
            from,
            m_before.data() + m_before.size(),
            [&](const Totals& totals) { return totals.bytes - from->bytes <= room; });
        return static_cast<size_t>(beyond - m_before.data()) - 1;
    }

    size_t SecondEnd(size_t common) const
    {
        return EndOfRun(m_firstEnd, Capacity(1) - m_before[common].bytes);
    }

    double SavingTogether(size_t common) const
    {
        return m_before[common].inBoth +
               (m_before[m_firstEnd].inFirstOnly - m_before[common].inFirstOnly) +
               (m_before[SecondEnd(common)].inSecondOnly - m_before[m_firstEnd].inSecondOnly);
    }

    /// What one side's requests save with the contents that the two stores chose on their own.
    double SavingAlone(const Placement& placement, size_t side) const
    {
        std::vector<double> savings(m_problem.catalogue->Count());
        for (const size_t holder : {1 - side, side})
        {
            for (const ObjectId object : placement.objects[m_stores[holder]])
            {
                savings[object] = Saving(side, holder, object);
            }
        }
        return std::accumulate(savings.begin(), savings.end(), 0.0);
    }

    const PlacementProblem& m_problem;
    const ServiceDistances& m_distances;
    std::array<StoreId, 2> m_stores;
    std::array<std::vector<double>, 2> m_rates;
    std::vector<ObjectId> m_ranked;
    std::vector<Totals> m_before;
    size_t m_firstEnd{0};
};

/// The pairs of stores that can fetch from each other, nearest first.
std::vector<std::tuple<double, StoreId, StoreId>>
PairsByDistance(const ServiceDistances& distances, size_t storeCount)
{
    std::vector<std::tuple<double, StoreId, StoreId>> pairs;
    for (StoreId first = 0; first < storeCount; ++first)
    {
        for (StoreId second = first + 1; second < storeCount; ++second)
        {
            const double roundTrip =
                distances.ToHolder(first, second) + distances.ToHolder(second, first);
            if (std::isfinite(roundTrip))
            {
                pairs.emplace_back(roundTrip, first, second);
            }
        }
    }
    std::sort(pairs.begin(), pairs.end());
    return pairs;
}

} // namespace

class PeerPairsPlacement : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::cdn::PeerPairsPlacement")
                                      .SetParent<PlacementPolicy>()
                                      .SetGroupName("Cdn")
                                      .AddConstructor<PeerPairsPlacement>();
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        Placement placement = CreateStrategy<PlacementPolicy>("popularity")->Place(problem);
        const ServiceDistances distances(problem);
        std::vector<uint32_t> attemptsLeft(problem.stores.size(), PAIRING_ATTEMPTS);
        double pairCount = 0;
        for (const auto& [distance, first, second] :
             PairsByDistance(distances, problem.stores.size()))
        {
            if (attemptsLeft[first] > 0 && attemptsLeft[second] > 0)
            {
                const bool isPaired =
                    StorePair(problem, distances, first, second).CooperateIfItPays(placement);
                pairCount += isPaired ? 1 : 0;
                attemptsLeft[first] = isPaired ? 0 : attemptsLeft[first] - 1;
                attemptsLeft[second] = isPaired ? 0 : attemptsLeft[second] - 1;
            }
        }
        placement.figures.push_back({"pairs", pairCount});
        return placement;
    }
};

CDN_REGISTER_STRATEGY(
    PeerPairsPlacement,
    "peer-pairs",
    "As popularity, but two nearby surrogates share out objects where that pays.");

} // namespace ns3::cdn
