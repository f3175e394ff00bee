// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DIGEST_INDEX_H
#define CDN_DIGEST_INDEX_H

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <string_view>
#include <utility>
#include <vector>

namespace ns3::cdn
{

/// Numbers distinct names from 0, as NameIndex does, but knows each only by 96 bits of hash. A
/// look-up then touches one place in memory, which can be fetched ahead; waiting for memory is most
/// of what reading a log costs.
class DigestIndex
{
  public:
    struct Digest
    {
        uint64_t hash;
        uint32_t check;
    };

    /// Also starts to fetch the digest's slot.
    Digest Prepare(std::string_view name) const
    {
        uint64_t first = Fold(name.size() + 1, 0xd6e8feb86659fd93);
        uint64_t second = ~first;
        const auto mix = [&](uint64_t word) {
            first = Fold(first ^ word, 0x9e3779b97f4a7c15);
            second = Fold(second + word, 0xbf58476d1ce4e5b9);
        };
        uint64_t word = 0;
        if (name.size() < sizeof word)
        {
            for (const char c : name)
            {
                word = word << 8 | static_cast<unsigned char>(c);
            }
        }
        // The last word overlaps the one before it.
        for (size_t at = 0; name.size() >= sizeof word && at < name.size(); at += sizeof word)
        {
            mix(word);
            std::memcpy(&word, &name[std::min(at, name.size() - sizeof word)], sizeof word);
        }
        mix(word);
        mix(0x94d049bb133111eb);
        const Digest digest{first, static_cast<uint32_t>(second)};
        __builtin_prefetch(&m_slots[digest.hash & (m_slots.size() - 1)]);
        return digest;
    }

    /// The name's number, which is Count() if it is new.
    uint32_t Intern(const Digest& digest)
    {
        if (2 * size_t{m_count} >= m_slots.size())
        {
            for (const Slot& slot : std::exchange(m_slots, std::vector<Slot>(2 * m_slots.size())))
            {
                if (slot.number != VACANT)
                {
                    SlotOf({slot.hash, slot.check}) = slot;
                }
            }
        }
        Slot& slot = SlotOf(digest);
        if (slot.number == VACANT)
        {
            slot = {digest.hash, digest.check, m_count++};
        }
        return slot.number;
    }

    uint32_t Count() const
    {
        return m_count;
    }

  private:
    static constexpr uint32_t VACANT = UINT32_MAX;

    struct Slot
    {
        uint64_t hash{0};
        uint32_t check{0};
        uint32_t number{VACANT};
    };

    /// Both halves of the product, so that every bit of the value stirs the whole result.
    static uint64_t Fold(uint64_t value, uint64_t factor)
    {
        const auto product = static_cast<__uint128_t>(value) * factor;
        return static_cast<uint64_t>(product) ^ static_cast<uint64_t>(product >> 64);
    }

    Slot& SlotOf(const Digest& digest)
    {
        for (size_t at = digest.hash;; ++at)
        {
            Slot& slot = m_slots[at & (m_slots.size() - 1)];
            if (slot.number == VACANT || (slot.hash == digest.hash && slot.check == digest.check))
            {
                return slot;
            }
        }
    }

    std::vector<Slot> m_slots = std::vector<Slot>(16); ///< A power of two, at most half full.
    uint32_t m_count{0};
};

} // namespace ns3::cdn

#endif // CDN_DIGEST_INDEX_H
