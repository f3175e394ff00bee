// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ARRIVALS_H
#define CDN_ARRIVALS_H

#include "ns3/cdn-random.h"
#include "ns3/cdn-workload.h"

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::cdn
{

/// Who asks for what, and when, in a synthetic workload.
struct DemandSettings
{
    uint32_t groups{1};
    uint64_t requests{20000};
    double rate{10}; ///< The mean requests per second of all groups together.
    /// The relative rate of each group; equal if empty.
    std::vector<double> groupWeights{};

    /// Rank r is asked for in proportion to 1 / (r + zipfShift)^zipfExponent.
    double zipfExponent{0.8};
    double zipfShift{0};
    /// Whether ranks fall on the objects at random; otherwise object 0 is the most popular.
    bool shuffleRanks{true};
    /// One weight per object, in place of the Zipf law and its ranks.
    std::vector<double> popularity{};
    /// If set, each group has objects and an order of its own, and this share of its objects is
    /// common to all (Laoutaris et al., 2003, section 3.6.2).
    std::optional<double> overlap{};

    /// If set, objects swap ranks at random, each after this many seconds on average.
    std::optional<double> driftTime{};
    /// The rate swings by this share of its mean, as a sine that starts by rising.
    double cycleAmplitude{0};
    double cyclePeriod{86400};

    int64_t stream{streams::REQUESTS}; ///< The first of five.

    /// Sets of objects, such as a site's communities. Group g is at home in set g modulo their
    /// number, and makes `homeShare` of its arrivals there, by the same popularity as the rest.
    std::vector<std::vector<ObjectId>> homes{};
    double homeShare{0};
};

/// Poisson arrivals of client groups at objects: the requests of a Zipf workload, and the first
/// pages of a surfer's sessions.
class ArrivalModel
{
  public:
    enum class Period
    {
        MEASURED,
        EARLIER,
    };

    /// Throws InputError for settings that make no sense.
    ArrivalModel(uint32_t objectCount, DemandSettings settings);

    const DemandSettings& Settings() const;

    /// The settings' rates and the popularity at time 0.
    ExpectedDemand InitialDemand() const;

    /// Endless arrivals at other rates per group than the settings'.
    std::unique_ptr<RequestStream> Open(Period period, const std::vector<double>& groupRates) const;

    /// The period's own random numbers for whatever is built on the arrivals.
    Random SpareRandom(Period period) const;

  private:
    class Stream;

    /// The objects of one home, each with its share of the arrivals there.
    struct Home
    {
        std::vector<double> shares;
        AliasTable table;
    };

    void AddHomes();

    uint32_t m_objectCount;
    DemandSettings m_settings;
    std::vector<double> m_rankShares;
    AliasTable m_ranks;
    /// The object of each rank: one list for all groups, or one for each.
    std::vector<std::vector<ObjectId>> m_rankings;
    std::vector<Home> m_homes;     ///< Only those that some group has.
    std::vector<Random> m_randoms; ///< Two for each period, fixed by the seed at construction.
};

} // namespace ns3::cdn

#endif // CDN_ARRIVALS_H
