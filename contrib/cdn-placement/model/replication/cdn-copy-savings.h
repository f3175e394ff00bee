// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COPY_SAVINGS_H
#define CDN_COPY_SAVINGS_H

#include "ns3/cdn-placement.h"
#include "ns3/cdn-service-distances.h"

#include <vector>

namespace ns3::cdn
{

/// A placement under construction that knows what each further copy would save: the sum, over the
/// requests of all stores, of rate times the distance no longer travelled.
class CopySavings
{
  public:
    /// Starts with empty stores. `demand` takes the place of the problem's own.
    CopySavings(const PlacementProblem& problem, const Demand& demand);

    bool Holds(StoreId store, ObjectId object) const
    {
        return m_isHeld[static_cast<size_t>(object) * m_freeBytes.size() + store];
    }

    uint64_t FreeBytes(StoreId store) const
    {
        return m_freeBytes[store];
    }

    /// What a new copy would save; exactly 0 where it would help nobody.
    double Saving(StoreId store, ObjectId object) const
    {
        const ObjectState& state = m_objects[object];
        return state.savings.empty() || state.savings[store] <= state.noise ? 0
                                                                            : state.savings[store];
    }

    /// What removing the store's copy would cost.
    double Loss(StoreId store, ObjectId object) const;

    /// The object must fit, and not be held there yet.
    void Add(StoreId store, ObjectId object);
    void Remove(StoreId store, ObjectId object);

    Placement GetPlacement() const;

  private:
    /// Where a client store gets an object from.
    struct Source
    {
        StoreId holder;  ///< NO_STORE for the origin; any of the nearest on ties
        double nearest;  ///< the distance to it
        double fallback; ///< the distance if that holder lost its copy

        void Consider(StoreId other, double distance);
    };

    struct ObjectState
    {
        // One item for each store that asks for the object.
        std::vector<StoreId> clients;
        std::vector<double> rates;
        std::vector<Source> sources;

        // One item for each store; empty if nobody asks for the object.
        std::vector<double> savings;
        std::vector<double> losses;

        double noise{0}; ///< savings and losses up to this are rounding errors
        std::vector<StoreId> holders;
    };

    void SetSource(ObjectState& state, size_t client, const Source& source);
    void ShiftSavings(ObjectState& state, size_t client, double from, double to);

    const PlacementProblem& m_problem;
    ServiceDistances m_distances;
    std::vector<ServiceDistances::Reach> m_reaches;
    std::vector<ObjectState> m_objects;
    std::vector<bool> m_isHeld;
    std::vector<uint64_t> m_freeBytes;
};

} // namespace ns3::cdn

#endif // CDN_COPY_SAVINGS_H
