// SPDX-License-Identifier: GPL-2.0-only

// Savings are updated, never recomputed: a copy costs one pass over the object's clients and, for
// each client that it brings closer, one pass over the stores nearer than its old source.

#include "ns3/cdn-copy-savings.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

namespace
{

/// Far above what rounding can pile up in a sum of savings, and far below any real one.
constexpr double RELATIVE_NOISE = 1e-11;

} // namespace

CopySavings::CopySavings(const PlacementProblem& problem, const Demand& demand)
    : m_problem(problem),
      m_distances(problem),
      m_objects(demand.ObjectCount()),
      m_isHeld(m_objects.size() * problem.stores.size())
{
    for (StoreId store = 0; store < problem.stores.size(); ++store)
    {
        m_reaches.push_back(m_distances.ReachOf(store));
        m_freeBytes.push_back(problem.stores[store].capacity);
    }
    std::vector<Demand::Entry> entries;
    for (ObjectId object = 0; object < m_objects.size(); ++object)
    {
        ObjectState& state = m_objects[object];
        demand.EntriesFor(object, entries);
        state.savings.resize(entries.empty() ? 0 : problem.stores.size());
        state.losses.resize(state.savings.size());
        state.clients.resize(entries.size());
        state.rates.resize(entries.size());
        state.sources.resize(entries.size(), {NO_STORE, 0, 0});
        for (size_t client = 0; client < entries.size(); ++client)
        {
            const double distance = m_distances.ToOrigin(entries[client].store, object);
            state.clients[client] = entries[client].store;
            state.rates[client] = entries[client].rate;
            state.noise += RELATIVE_NOISE * entries[client].rate * distance;
            SetSource(state, client, {NO_STORE, distance, distance});
        }
    }
}

void
CopySavings::Source::Consider(StoreId other, double distance)
{
    fallback = std::min(fallback, std::max(distance, nearest));
    if (distance < nearest)
    {
        holder = other;
        nearest = distance;
    }
}

void
CopySavings::SetSource(ObjectState& state, size_t client, const Source& source)
{
    const Source old = std::exchange(state.sources[client], source);
    if (old.holder != NO_STORE)
    {
        state.losses[old.holder] -= state.rates[client] * (old.fallback - old.nearest);
    }
    if (source.holder != NO_STORE)
    {
        state.losses[source.holder] += state.rates[client] * (source.fallback - source.nearest);
    }
    if (source.nearest != old.nearest)
    {
        ShiftSavings(state, client, old.nearest, source.nearest);
    }
}

/// Accounts for a client whose nearest copy moves from one distance to another.
void
CopySavings::ShiftSavings(ObjectState& state, size_t client, double from, double to)
{
    const ServiceDistances::Reach& reach = m_reaches[state.clients[client]];
    const StoreId* store = reach.stores.data();
    double* savings = state.savings.data();
    for (const auto [distance, end] : reach.rings)
    {
        if (distance >= std::max(from, to))
        {
            return;
        }
        const double change =
            state.rates[client] * (std::max(to, distance) - std::max(from, distance));
        for (const StoreId* last = reach.stores.data() + end; store != last; ++store)
        {
            savings[*store] += change;
        }
    }
}

double
CopySavings::Loss(StoreId store, ObjectId object) const
{
    const ObjectState& state = m_objects[object];
    return state.losses.empty() || state.losses[store] <= state.noise ? 0 : state.losses[store];
}

void
CopySavings::Add(StoreId store, ObjectId object)
{
    ObjectState& state = m_objects[object];
    state.holders.push_back(store);
    m_isHeld[static_cast<size_t>(object) * m_freeBytes.size() + store] = true;
    m_freeBytes[store] -= m_problem.catalogue->Size(object);
    for (size_t client = 0; client < state.clients.size(); ++client)
    {
        const double distance = m_distances.ToHolder(state.clients[client], store);
        if (distance < state.sources[client].fallback)
        {
            Source source = state.sources[client];
            source.Consider(store, distance);
            SetSource(state, client, source);
        }
    }
}

void
CopySavings::Remove(StoreId store, ObjectId object)
{
    ObjectState& state = m_objects[object];
    state.holders.erase(std::find(state.holders.begin(), state.holders.end(), store));
    m_isHeld[static_cast<size_t>(object) * m_freeBytes.size() + store] = false;
    m_freeBytes[store] += m_problem.catalogue->Size(object);
    for (size_t client = 0; client < state.clients.size(); ++client)
    {
        const StoreId asker = state.clients[client];
        const Source old = state.sources[client];
        if (m_distances.ToHolder(asker, store) > old.fallback)
        {
            continue;
        }
        // Nothing has come nearer, so the search ends as soon as it has matched the old distances.
        const double toOrigin = m_distances.ToOrigin(asker, object);
        Source source{NO_STORE, toOrigin, toOrigin};
        if (old.holder != store && old.holder != NO_STORE)
        {
            source.Consider(old.holder, old.nearest);
        }
        for (size_t next = 0; next < state.holders.size() && source.fallback > old.fallback; ++next)
        {
            if (const StoreId holder = state.holders[next]; holder != old.holder)
            {
                source.Consider(holder, m_distances.ToHolder(asker, holder));
            }
        }
        SetSource(state, client, source);
    }
}

Placement
CopySavings::GetPlacement() const
{
    Placement placement(m_problem);
    for (ObjectId object = 0; object < m_objects.size(); ++object)
    {
        for (const StoreId store : m_objects[object].holders)
        {
            placement.objects[store].push_back(object);
        }
    }
    return placement;
}

} // namespace ns3::cdn
