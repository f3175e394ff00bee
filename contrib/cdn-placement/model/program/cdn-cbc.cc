// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-cbc.h"

#include "ns3/cdn-output-file.h"
#include "ns3/cdn-process.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <stdexcept>
#include <unordered_map>

namespace ns3::cdn
{
namespace
{

/// cbc's tolerances are absolute, and a cost per request can be far below them. Returns the factor.
double
MagnifyCosts(IntegerProgram& program)
{
    double largest = 0;
    for (const auto& variable : program.variables)
    {
        largest = std::max(largest, std::abs(variable.cost));
    }
    const double factor =
        largest > 0 ? std::pow(10.0, std::max(0.0, std::ceil(4 - std::log10(largest)))) : 1;
    for (auto& variable : program.variables)
    {
        variable.cost *= factor;
    }
    program.constantCost *= factor;
    return factor;
}

double
CbcNumberAfter(std::string_view text, std::string_view label)
{
    const size_t at = text.rfind(label);
    const auto words =
        SplitWords(at == std::string_view::npos ? "" : text.substr(at + label.size()));
    const auto number = words.empty() ? std::nullopt : ParseNumber(words.front());
    return number.value_or(-std::numeric_limits<double>::infinity());
}

CbcResult::Status
CbcStatus(const std::string& verdict, bool relaxed)
{
    using Status = CbcResult::Status;
    if (StartsWith(verdict, "Optimal"))
    {
        return Status::OPTIMAL;
    }
    if (StartsWith(verdict, "Infeasible") || StartsWith(verdict, "Integer infeasible"))
    {
        return Status::INFEASIBLE;
    }
    if (!StartsWith(verdict, "Stopped"))
    {
        throw std::runtime_error("cbc gave the verdict " + Quote(verdict));
    }
    // "Stopped on iterations" is how the first relaxation reports that its time ran out.
    const bool solved = !relaxed && StartsWith(verdict, "Stopped on time - ");
    return solved ? Status::STOPPED_WITH_SOLUTION : Status::STOPPED_WITHOUT_SOLUTION;
}

/// Lines read "index name value cost". Variables at zero may be left out.
std::vector<double>
ReadCbcValues(const IntegerProgram& program, std::istream& in)
{
    std::unordered_map<std::string_view, size_t> indices;
    for (size_t index = 0; index < program.variables.size(); ++index)
    {
        indices.emplace(program.variables[index].name, index);
    }
    std::vector<double> values(program.variables.size(), 0.0);
    for (std::string line; std::getline(in, line);)
    {
        const auto words = SplitWords(line);
        const auto value = words.size() < 4 ? std::nullopt : ParseNumber(words[words.size() - 2]);
        if (!value)
        {
            throw std::runtime_error("cbc's solution has the line " + Quote(line));
        }
        if (const auto found = indices.find(words[words.size() - 3]); found != indices.end())
        {
            values[found->second] = *value;
        }
    }
    return values;
}

} // namespace

CbcResult
SolveWithCbc(IntegerProgram program, const CbcOptions& options)
{
    const auto cbc = FindProgram("cbc");
    if (!cbc)
    {
        throw std::runtime_error(
            "the solver cbc is not on the PATH; on Debian, install coinor-cbc");
    }
    const double magnification = MagnifyCosts(program);
    const TemporaryDirectory folder;
    OutputFile file(folder.GetPath() + "/program.lp", Overwrite::NO);
    WriteLp(program, file.Stream());
    file.Commit();

    const ProgramResult run = RunProgram({*cbc,
                                          "program.lp",
                                          "seconds",
                                          FormatNumber(options.timeLimit),
                                          options.relaxed ? "initialSolve" : "solve",
                                          "solution",
                                          "solution.txt"},
                                         folder.GetPath());
    std::ifstream solution(folder.GetPath() + "/solution.txt");
    std::string verdict;
    if (run.status != 0 || !std::getline(solution, verdict))
    {
        throw std::runtime_error("cbc failed with status " + std::to_string(run.status) + ":\n" +
                                 run.output);
    }

    CbcResult result;
    result.status = CbcStatus(verdict, options.relaxed);
    if (result.status == CbcResult::Status::OPTIMAL)
    {
        result.bound = CbcNumberAfter(verdict, "objective value") / magnification;
        result.values = ReadCbcValues(program, solution);
    }
    else if (result.status == CbcResult::Status::STOPPED_WITH_SOLUTION)
    {
        // The log rounds the bound to three decimals.
        result.bound = (CbcNumberAfter(run.output, "Lower bound:") - 1e-3) / magnification;
        result.values = ReadCbcValues(program, solution);
    }
    return result;
}

} // namespace ns3::cdn
