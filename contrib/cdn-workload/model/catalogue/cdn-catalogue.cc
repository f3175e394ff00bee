// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-catalogue.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::cdn
{

namespace
{

void
CheckLifetime(std::string_view url, double lifetime)
{
    if (std::isnan(lifetime) || lifetime <= 0)
    {
        throw InputError("the lifetime of " + Quote(url) + " must be positive");
    }
}

} // namespace

ObjectId
Catalogue::Add(std::string_view url, uint64_t size, uint32_t origin, double lifetime)
{
    if (size == 0)
    {
        throw InputError("the size of " + Quote(url) + " must be at least 1 byte");
    }
    if (size > INT64_MAX - m_totalBytes)
    {
        throw InputError("with " + Quote(url) + " the catalogue exceeds 2^63 bytes");
    }
    CheckLifetime(url, lifetime);
    const ObjectId object = m_urls.Intern(url);
    if (object < m_sizes.size())
    {
        throw InputError("the object " + Quote(url) + " is listed twice");
    }
    m_sizes.push_back(size);
    m_origins.push_back(origin);
    m_lifetimes.push_back(lifetime);
    m_totalBytes += size;
    if (!m_popularity.empty())
    {
        m_popularity.push_back(0);
    }
    return object;
}

void
Catalogue::SetOrigin(ObjectId object, uint32_t origin)
{
    m_origins.at(object) = origin;
}

void
Catalogue::SetLifetime(ObjectId object, double lifetime)
{
    CheckLifetime(Url(object), lifetime);
    m_lifetimes.at(object) = lifetime;
}

void
Catalogue::SetPopularity(std::vector<double> weights)
{
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    if (weights.size() != Count() || !std::isfinite(total) || total <= 0 ||
        *std::min_element(weights.begin(), weights.end()) < 0)
    {
        throw InputError("popularity needs one weight per object, none negative and not all 0");
    }
    for (double& weight : weights)
    {
        weight /= total;
    }
    m_popularity = std::move(weights);
}

uint32_t
Catalogue::OriginCount() const
{
    return m_origins.empty() ? 0 : *std::max_element(m_origins.begin(), m_origins.end()) + 1;
}

} // namespace ns3::cdn
