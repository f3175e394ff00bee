// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-consistent-hash.h"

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

/// One output of the SplitMix64 generator, which never repeats for one URL.
uint64_t
RendezvousWeight(uint64_t urlHash, uint32_t surrogate)
{
    uint64_t bits = urlHash + (surrogate + 1ULL) * 0x9e3779b97f4a7c15ULL;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9ULL;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebULL;
    return bits ^ (bits >> 31U);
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
