// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DEMAND_H
#define CDN_DEMAND_H

#include "ns3/cdn-catalogue.h"

#include <cstdint>
#include <limits>
#include <memory>
#include <vector>

namespace ns3::cdn
{

/// An index into PlacementProblem::stores.
using StoreId = uint32_t;

/// Where a store is expected: no parent, or the object's origin.
constexpr StoreId NO_STORE = std::numeric_limits<StoreId>::max();

/// How often each store is asked for each object. A request counts at the first store it reaches.
/// Rates are in any one unit, such as requests per second or a plain count. Copies are cheap.
class Demand
{
  public:
    /// One weight per object, shared between the stores that have the same tastes.
    using Profile = std::shared_ptr<const std::vector<double>>;

    struct Entry
    {
        StoreId store;
        ObjectId object;
        double rate;
    };

    /// No stores and no objects.
    Demand();

    /// Rate(store, object) = storeRates[store] * popularity[object].
    static Demand Shared(std::vector<double> storeRates, std::vector<double> popularity);

    /// Rate(store, object) = storeRates[store] * (*profiles[store])[object]. The profile of a
    /// store whose rate is 0 may be null.
    static Demand PerStore(uint32_t objectCount,
                           std::vector<double> storeRates,
                           std::vector<Profile> profiles);

    /// Only the listed pairs are requested; entries for the same pair add up.
    static Demand Sparse(uint32_t storeCount, uint32_t objectCount, std::vector<Entry> entries);

    /// This demand with each object's rates multiplied by its factor.
    Demand Scaled(const std::vector<double>& factors) const;

    uint32_t StoreCount() const;
    uint32_t ObjectCount() const;

    double Rate(StoreId store, ObjectId object) const;
    double StoreRate(StoreId store) const;
    double ObjectRate(ObjectId object) const;
    const std::vector<double>& ObjectRates() const;
    double TotalRate() const;

    /// The rate of every object at one store.
    std::vector<double> RatesAt(StoreId store) const;

    /// Replaces `entries` with the object's positive rates, in order of store.
    void EntriesFor(ObjectId object, std::vector<Entry>& entries) const;

    /// How many pairs of store and object have a positive rate.
    uint64_t EntryCount() const;

  private:
    struct Data;
    explicit Demand(std::shared_ptr<const Data> data);

    std::shared_ptr<const Data> m_data;
};

} // namespace ns3::cdn

#endif // CDN_DEMAND_H
