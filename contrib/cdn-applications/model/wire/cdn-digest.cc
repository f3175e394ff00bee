// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-digest.h"

#include "ns3/cdn-random.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

Digest::Digest(const std::vector<ObjectId>& objects, unsigned bitsPerObject)
    : m_bytes(2 + objects.size() * bitsPerObject / 8, '\0')
{
    m_bytes[0] = static_cast<char>(std::clamp(std::lround(bitsPerObject * M_LN2), 1L, 64L));
    for (const ObjectId object : objects)
    {
        for (unsigned hash = 0; hash < HashCount(); ++hash)
        {
            const uint64_t bit = BitOf(object, hash);
            m_bytes[bit / 8] = static_cast<char>(m_bytes[bit / 8] | 1 << bit % 8);
        }
    }
}

Digest::Digest(std::string bytes)
    : m_bytes(std::move(bytes))
{
}

std::optional<Digest>
Digest::Parse(std::string bytes)
{
    if (bytes.size() < 2 || bytes[0] == 0)
    {
        return std::nullopt;
    }
    return Digest(std::move(bytes));
}

bool
Digest::MayContain(ObjectId object) const
{
    for (unsigned hash = 0; hash < HashCount(); ++hash)
    {
        const uint64_t bit = BitOf(object, hash);
        if ((m_bytes[bit / 8] & 1 << bit % 8) == 0)
        {
            return false;
        }
    }
    return true;
}

const std::string&
Digest::GetBytes() const
{
    return m_bytes;
}

unsigned
Digest::HashCount() const
{
    return static_cast<uint8_t>(m_bytes[0]);
}

uint64_t
Digest::BitOf(ObjectId object, unsigned hash) const
{
    return 8 + MixBits(uint64_t{hash} << 32 | object) % (8 * (m_bytes.size() - 1));
}

} // namespace ns3::cdn
