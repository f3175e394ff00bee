// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-demand.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <tuple>

namespace ns3::cdn
{

namespace
{

void
CheckDemandRate(double rate)
{
    if (!std::isfinite(rate) || rate < 0)
    {
        throw InputError("a request rate is negative or not finite");
    }
}

bool
IsEarlierEntry(const Demand::Entry& left, const Demand::Entry& right)
{
    return std::tie(left.object, left.store) < std::tie(right.object, right.store);
}

} // namespace

/// Holds either a scaled profile per store or a list of entries.
struct Demand::Data
{
    bool IsSparse() const
    {
        return !firstEntry.empty();
    }

    std::vector<double> scales;
    std::vector<Profile> profiles;

    std::vector<Entry> entries;     ///< by object, then by store
    std::vector<size_t> firstEntry; ///< per object, and one past the end

    std::vector<double> storeRates;
    std::vector<double> objectRates;
    double totalRate{0};
    uint64_t entryCount{0};
};

Demand::Demand()
    : m_data(std::make_shared<Data>())
{
}

Demand::Demand(std::shared_ptr<const Data> data)
    : m_data(std::move(data))
{
}

Demand
Demand::Shared(std::vector<double> storeRates, std::vector<double> popularity)
{
    const auto objectCount = static_cast<uint32_t>(popularity.size());
    std::vector<Profile> profiles(
        storeRates.size(),
        std::make_shared<const std::vector<double>>(std::move(popularity)));
    return PerStore(objectCount, std::move(storeRates), std::move(profiles));
}

Demand
Demand::PerStore(uint32_t objectCount,
                 std::vector<double> storeRates,
                 std::vector<Profile> profiles)
{
    if (profiles.size() != storeRates.size())
    {
        throw InputError("the demand needs one rate and one profile per store");
    }
    auto data = std::make_shared<Data>();
    data->storeRates.assign(storeRates.size(), 0);
    data->objectRates.assign(objectCount, 0);

    // Each profile is walked once, at the first store that uses it, so sums keep a fixed order.
    std::map<const void*, std::vector<StoreId>> sharers;
    for (StoreId store = 0; store < storeRates.size(); ++store)
    {
        CheckDemandRate(storeRates[store]);
        if (storeRates[store] > 0)
        {
            if (!profiles[store] || profiles[store]->size() != objectCount)
            {
                throw InputError("a popularity profile needs one weight per object");
            }
            sharers[profiles[store].get()].push_back(store);
        }
    }
    for (StoreId first = 0; first < storeRates.size(); ++first)
    {
        if (storeRates[first] == 0 || sharers[profiles[first].get()].front() != first)
        {
            continue;
        }
        const std::vector<StoreId>& stores = sharers[profiles[first].get()];
        const std::vector<double>& weights = *profiles[first];
        const double totalWeight = std::accumulate(weights.begin(), weights.end(), 0.0);
        double totalScale = 0;
        for (const StoreId store : stores)
        {
            totalScale += storeRates[store];
            data->storeRates[store] = storeRates[store] * totalWeight;
        }
        for (ObjectId object = 0; object < objectCount; ++object)
        {
            CheckDemandRate(weights[object]);
            data->objectRates[object] += totalScale * weights[object];
            data->entryCount += weights[object] > 0 ? stores.size() : 0;
        }
        data->totalRate += totalScale * totalWeight;
    }
    data->scales = std::move(storeRates);
    data->profiles = std::move(profiles);
    return Demand(std::move(data));
}

Demand
Demand::Sparse(uint32_t storeCount, uint32_t objectCount, std::vector<Entry> entries)
{
    auto data = std::make_shared<Data>();
    data->storeRates.assign(storeCount, 0);
    data->objectRates.assign(objectCount, 0);
    data->firstEntry.assign(static_cast<size_t>(objectCount) + 1, 0);
    std::stable_sort(entries.begin(), entries.end(), IsEarlierEntry);
    for (const Entry& entry : entries)
    {
        CheckDemandRate(entry.rate);
        if (entry.store >= storeCount || entry.object >= objectCount)
        {
            throw InputError("the demand names a store or an object that does not exist");
        }
        data->storeRates[entry.store] += entry.rate;
        data->objectRates[entry.object] += entry.rate;
        data->totalRate += entry.rate;
        if (!data->entries.empty() && !IsEarlierEntry(data->entries.back(), entry))
        {
            data->entries.back().rate += entry.rate;
        }
        else if (entry.rate > 0)
        {
            data->entries.push_back(entry);
            ++data->firstEntry[entry.object + 1];
        }
    }
    std::partial_sum(data->firstEntry.begin(), data->firstEntry.end(), data->firstEntry.begin());
    data->entryCount = data->entries.size();
    return Demand(std::move(data));
}

Demand
Demand::Scaled(const std::vector<double>& factors) const
{
    if (m_data->IsSparse())
    {
        std::vector<Entry> entries = m_data->entries;
        for (Entry& entry : entries)
        {
            entry.rate *= factors.at(entry.object);
        }
        return Sparse(StoreCount(), ObjectCount(), std::move(entries));
    }
    std::map<Profile, Profile> scaled{{nullptr, nullptr}};
    std::vector<Profile> profiles;
    for (const Profile& profile : m_data->profiles)
    {
        if (scaled.count(profile) == 0)
        {
            std::vector<double> weights = *profile;
            for (ObjectId object = 0; object < weights.size(); ++object)
            {
                weights[object] *= factors.at(object);
            }
            scaled[profile] = std::make_shared<const std::vector<double>>(std::move(weights));
        }
        profiles.push_back(scaled[profile]);
    }
    return PerStore(ObjectCount(), m_data->scales, std::move(profiles));
}

uint32_t
Demand::StoreCount() const
{
    return static_cast<uint32_t>(m_data->storeRates.size());
}

uint32_t
Demand::ObjectCount() const
{
    return static_cast<uint32_t>(m_data->objectRates.size());
}

double
Demand::Rate(StoreId store, ObjectId object) const
{
    if (!m_data->IsSparse())
    {
        const double scale = m_data->scales[store];
        return scale > 0 ? scale * (*m_data->profiles[store])[object] : 0;
    }
    const Entry* first = m_data->entries.data() + m_data->firstEntry[object];
    const Entry* last = m_data->entries.data() + m_data->firstEntry[object + 1];
    const Entry* found = std::lower_bound(first, last, Entry{store, object, 0}, IsEarlierEntry);
    return found != last && found->store == store ? found->rate : 0;
}

double
Demand::StoreRate(StoreId store) const
{
    return m_data->storeRates[store];
}

double
Demand::ObjectRate(ObjectId object) const
{
    return m_data->objectRates[object];
}

const std::vector<double>&
Demand::ObjectRates() const
{
    return m_data->objectRates;
}

double
Demand::TotalRate() const
{
    return m_data->totalRate;
}

std::vector<double>
Demand::RatesAt(StoreId store) const
{
    std::vector<double> rates(ObjectCount());
    for (ObjectId object = 0; object < rates.size(); ++object)
    {
        rates[object] = Rate(store, object);
    }
    return rates;
}

void
Demand::EntriesFor(ObjectId object, std::vector<Entry>& entries) const
{
    if (m_data->IsSparse())
    {
        entries.assign(m_data->entries.data() + m_data->firstEntry[object],
                       m_data->entries.data() + m_data->firstEntry[object + 1]);
        return;
    }
    entries.clear();
    for (StoreId store = 0; store < m_data->scales.size(); ++store)
    {
        if (const double rate = Rate(store, object); rate > 0)
        {
            entries.push_back({store, object, rate});
        }
    }
}

uint64_t
Demand::EntryCount() const
{
    return m_data->entryCount;
}

} // namespace ns3::cdn
