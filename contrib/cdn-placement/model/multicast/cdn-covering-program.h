// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COVERING_PROGRAM_H
#define CDN_COVERING_PROGRAM_H

#include "ns3/cdn-integer-program.h"
#include "ns3/cdn-interest-groups.h"

namespace ns3::cdn
{

/// Above this, the dense basis of the simplex method takes too long.
constexpr size_t MOST_SUBSCRIBERS_FOR_SIMPLEX = 500;

/// The smallest selection that keeps every promise. Variable g is the count taken from group g.
IntegerProgram BuildCoveringProgram(const GroupedProblem& problem);

/// The least whole size that a bound on the program's cost leaves possible.
double WholeSizeAtLeast(double bound);

/// A quick bound: the least size that gives the sum of the coverages that the promises call for.
double SummedCoverageBound(const GroupedProblem& problem);

/// The bound of the program's linear relaxation, rounded up; infinite if that has no solution.
/// Where solving it would take more than a few seconds, it is a weaker bound.
double RelaxedCoveringBound(const GroupedProblem& problem);

} // namespace ns3::cdn

#endif // CDN_COVERING_PROGRAM_H
