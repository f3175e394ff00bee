// SPDX-License-Identifier: GPL-2.0-only
//
// The policy `exact`: cbc solves the problem's integer program.

#include "cdn-cbc.h"
#include "cdn-placement-program.h"

#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-store-tree.h"
#include "ns3/cdn-strategy.h"
#include "ns3/cdn-text.h"
#include "ns3/double.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace ns3::cdn
{

class ExactPlacementPolicy : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::cdn::ExactPlacementPolicy")
                .SetParent<PlacementPolicy>()
                .SetGroupName("Cdn")
                .AddConstructor<ExactPlacementPolicy>()
                .AddAttribute("MaxLoad",
                              "The most that a store may answer, in equal shares of all requests; "
                              "0 for no limit.",
                              DoubleValue(0),
                              MakeDoubleAccessor(&ExactPlacementPolicy::m_maxLoad),
                              MakeDoubleChecker<double>(0))
                .AddAttribute("TimeLimit",
                              "The seconds of processor time after which cbc gives the best that "
                              "it has.",
                              DoubleValue(CbcOptions().timeLimit),
                              MakeDoubleAccessor(&ExactPlacementPolicy::m_timeLimit),
                              MakeDoubleChecker<double>(0.01, 1e9));
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        const bool limited = m_maxLoad > 0;
        const PlacementProgram program(problem,
                                       limited ? EqualLoadLimits(problem, m_maxLoad)
                                               : std::vector<double>());
        const CbcResult result = SolveWithCbc(program.GetProgram(), {false, m_timeLimit});
        if (result.values.size() != program.GetProgram().variables.size())
        {
            throw std::runtime_error("cbc found no placement in " + FormatNumber(m_timeLimit) +
                                     " s; raise exact[TimeLimit=...] or use a smaller problem");
        }
        Placement placement = program.ToPlacement(result.values);
        if (result.status != CbcResult::Status::OPTIMAL)
        {
            placement.notes.emplace_back(
                "cbc ran out of time: this is the best that it had found.");
        }
        if (std::isfinite(result.bound))
        {
            const double bound = std::min(result.bound, Cost(problem, placement));
            if (limited)
            {
                placement.figures.push_back({"load_limited_bound", bound});
            }
            else
            {
                placement.lowerBound = bound;
            }
        }
        return placement;
    }

  private:
    double m_maxLoad = 0;
    double m_timeLimit = 0;
};

CDN_REGISTER_STRATEGY(ExactPlacementPolicy,
                      "exact",
                      "Solves the integer program with cbc; for small problems");

} // namespace ns3::cdn
