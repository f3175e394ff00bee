// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DIGEST_H
#define CDN_DIGEST_H

#include "ns3/cdn-catalogue.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// A Bloom filter of a cache's contents, as in Summary Cache (Fan et al., 2000). On the wire it is
/// one byte with the number of hash functions, then the bits.
class Digest
{
  public:
    /// Takes the number of hash functions that makes false hits rarest.
    Digest(const std::vector<ObjectId>& objects, unsigned bitsPerObject);
    static std::optional<Digest> Parse(std::string bytes);

    /// True for every object in the digest, and for about 0.6185^bitsPerObject of the others.
    bool MayContain(ObjectId object) const;
    const std::string& GetBytes() const;

  private:
    explicit Digest(std::string bytes);
    unsigned HashCount() const;
    /// An index into all the bits of m_bytes, past those of the first byte.
    uint64_t BitOf(ObjectId object, unsigned hash) const;

    std::string m_bytes;
};

} // namespace ns3::cdn

#endif // CDN_DIGEST_H
