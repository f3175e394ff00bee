// SPDX-License-Identifier: GPL-2.0-only

// A redirection policy with an attribute. Copy this file into scratch/, and set
// cdn.redirect_to = "round-robin[Nearest=3]".

#include "ns3/cdn-redirection-policy.h"
#include "ns3/cdn-strategy.h"
#include "ns3/uinteger.h"

using namespace ns3;
using namespace ns3::cdn;

class RoundRobin : public RedirectionPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type = TypeId("RoundRobin")
                                 .SetParent<RedirectionPolicy>()
                                 .AddConstructor<RoundRobin>()
                                 .AddAttribute("Nearest",
                                               "How many of the nearest surrogates take turns.",
                                               UintegerValue(2),
                                               MakeUintegerAccessor(&RoundRobin::m_nearest),
                                               MakeUintegerChecker<uint32_t>(1));
        return type;
    }

    uint32_t Choose(const RedirectionRequest& request) override
    {
        return request
            .candidates[m_turn++ % std::min<std::size_t>(m_nearest, request.candidates.size())];
    }

  private:
    uint32_t m_nearest = 1;
    uint64_t m_turn = 0;
};

CDN_REGISTER_STRATEGY(RoundRobin, "round-robin", "The nearest few surrogates in turn.");
