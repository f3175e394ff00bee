// SPDX-License-Identifier: GPL-2.0-only

// Savings are updated, never recomputed: a copy costs one pass over the object's clients and, for
// each client that it brings closer, one pass over the stores nearer than its old source.

#include "ns3/cdn-copy-savings.h"

#include <algorithm>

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
        state.clients.resize(entries.size());
        state.rates.resize(entries.size());
        state.nearest.resize(entries.size());
        for (size_t client = 0; client < entries.size(); ++client)
        {
            state.clients[client] = entries[client].store;
            state.rates[client] = entries[client].rate;
            state.nearest[client] = m_distances.ToOrigin(entries[client].store, object);
            state.noise += RELATIVE_NOISE * state.rates[client] * state.nearest[client];
            ShiftSavings(state, client, 0, state.nearest[client]);
        }
        state.fallback = state.nearest;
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
    double loss = 0;
    for (size_t client = 0; client < state.clients.size(); ++client)
    {
        // Only the nearest copy can be nearer than the fallback.
        const double distance = m_distances.ToHolder(state.clients[client], store);
        loss += state.rates[client] * std::max(0.0, state.fallback[client] - distance);
    }
    return loss;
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
        if (distance < state.fallback[client])
        {
            state.fallback[client] = std::max(distance, state.nearest[client]);
            if (distance < state.nearest[client])
            {
                ShiftSavings(state, client, state.nearest[client], distance);
                state.nearest[client] = distance;
            }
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
        if (m_distances.ToHolder(asker, store) > state.fallback[client])
        {
            continue;
        }
        double nearest = m_distances.ToOrigin(asker, object);
        double fallback = nearest;
        for (const StoreId holder : state.holders)
        {
            const double distance = m_distances.ToHolder(asker, holder);
            fallback = std::min(fallback, std::max(distance, nearest));
            nearest = std::min(nearest, distance);
        }
        if (nearest > state.nearest[client])
        {
            ShiftSavings(state, client, state.nearest[client], nearest);
        }
        state.nearest[client] = nearest;
        state.fallback[client] = fallback;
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
