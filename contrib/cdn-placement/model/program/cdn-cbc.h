// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CBC_H
#define CDN_CBC_H

#include "ns3/cdn-integer-program.h"

#include <limits>
#include <vector>

namespace ns3::cdn
{

struct CbcOptions
{
    bool relaxed = false;   ///< Let integer variables take fractions.
    double timeLimit = 600; ///< Seconds of processor time.
};

struct CbcResult
{
    enum class Status
    {
        OPTIMAL,
        INFEASIBLE,
        STOPPED_WITH_SOLUTION,
        STOPPED_WITHOUT_SOLUTION,
    };

    Status status = Status::STOPPED_WITHOUT_SOLUTION;
    std::vector<double> values; ///< One per variable, or none without a solution.
    double bound = -std::numeric_limits<double>::infinity(); ///< No solution costs less.
};

/// Runs COIN-OR's cbc as a child process, since its licence forbids linking it with ours. Throws
/// std::runtime_error if it is missing or fails.
CbcResult SolveWithCbc(IntegerProgram program, const CbcOptions& options = {});

} // namespace ns3::cdn

#endif // CDN_CBC_H
