// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CONSISTENT_HASH_H
#define CDN_CONSISTENT_HASH_H

#include <cstdint>
#include <string_view>
#include <vector>

namespace ns3::cdn
{

// Consistent hashing by highest random weight (Thaler and Ravishankar, 1998): each URL ranks the
// surrogates, and goes to the first that is available. When a surrogate leaves, only its own URLs
// move. Placement and the redirector share these functions, so they agree on every object.

/// The surrogate, of those numbered from 0 to surrogateCount - 1, that the URL ranks first.
uint32_t HashedSurrogate(std::string_view url, uint32_t surrogateCount);

/// All the surrogates in the URL's order of preference.
std::vector<uint32_t> HashedSurrogateOrder(std::string_view url, uint32_t surrogateCount);

} // namespace ns3::cdn

#endif // CDN_CONSISTENT_HASH_H
