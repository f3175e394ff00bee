// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-rmat.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_set>

// Web sites with planted communities, as in section 6.3 of Sidiropoulos et al., "Prefetching in
// Content Distribution Networks via Web Communities Identification and Outsourcing", 2007. Each
// community is one R-MAT graph (Chakrabarti, Zhan and Faloutsos, 2004), and noise links join them.
// It takes O(links x log(pages)) time.

namespace ns3::cdn
{

namespace
{

constexpr uint64_t MOST_RMAT_LINKS = 500000000;

/// Consecutive pages.
struct Block
{
    uint32_t first;
    uint32_t size;

    uint64_t PossibleLinks() const
    {
        return uint64_t{size} * (size - 1);
    }

    void KeepHalf(bool upper)
    {
        const uint32_t lowerSize = (size + 1) / 2;
        if (size > 1)
        {
            first += upper ? lowerSize : 0;
            size = upper ? size - lowerSize : lowerSize;
        }
    }
};

std::vector<Block>
SplitIntoBlocks(const RmatSettings& settings)
{
    std::vector<Block> blocks;
    uint32_t first = 0;
    for (uint32_t left = settings.communities; left > 0; --left)
    {
        blocks.push_back({first, (settings.pages - first) / left}); // the small ones come first
        first += blocks.back().size;
    }
    return blocks;
}

double
NoiseLinkCount(const RmatSettings& settings)
{
    const double count = std::round(settings.noise * static_cast<double>(settings.links));
    return settings.communities > 1 ? count : 0;
}

class RmatGenerator
{
  public:
    explicit RmatGenerator(const RmatSettings& settings)
        : m_settings(settings),
          m_blocks(SplitIntoBlocks(settings)),
          m_random(settings.stream)
    {
    }

    SiteGraph Generate()
    {
        uint64_t extraLinks = m_settings.links - (m_settings.pages - m_settings.communities);
        for (const Block& block : m_blocks)
        {
            // Small blocks may fill up, and leave more for the larger ones after them.
            const uint64_t share = extraLinks * block.size / (m_settings.pages - block.first);
            const uint64_t count = std::min(share, block.PossibleLinks() - (block.size - 1));
            extraLinks -= count;
            m_taken = {};
            Connect(block);
            AddLinks(count, [&] { return std::pair(block, block); });
        }
        m_taken = {};
        AddLinks(static_cast<uint64_t>(NoiseLinkCount(m_settings)),
                 [&] { return DrawTwoBlocks(); });
        return Shuffled();
    }

  private:
    PageLink DrawCell(Block from, Block to)
    {
        const auto [a, b, c] = m_settings.quadrants;
        while (from.size > 1 || to.size > 1)
        {
            const double draw = m_random.Uniform();
            const bool bottom = draw >= a + b;
            from.KeepHalf(bottom);
            to.KeepHalf(bottom ? draw >= a + b + c : draw >= a);
        }
        return {from.first, to.first};
    }

    ObjectId DrawUniformly(const Block& block)
    {
        return block.first + static_cast<ObjectId>(m_random.Index(block.size));
    }

    std::pair<Block, Block> DrawTwoBlocks()
    {
        const uint64_t from = m_random.Index(m_blocks.size());
        const uint64_t to = (from + 1 + m_random.Index(m_blocks.size() - 1)) % m_blocks.size();
        return {m_blocks[from], m_blocks[to]};
    }

    bool Add(const PageLink& link)
    {
        const bool added =
            link.from != link.to && m_taken.insert(uint64_t{link.from} << 32 | link.to).second;
        if (added)
        {
            m_links.push_back(link);
        }
        return added;
    }

    /// Plain R-MAT leaves many pages without a link, which no crawl would have found. So each page
    /// first gets a link from an earlier one.
    void Connect(const Block& block)
    {
        for (uint32_t earlier = 1; earlier < block.size; ++earlier)
        {
            Add(DrawCell({block.first, earlier}, {block.first + earlier, 1}));
        }
    }

    template <typename DrawBlocks>
    void AddLinks(uint64_t count, const DrawBlocks& drawBlocks)
    {
        // In a nearly full block R-MAT would take for ever to hit its least likely cells.
        constexpr uint64_t RMAT_TRIES = 30;
        for (uint64_t tries = 0; count > 0;)
        {
            const auto [from, to] = drawBlocks();
            if (Add(++tries <= RMAT_TRIES ? DrawCell(from, to)
                                          : PageLink{DrawUniformly(from), DrawUniformly(to)}))
            {
                --count;
                tries = 0;
            }
        }
    }

    SiteGraph Shuffled()
    {
        std::vector<ObjectId> renamed(m_settings.pages);
        std::iota(renamed.begin(), renamed.end(), 0);
        m_random.Shuffle(renamed);
        for (PageLink& link : m_links)
        {
            link = {renamed[link.from], renamed[link.to]};
        }
        PageLabels labels;
        labels.communities.resize(m_settings.pages);
        for (uint32_t community = 0; community < m_blocks.size(); ++community)
        {
            for (uint32_t member = 0; member < m_blocks[community].size; ++member)
            {
                labels.communities[renamed[m_blocks[community].first + member]] = community;
            }
        }
        return {m_settings.pages,
                std::move(m_links),
                SiteGraph::Direction::DIRECTED,
                std::move(labels)};
    }

    const RmatSettings& m_settings;
    std::vector<Block> m_blocks;
    Random m_random;
    std::vector<PageLink> m_links;
    std::unordered_set<uint64_t> m_taken;
};

} // namespace

void
CheckRmatSettings(const RmatSettings& settings)
{
    const auto [a, b, c] = settings.quadrants;
    if (std::min({a, b, c}) < 0 || a + b + c > 1 || settings.noise < 0)
    {
        throw InputError("R-MAT needs chances that sum to at most 1, and no negative noise");
    }
    if (settings.communities == 0 || settings.communities > settings.pages)
    {
        throw InputError("the number of communities must lie between 1 and the number of pages");
    }
    uint64_t room = 0;
    for (const Block& block : SplitIntoBlocks(settings))
    {
        room += block.PossibleLinks();
    }
    const uint64_t fewest = settings.pages - settings.communities;
    const uint64_t most = std::min(room, MOST_RMAT_LINKS);
    if (settings.links < fewest || settings.links > most)
    {
        throw InputError(std::to_string(settings.pages) + " pages in " +
                         std::to_string(settings.communities) + " communities take from " +
                         std::to_string(fewest) + " to " + std::to_string(most) + " links, not " +
                         std::to_string(settings.links));
    }
    const uint64_t noiseRoom = Block{0, settings.pages}.PossibleLinks() - room;
    if (NoiseLinkCount(settings) > static_cast<double>(std::min(noiseRoom, MOST_RMAT_LINKS)))
    {
        throw InputError("there is no room for so many noise links between the communities");
    }
}

SiteGraph
GenerateRmatSite(const RmatSettings& settings)
{
    CheckRmatSettings(settings);
    return RmatGenerator(settings).Generate();
}

} // namespace ns3::cdn
