// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_RANDOM_H
#define CDN_RANDOM_H

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace ns3
{
class RngStream;
}

namespace ns3::cdn
{

/// The first stream number of each part of a study. Parts never share a stream, so a change of
/// policy cannot change the topology or the requests.
namespace streams
{
constexpr int64_t BLOCK = int64_t{1} << 32;
constexpr int64_t TOPOLOGY = 1 * BLOCK;
constexpr int64_t SITES = 2 * BLOCK;
constexpr int64_t CONTENT = 3 * BLOCK;
constexpr int64_t REQUESTS = 4 * BLOCK;
constexpr int64_t UPDATES = 5 * BLOCK;
constexpr int64_t PLACEMENT = 6 * BLOCK;
constexpr int64_t NETWORK = 7 * BLOCK;
constexpr int64_t APPLICATIONS = 8 * BLOCK;
constexpr int64_t SATELLITE = 9 * BLOCK;
constexpr int64_t EVENTS = 10 * BLOCK;
} // namespace streams

/// Draws from one ns-3 stream under the seed and run number in force when the stream is set. It
/// gives the numbers of a UniformRandomVariable on that stream. A copy continues independently from
/// the same point.
class Random
{
  public:
    /// On a stream that ns-3 picks, as for a random variable never given one.
    Random();
    explicit Random(int64_t stream);
    Random(const Random& other);
    Random& operator=(const Random& other);
    ~Random();

    /// Starts again at the head of the stream; -1 lets ns-3 pick one.
    void SetStream(int64_t stream);

    /// In the open interval (0, 1).
    double Uniform();
    double Uniform(double low, double high);
    /// In 0 .. count - 1.
    uint64_t Index(uint64_t count);
    bool Chance(double probability);
    double Exponential(double mean);
    double Normal(double mean, double deviation);
    /// At least `minimum`, with tail index `shape`.
    double Pareto(double minimum, double shape);

    template <typename Item>
    void Shuffle(std::vector<Item>& items)
    {
        for (std::size_t count = items.size(); count > 1; --count)
        {
            std::swap(items[count - 1], items[Index(count)]);
        }
    }

  private:
    std::unique_ptr<RngStream> m_stream;
};

/// Draws an index in proportion to its weight in constant time (Walker's alias method, built in
/// linear time as by Vose, 1991).
class AliasTable
{
  public:
    /// Throws InputError unless the weights are finite, not negative and not all zero.
    explicit AliasTable(const std::vector<double>& weights);

    uint32_t Draw(Random& random) const;

  private:
    std::vector<double> m_keep;
    std::vector<uint32_t> m_alias;
};

/// Probabilities in proportion to 1 / (rank + shift)^exponent for ranks 1 .. count.
std::vector<double> ZipfProbabilities(std::size_t count, double exponent, double shift = 0);

/// A well-spread hash of a number that is the same on every machine (the SplitMix64 finaliser).
constexpr uint64_t
MixBits(uint64_t value)
{
    value += 0x9e3779b97f4a7c15ULL;
    value = (value ^ (value >> 30)) * 0xbf58476d1ce4e5b9ULL;
    value = (value ^ (value >> 27)) * 0x94d049bb133111ebULL;
    return value ^ (value >> 31);
}

} // namespace ns3::cdn

#endif // CDN_RANDOM_H
