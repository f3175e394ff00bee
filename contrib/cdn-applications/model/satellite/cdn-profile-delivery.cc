// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-profile-delivery.h"

#include <algorithm>

namespace ns3::cdn
{

Reception::Reception(const AlcSymbol& any)
    : m_any(any),
      m_decoder(any.layout)
{
}

bool
Reception::Includes(const AlcSymbol& symbol) const
{
    return symbol.session == m_any.session && symbol.object == m_any.object &&
           symbol.version == m_any.version && symbol.layout == m_any.layout;
}

bool
Reception::Add(const AlcSymbol& symbol)
{
    const bool wasComplete = m_decoder.IsComplete();
    m_decoder.Add(symbol.block, symbol.symbol);
    return !wasComplete && m_decoder.IsComplete();
}

std::vector<BlockRepair>
Reception::ListLostBlocks() const
{
    std::vector<BlockRepair> lost;
    for (uint32_t block = 0; block < m_any.layout.CountBlocks(); ++block)
    {
        if (const uint16_t missing = m_decoder.CountMissing(block); missing > 0)
        {
            lost.push_back({m_any.object, block, missing});
        }
    }
    return lost;
}

ProfileDelivery::ProfileDelivery(const std::vector<Interest>& profile)
{
    for (const Interest& interest : profile)
    {
        m_wishes.emplace(interest.object, Wish{interest.weight});
    }
}

ProfileDelivery::Arrival
ProfileDelivery::Receive(const AlcSymbol& symbol)
{
    const auto found = m_wishes.find(symbol.object);
    if (found == m_wishes.end())
    {
        return Arrival::UNWANTED;
    }
    Wish& wish = found->second;
    if (!wish.reception)
    {
        wish.reception.emplace(symbol);
    }
    if (!wish.reception->Includes(symbol))
    {
        return Arrival::CONFLICTING;
    }
    if (!wish.reception->Add(symbol))
    {
        return Arrival::WANTED;
    }
    wish.isDelivered = true;
    return Arrival::COMPLETING;
}

bool
ProfileDelivery::AcceptPromise(const Manifest& manifest)
{
    const auto isForeign = [this](const Manifest::Entry& entry) {
        return m_wishes.count(entry.object) == 0;
    };
    if (std::any_of(manifest.entries.begin(), manifest.entries.end(), isForeign))
    {
        return false;
    }
    for (const Manifest::Entry& entry : manifest.entries)
    {
        m_wishes.at(entry.object).isPromised = true;
    }
    m_hasPromise = true;
    return true;
}

std::vector<BlockRepair>
ProfileDelivery::ListLostBlocks(const AlcSymbol& any) const
{
    const std::optional<Reception>& reception = m_wishes.at(any.object).reception;
    return reception && reception->Includes(any) ? reception->ListLostBlocks()
                                                 : Reception(any).ListLostBlocks();
}

void
ProfileDelivery::MarkDelivered(ObjectId object)
{
    m_wishes.at(object).isDelivered = true;
}

void
ProfileDelivery::Summarise(SubscriberReport& report) const
{
    report.profileObjects = m_wishes.size();
    if (m_wishes.empty())
    {
        return;
    }
    double total = 0;
    double promised = 0;
    double delivered = 0;
    for (const auto& [object, wish] : m_wishes)
    {
        const auto weight = static_cast<double>(wish.weight);
        total += weight;
        promised += wish.isPromised ? weight : 0;
        delivered += wish.isDelivered ? weight : 0;
    }
    report.promisedCoverage = m_hasPromise ? std::optional(promised / total) : std::nullopt;
    report.deliveredCoverage = delivered / total;
}

} // namespace ns3::cdn
