// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CATALOGUE_GENERATOR_H
#define CDN_CATALOGUE_GENERATOR_H

#include "ns3/cdn-catalogue.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-site-graph.h"

#include <cstdint>
#include <optional>

namespace ns3::cdn
{

struct SizeSettings
{
    enum class Model
    {
        HEAVY_TAILED, ///< A lognormal body with a Pareto tail, scaled to have the mean.
        FIXED,
        UNIFORM,
    };

    Model model{Model::HEAVY_TAILED};
    uint64_t mean{20000}; ///< Bytes. UNIFORM ignores it when it has a maximum.
    uint64_t minimum{1};
    /// By default 100 times the mean if heavy-tailed, and what gives the mean if uniform.
    std::optional<uint64_t> maximum{};
    int64_t stream{streams::CONTENT + 1};
};

/// Throws InputError if no sizes can satisfy the settings.
void CheckSizeSettings(const SizeSettings& sizes);

/// One object for each page of the site, under the page's URL.
Catalogue GenerateCatalogue(const SiteGraph& site, const SizeSettings& sizes = {});

/// Objects named /object/0, /object/1...
Catalogue GenerateCatalogue(uint32_t objectCount, const SizeSettings& sizes = {});

/// Deals the objects out to the origins at random, in shares that differ by at most one object.
void SpreadOverOrigins(Catalogue& catalogue,
                       uint32_t originCount,
                       int64_t stream = streams::CONTENT + 2);

struct LifetimeSettings
{
    enum class Model
    {
        FIXED,
        UNIFORM,     ///< From the minimum to what gives the mean.
        EXPONENTIAL, ///< The minimum plus an exponential time.
    };

    Model model{Model::FIXED};
    double mean{3600}; ///< Seconds.
    double minimum{1};
    int64_t stream{streams::CONTENT + 3};
};

/// Gives every object a lifetime, independent of its size and popularity.
void DrawLifetimes(Catalogue& catalogue, const LifetimeSettings& lifetimes);

} // namespace ns3::cdn

#endif // CDN_CATALOGUE_GENERATOR_H
