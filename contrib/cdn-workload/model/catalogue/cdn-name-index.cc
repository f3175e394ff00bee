// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-name-index.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

namespace
{

uint32_t
HashName(std::string_view name)
{
    return static_cast<uint32_t>(std::hash<std::string_view>{}(name));
}

} // namespace

uint32_t
NameIndex::Intern(std::string_view name)
{
    if (2 * m_names.size() >= m_slots.size())
    {
        Grow();
    }
    const uint32_t hash = HashName(name);
    Slot& slot = m_slots[Probe(name, hash)];
    if (slot.number == VACANT)
    {
        slot = {hash, Count()};
        m_names.emplace_back(name);
    }
    return slot.number;
}

std::optional<uint32_t>
NameIndex::Find(std::string_view name) const
{
    if (m_slots.empty())
    {
        return std::nullopt;
    }
    const uint32_t number = m_slots[Probe(name, HashName(name))].number;
    return number == VACANT ? std::nullopt : std::optional(number);
}

size_t
NameIndex::Probe(std::string_view name, uint32_t hash) const
{
    const size_t mask = m_slots.size() - 1;
    size_t at = hash & mask;
    while (m_slots[at].number != VACANT &&
           (m_slots[at].hash != hash || m_names[m_slots[at].number] != name))
    {
        at = (at + 1) & mask;
    }
    return at;
}

void
NameIndex::Grow()
{
    const size_t size = std::max<size_t>(16, 2 * m_slots.size());
    for (const Slot& slot : std::exchange(m_slots, std::vector<Slot>(size)))
    {
        if (slot.number != VACANT)
        {
            m_slots[Probe(m_names[slot.number], slot.hash)] = slot;
        }
    }
}

} // namespace ns3::cdn
