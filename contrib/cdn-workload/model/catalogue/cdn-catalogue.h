// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CATALOGUE_H
#define CDN_CATALOGUE_H

#include "ns3/cdn-name-index.h"

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::cdn
{

/// An object's position in its catalogue, from 0.
using ObjectId = uint32_t;

/// The lifetime of an object that is never updated.
constexpr double NEVER_CHANGES = std::numeric_limits<double>::infinity();

/// The objects that clients can ask for. Fill it, then share it as shared_ptr<const Catalogue>.
class Catalogue
{
  public:
    /// Throws InputError if the URL is taken, the size is 0 or the lifetime is not positive.
    ObjectId Add(std::string_view url,
                 uint64_t size,
                 uint32_t origin = 0,
                 double lifetime = NEVER_CHANGES);

    void SetOrigin(ObjectId object, uint32_t origin);
    void SetLifetime(ObjectId object, double lifetime);

    /// Takes one weight per object, such as a request count, and scales them to sum to 1.
    void SetPopularity(std::vector<double> weights);

    uint32_t Count() const
    {
        return m_urls.Count();
    }

    /// As the input gave it: a path, a full URL or any other text. Escape it before it is sent.
    const std::string& Url(ObjectId object) const
    {
        return m_urls.Name(object);
    }

    /// In bytes, at least 1.
    uint64_t Size(ObjectId object) const
    {
        return m_sizes[object];
    }

    /// The index of the origin server that owns the object.
    uint32_t Origin(ObjectId object) const
    {
        return m_origins[object];
    }

    /// The mean time between updates in seconds, or NEVER_CHANGES.
    double Lifetime(ObjectId object) const
    {
        return m_lifetimes[object];
    }

    /// Each object's share of the requests; empty if the catalogue does not say.
    const std::vector<double>& Popularity() const
    {
        return m_popularity;
    }

    std::optional<ObjectId> Find(std::string_view url) const
    {
        return m_urls.Find(url);
    }

    uint64_t TotalBytes() const
    {
        return m_totalBytes;
    }

    /// One more than the largest origin index. Walks the catalogue.
    uint32_t OriginCount() const;

  private:
    NameIndex m_urls;
    std::vector<uint64_t> m_sizes;
    std::vector<uint32_t> m_origins;
    std::vector<double> m_lifetimes;
    std::vector<double> m_popularity;
    uint64_t m_totalBytes{0};
};

} // namespace ns3::cdn

#endif // CDN_CATALOGUE_H
