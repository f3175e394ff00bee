// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-candidate-index.h"

#include <algorithm>

namespace ns3::cdn
{
namespace
{

constexpr size_t RANKS_PER_BLOCK = 16;

} // namespace

CandidateIndex::CandidateIndex(const std::vector<uint64_t>& sizes,
                               std::vector<double> gains,
                               std::vector<double> loads)
    : m_sizes(&sizes),
      m_gains(std::move(gains)),
      m_loads(std::move(loads))
{
    while (m_blockCount * RANKS_PER_BLOCK < m_gains.size())
    {
        m_blockCount *= 2;
    }
    m_matches.resize(2 * m_blockCount);
    for (size_t match = m_matches.size() - 1; match > 0; --match)
    {
        m_matches[match] = match >= m_blockCount
                               ? SumBlock(match - m_blockCount)
                               : Combine(m_matches[2 * match], m_matches[2 * match + 1]);
    }
}

CandidateIndex::Summary
CandidateIndex::Combine(const Summary& left, const Summary& right)
{
    if (left.gain <= 0 || right.gain <= 0)
    {
        return right.gain <= 0 ? left : right;
    }
    return {std::max(left.gain, right.gain),
            std::min(left.load, right.load),
            std::min(left.size, right.size)};
}

CandidateIndex::Summary
CandidateIndex::Entry(size_t rank) const
{
    return {m_gains[rank], m_loads.empty() ? 0 : m_loads[rank], (*m_sizes)[rank]};
}

CandidateIndex::Summary
CandidateIndex::SumBlock(size_t block) const
{
    Summary summary;
    const size_t end = std::min(m_gains.size(), (block + 1) * RANKS_PER_BLOCK);
    for (size_t rank = block * RANKS_PER_BLOCK; rank < end; ++rank)
    {
        summary = Combine(summary, Entry(rank));
    }
    return summary;
}

void
CandidateIndex::Set(uint32_t rank, double gain, double load)
{
    m_gains[rank] = gain;
    if (!m_loads.empty())
    {
        m_loads[rank] = load;
    }
    Summary summary = SumBlock(rank / RANKS_PER_BLOCK);
    for (size_t match = m_blockCount + rank / RANKS_PER_BLOCK; match > 0; match /= 2)
    {
        Summary& kept = m_matches[match];
        if (kept.gain == summary.gain && kept.load == summary.load && kept.size == summary.size)
        {
            break;
        }
        kept = summary;
        summary = Combine(summary, m_matches[match ^ 1U]);
    }
}

bool
CandidateIndex::MayBeat(const Summary& summary, size_t firstRank, Room room, const Candidate& best)
{
    return (summary.gain > best.gain || (summary.gain == best.gain && firstRank < best.rank)) &&
           summary.size <= room.size && summary.load <= room.load;
}

void
CandidateIndex::Search(size_t match, size_t firstRank, size_t width, Room room, Candidate& best)
    const
{
    if (!MayBeat(m_matches[match], firstRank, room, best))
    {
        return;
    }
    if (match >= m_blockCount)
    {
        for (size_t rank = firstRank; rank < std::min(m_gains.size(), firstRank + width); ++rank)
        {
            if (MayBeat(Entry(rank), rank, room, best))
            {
                best = {m_gains[rank], static_cast<uint32_t>(rank)};
            }
        }
        return;
    }
    const size_t half = width / 2;
    const size_t stronger = m_matches[2 * match + 1].gain > m_matches[2 * match].gain ? 1 : 0;
    for (const size_t side : {stronger, 1 - stronger})
    {
        Search(2 * match + side, firstRank + side * half, half, room, best);
    }
}

CandidateIndex::Candidate
CandidateIndex::Best(Room room, double gainToBeat) const
{
    Candidate best{gainToBeat, 0};
    Search(1, 0, m_blockCount * RANKS_PER_BLOCK, room, best);
    return best;
}

} // namespace ns3::cdn
