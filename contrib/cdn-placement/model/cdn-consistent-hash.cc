// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-consistent-hash.h"

#include "ns3/cdn-random.h"
#include "ns3/hash-murmur3.h"

#include <algorithm>
#include <numeric>

namespace ns3::cdn
{

namespace
{

uint64_t
HashOfUrl(std::string_view url)
{
    Hash::Function::Murmur3 murmur;
    return murmur.GetHash64(url.data(), url.size());
}

/// MixBits is one-to-one, so two surrogates never tie.
uint64_t
RendezvousWeight(uint64_t urlHash, uint32_t surrogate)
{
    return MixBits(urlHash ^ MixBits(surrogate));
}

} // namespace

uint32_t
HashedSurrogate(std::string_view url, uint32_t surrogateCount)
{
    const uint64_t urlHash = HashOfUrl(url);
    uint32_t best = 0;
    for (uint32_t surrogate = 1; surrogate < surrogateCount; ++surrogate)
    {
        if (RendezvousWeight(urlHash, surrogate) > RendezvousWeight(urlHash, best))
        {
            best = surrogate;
        }
    }
    return best;
}

std::vector<uint32_t>
HashedSurrogateOrder(std::string_view url, uint32_t surrogateCount)
{
    const uint64_t urlHash = HashOfUrl(url);
    std::vector<uint32_t> order(surrogateCount);
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [urlHash](uint32_t left, uint32_t right) {
        return RendezvousWeight(urlHash, left) > RendezvousWeight(urlHash, right);
    });
    return order;
}

} // namespace ns3::cdn
