// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_INTEGER_PROGRAM_H
#define CDN_INTEGER_PROGRAM_H

#include <cstdint>
#include <iosfwd>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// A mixed integer program that minimises. Names must be valid in the CPLEX LP format: letters,
/// digits and underscores, starting with a letter.
struct IntegerProgram
{
    /// Ranges from zero to `upper`, which is finite.
    struct Variable
    {
        std::string name;
        double cost = 0;
        double upper = 1;
        bool integer = true;
    };

    struct Term
    {
        uint32_t variable;
        double coefficient;
    };

    enum class Sense
    {
        AT_LEAST,
        AT_MOST,
    };

    /// A variable stands at most once among the terms.
    struct Constraint
    {
        std::string name;
        std::vector<Term> terms;
        Sense sense;
        double limit;
    };

    /// Returns the index by which terms and solutions refer to the variable.
    uint32_t Add(Variable variable);

    std::vector<std::string> comments; ///< For the head of the file; may hold any text.
    double constantCost = 0;
    std::vector<Variable> variables;
    std::vector<Constraint> constraints;
};

/// Writes the CPLEX LP format, which cbc, GLPK, HiGHS, Gurobi and CPLEX read. Solvers disagree on
/// constants in the objective, so the constant cost is the cost of a variable fixed at one.
void WriteLp(const IntegerProgram& program, std::ostream& out);

} // namespace ns3::cdn

#endif // CDN_INTEGER_PROGRAM_H
