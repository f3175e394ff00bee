// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-catalogue-generator.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <cmath>

// Heavy-tailed sizes take their shape from Barford and Crovella, "Generating Representative Web
// Workloads for Network and Server Performance Evaluation", 1998: a lognormal body and a Pareto
// tail.

namespace ns3::cdn
{

namespace
{

constexpr double BODY_DEVIATION = 1.0; ///< Of the logarithm of the size.
constexpr double TAIL_START = 1.476;   ///< In deviations; 7% of a normal distribution lie above.
constexpr double TAIL_INDEX = 1.2;
constexpr uint64_t LARGEST_GENERATED_SIZE = 1000000000000000;

uint64_t
LargestSize(const SizeSettings& sizes)
{
    const bool uniform = sizes.model == SizeSettings::Model::UNIFORM;
    return sizes.maximum.value_or(uniform ? 2 * sizes.mean - sizes.minimum : 100 * sizes.mean);
}

std::vector<uint64_t>
DrawHeavyTailedSizes(uint32_t count, const SizeSettings& sizes, Random& random)
{
    std::vector<double> shapes(count);
    for (double& shape : shapes)
    {
        const double normal = random.Normal(0, 1);
        shape = normal < TAIL_START
                    ? std::exp(BODY_DEVIATION * normal)
                    : random.Pareto(std::exp(BODY_DEVIATION * TAIL_START), TAIL_INDEX);
    }
    const auto lowest = static_cast<double>(sizes.minimum);
    const auto highest = static_cast<double>(LargestSize(sizes));

    // The mean of a heavy-tailed sample is erratic. Scaling the sample itself keeps the catalogue's
    // total, and with it a capacity such as "20%", the same from seed to seed.
    double low = 1e-9;
    double high = 1e24;
    for (int step = 0; step < 50; ++step)
    {
        const double scale = std::sqrt(low * high);
        double total = 0;
        for (const double shape : shapes)
        {
            total += std::clamp(scale * shape, lowest, highest);
        }
        (total < static_cast<double>(sizes.mean) * count ? low : high) = scale;
    }
    std::vector<uint64_t> bytes(count);
    std::transform(shapes.begin(), shapes.end(), bytes.begin(), [&](double shape) {
        return static_cast<uint64_t>(std::llround(std::clamp(high * shape, lowest, highest)));
    });
    return bytes;
}

std::vector<uint64_t>
DrawSizes(uint32_t count, const SizeSettings& sizes)
{
    CheckSizeSettings(sizes);
    Random random(sizes.stream);
    if (sizes.model == SizeSettings::Model::HEAVY_TAILED)
    {
        return DrawHeavyTailedSizes(count, sizes, random);
    }
    std::vector<uint64_t> bytes(count, sizes.mean);
    if (sizes.model == SizeSettings::Model::UNIFORM)
    {
        for (uint64_t& size : bytes)
        {
            size = sizes.minimum + random.Index(LargestSize(sizes) - sizes.minimum + 1);
        }
    }
    return bytes;
}

} // namespace

void
CheckSizeSettings(const SizeSettings& sizes)
{
    if (sizes.minimum == 0 ||
        std::max(sizes.mean, sizes.maximum.value_or(0)) > LARGEST_GENERATED_SIZE)
    {
        throw InputError("sizes must lie between 1 byte and 1 PB");
    }
    if (sizes.maximum && *sizes.maximum < sizes.minimum)
    {
        throw InputError("the largest size is below the smallest");
    }
    const bool usesMean = sizes.model != SizeSettings::Model::UNIFORM || !sizes.maximum;
    if (usesMean && (sizes.mean < sizes.minimum || sizes.mean > LargestSize(sizes)))
    {
        throw InputError("the mean size, " + std::to_string(sizes.mean) +
                         " bytes, must lie between the smallest and the largest");
    }
}

Catalogue
GenerateCatalogue(const SiteGraph& site, const SizeSettings& sizes)
{
    Catalogue catalogue;
    for (const uint64_t size : DrawSizes(site.PageCount(), sizes))
    {
        catalogue.Add(site.Url(catalogue.Count()), size);
    }
    return catalogue;
}

Catalogue
GenerateCatalogue(uint32_t objectCount, const SizeSettings& sizes)
{
    Catalogue catalogue;
    for (const uint64_t size : DrawSizes(objectCount, sizes))
    {
        catalogue.Add("/object/" + std::to_string(catalogue.Count()), size);
    }
    return catalogue;
}

void
SpreadOverOrigins(Catalogue& catalogue, uint32_t originCount, int64_t stream)
{
    if (originCount == 0)
    {
        throw InputError("a catalogue needs at least one origin");
    }
    std::vector<uint32_t> origins(catalogue.Count());
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        origins[object] = object % originCount;
    }
    Random(stream).Shuffle(origins);
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        catalogue.SetOrigin(object, origins[object]);
    }
}

void
DrawLifetimes(Catalogue& catalogue, const LifetimeSettings& lifetimes)
{
    const double excess = lifetimes.mean - lifetimes.minimum;
    if (lifetimes.model != LifetimeSettings::Model::FIXED && excess < 0)
    {
        throw InputError("the mean lifetime is below the shortest");
    }
    Random random(lifetimes.stream);
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        double lifetime = lifetimes.mean;
        if (lifetimes.model == LifetimeSettings::Model::UNIFORM)
        {
            lifetime = lifetimes.minimum + random.Uniform(0, 2 * excess);
        }
        else if (lifetimes.model == LifetimeSettings::Model::EXPONENTIAL)
        {
            lifetime = lifetimes.minimum + random.Exponential(excess);
        }
        catalogue.SetLifetime(object, lifetime);
    }
}

} // namespace ns3::cdn
