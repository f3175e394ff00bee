// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DUAL_SIMPLEX_H
#define CDN_DUAL_SIMPLEX_H

#include "ns3/cdn-integer-program.h"

#include <cstdint>
#include <memory>

namespace ns3::cdn
{

/// Solves the linear relaxation of a program with few constraints (up to some hundreds) and any
/// number of variables, in this process. After a change of ranges it goes on from its last basis,
/// which is what branch and bound needs.
class DualSimplex
{
  public:
    enum class Outcome
    {
        OPTIMAL,
        INFEASIBLE,
        GAVE_UP,
    };

    explicit DualSimplex(const IntegerProgram& program);
    ~DualSimplex();

    /// Gives up when this call has done `workLimit` of work.
    Outcome Solve(uint64_t workLimit);

    void SetRange(uint32_t variable, double lower, double upper);
    double Lower(uint32_t variable) const;
    double Upper(uint32_t variable) const;

    /// Meaningful after an optimal outcome.
    double Value(uint32_t variable) const;

    /// No solution within the present ranges costs less. It is worked out afresh from the prices
    /// of the constraints, so it holds whatever the outcome and however inexact the basis is.
    double Bound() const;

    /// Roughly the multiplications done so far: a clock that is the same on every machine.
    uint64_t Work() const;

  private:
    class Tableau;
    std::unique_ptr<Tableau> m_tableau;
};

} // namespace ns3::cdn

#endif // CDN_DUAL_SIMPLEX_H
