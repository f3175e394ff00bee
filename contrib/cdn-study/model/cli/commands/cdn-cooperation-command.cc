// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-command.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-peer-cooperation.h"
#include "ns3/cdn-random.h"

namespace ns3::cdn
{

namespace
{

class CooperationCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("--objects", m_objects, "Objects, all of one size");
        options.Add("--zipf", m_zipf, "The exponent of their popularity");
        options.Add("--capacity",
                    m_capacity,
                    "Objects that each peer has room for (the paper's K)");
        options.Add("--peer-distance", m_peerDistance, "Between the two peers");
        options.Add("--origin-distance",
                    m_originDistance,
                    "From a peer to the origins, on average");
    }

    Value Run() override
    {
        CheckOptions();
        const PeerCooperation peers(ZipfProbabilities(m_objects, m_zipf),
                                    m_capacity,
                                    m_peerDistance);
        Value gains = Value::List();
        for (uint32_t common = 0; common <= m_capacity; ++common)
        {
            gains.Append(Value::Record({{"common", common},
                                        {"gain", peers.Gain(common, m_originDistance)},
                                        {"break_even_distance", peers.BreakEvenDistance(common)}}));
        }
        const uint32_t best = peers.BestCommon(m_originDistance);
        return Value::Record({{"best_common", best},
                              {"best_gain", peers.Gain(best, m_originDistance)},
                              {"gains", gains}});
    }

  private:
    void CheckOptions() const
    {
        constexpr uint32_t MOST_OBJECTS = 100'000'000;
        constexpr uint32_t MOST_ROWS = 1'000'000;
        if (m_objects == 0 || m_objects > MOST_OBJECTS)
        {
            throw InputError("--objects must be from 1 to " + std::to_string(MOST_OBJECTS));
        }
        if (m_capacity > m_objects || m_capacity > MOST_ROWS)
        {
            throw InputError("--capacity must not exceed --objects or " +
                             std::to_string(MOST_ROWS));
        }
        if (m_zipf < 0 || m_peerDistance < 0 || m_originDistance < 0)
        {
            throw InputError("--zipf, --peer-distance and --origin-distance must not be negative");
        }
    }

    uint32_t m_objects{1000};
    double m_zipf{0.6};
    uint32_t m_capacity{50};
    double m_peerDistance{2};
    double m_originDistance{6};
};

const CommandRegistrar<CooperationCommand> g_cooperationCommand(
    "cooperation",
    "Work out what two peers gain by sharing out their objects");

} // namespace

} // namespace ns3::cdn
