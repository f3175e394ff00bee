// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-integer-program.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>
#include <ostream>
#include <utility>

namespace ns3::cdn
{
namespace
{

// Solvers limit the length of a line, some to 255 characters.
constexpr size_t LP_TERMS_PER_LINE = 3;
constexpr size_t LP_COMMENT_LENGTH = 200;

void
WriteLpComment(std::string text, std::ostream& out)
{
    text.resize(std::min(text.size(), LP_COMMENT_LENGTH));
    const auto isUnprintable = [](unsigned char c) { return c < ' ' || c > '~'; };
    std::replace_if(text.begin(), text.end(), isUnprintable, '?');
    out << "\\ " << text << '\n';
}

void
WriteLpTerm(size_t position, double coefficient, const std::string& name, std::ostream& out)
{
    if (position > 0 && position % LP_TERMS_PER_LINE == 0)
    {
        out << "\n   ";
    }
    out << (coefficient < 0 ? " - " : " + ") << FormatNumber(std::abs(coefficient)) << ' ' << name;
}

void
WriteLpConstraint(const IntegerProgram& program,
                  const IntegerProgram::Constraint& constraint,
                  std::ostream& out)
{
    out << ' ' << constraint.name << ':';
    size_t position = 0;
    for (const auto& [variable, coefficient] : constraint.terms)
    {
        WriteLpTerm(position++, coefficient, program.variables[variable].name, out);
    }
    if (constraint.terms.empty())
    {
        WriteLpTerm(0, 0, "constant", out);
    }
    out << (constraint.sense == IntegerProgram::Sense::AT_LEAST ? " >= " : " <= ")
        << FormatNumber(constraint.limit) << '\n';
}

} // namespace

uint32_t
IntegerProgram::Add(Variable variable)
{
    variables.push_back(std::move(variable));
    return static_cast<uint32_t>(variables.size() - 1);
}

void
WriteLp(const IntegerProgram& program, std::ostream& out)
{
    for (const auto& comment : program.comments)
    {
        WriteLpComment(comment, out);
    }

    // Solvers number variables as they first meet them, so all stand here, even at no cost.
    out << "Minimize\n cost:";
    size_t position = 0;
    for (const auto& variable : program.variables)
    {
        WriteLpTerm(position++, variable.cost, variable.name, out);
    }
    WriteLpTerm(position, program.constantCost, "constant", out);

    out << "\nSubject To\n constant_is_one: constant = 1\n";
    for (const auto& constraint : program.constraints)
    {
        WriteLpConstraint(program, constraint, out);
    }

    out << "Bounds\n";
    for (const auto& variable : program.variables)
    {
        out << " 0 <= " << variable.name << " <= " << FormatNumber(variable.upper) << '\n';
    }
    out << "Generals\n constant\n";
    for (const auto& variable : program.variables)
    {
        if (variable.integer)
        {
            out << ' ' << variable.name << '\n';
        }
    }
    out << "End\n";
}

} // namespace ns3::cdn
