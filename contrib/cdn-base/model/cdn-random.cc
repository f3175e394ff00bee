// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-random.h"

#include "cdn-error.h"

#include "ns3/rng-seed-manager.h"
#include "ns3/rng-stream.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace ns3::cdn
{

Random::Random()
    : Random(-1)
{
}

Random::Random(int64_t stream)
{
    SetStream(stream);
}

Random::Random(const Random& other)
    : m_stream(std::make_unique<RngStream>(*other.m_stream))
{
}

Random&
Random::operator=(const Random& other)
{
    if (this != &other)
    {
        m_stream = std::make_unique<RngStream>(*other.m_stream);
    }
    return *this;
}

Random::~Random() = default;

void
Random::SetStream(int64_t stream)
{
    // ns-3 keeps the upper half of the stream numbers for those that are assigned.
    const uint64_t index = stream < 0 ? RngSeedManager::GetNextStreamIndex()
                                      : (uint64_t{1} << 63) + static_cast<uint64_t>(stream);
    m_stream =
        std::make_unique<RngStream>(RngSeedManager::GetSeed(), index, RngSeedManager::GetRun());
}

double
Random::Uniform()
{
    return m_stream->RandU01();
}

double
Random::Uniform(double low, double high)
{
    return low + Uniform() * (high - low);
}

uint64_t
Random::Index(uint64_t count)
{
    // One draw has 32 bits, which would favour some indices of a large range.
    constexpr uint64_t ONE_DRAW = uint64_t{1} << 20;
    double position = Uniform();
    if (count > ONE_DRAW)
    {
        position = (std::floor(position * ONE_DRAW) + Uniform()) / ONE_DRAW;
    }
    return std::min(static_cast<uint64_t>(position * static_cast<double>(count)), count - 1);
}

bool
Random::Chance(double probability)
{
    return Uniform() < probability;
}

double
Random::Exponential(double mean)
{
    return -mean * std::log(Uniform());
}

double
Random::Normal(double mean, double deviation)
{
    const double radius = std::sqrt(-2 * std::log(Uniform()));
    return mean + deviation * radius * std::cos(2 * M_PI * Uniform());
}

double
Random::Pareto(double minimum, double shape)
{
    return minimum / std::pow(Uniform(), 1 / shape);
}

AliasTable::AliasTable(const std::vector<double>& weights)
    : m_keep(weights),
      m_alias(weights.size())
{
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    const auto isNegative = [](double weight) { return weight < 0; };
    if (!std::isfinite(total) || total <= 0 ||
        std::any_of(weights.begin(), weights.end(), isNegative))
    {
        throw InputError("weights must be finite, not negative and not all zero");
    }
    std::vector<uint32_t> light;
    std::vector<uint32_t> heavy;
    for (uint32_t i = 0; i < weights.size(); ++i)
    {
        m_keep[i] = weights[i] / total * static_cast<double>(weights.size());
        m_alias[i] = i;
        (m_keep[i] < 1 ? light : heavy).push_back(i);
    }
    while (!light.empty() && !heavy.empty())
    {
        const uint32_t taker = light.back();
        const uint32_t giver = heavy.back();
        light.pop_back();
        m_alias[taker] = giver;
        m_keep[giver] -= 1 - m_keep[taker];
        if (m_keep[giver] < 1)
        {
            heavy.pop_back();
            light.push_back(giver);
        }
    }
}

uint32_t
AliasTable::Draw(Random& random) const
{
    const auto slot = static_cast<uint32_t>(random.Index(m_keep.size()));
    return random.Chance(m_keep[slot]) ? slot : m_alias[slot];
}

std::vector<double>
ZipfProbabilities(std::size_t count, double exponent, double shift)
{
    std::vector<double> probabilities(count);
    for (std::size_t i = 0; i < count; ++i)
    {
        probabilities[i] = std::pow((static_cast<double>(i + 1) + shift) / (1 + shift), -exponent);
    }
    const double total = std::accumulate(probabilities.rbegin(), probabilities.rend(), 0.0);
    for (double& probability : probabilities)
    {
        probability /= total;
    }
    return probabilities;
}

} // namespace ns3::cdn
