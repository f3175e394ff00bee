// SPDX-License-Identifier: GPL-2.0-only
//
// The dual simplex method with a dense basis inverse, steepest-edge choice of the leaving row and
// a ratio test that flips bounds. Every variable has two finite bounds, so any basis is dual
// feasible and there is no first phase. A pivot costs O(nonzeros + constraints^2), and a solution
// takes some pivots per constraint. Most of them move the prices so little that only the columns
// nearest to a reduced cost of zero can matter, and then only those are looked at.

#include "cdn-dual-simplex.h"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <numeric>
#include <optional>

namespace ns3::cdn
{

class DualSimplex::Tableau
{
  public:
    struct Entry
    {
        uint32_t row;
        double coefficient;
    };

    struct Column
    {
        std::vector<Entry> entries;
        double cost = 0;
        double perturbedCost = 0; ///< Equal costs would make the method stall.
        double lower = 0;
        double upper = 0;
        double value = 0;
        bool basic = false;
    };

    explicit Tableau(const IntegerProgram& program);
    Outcome Solve(uint64_t workLimit);
    double Bound() const;

    std::vector<Column> columns; ///< The program's variables, then one surplus per row.
    uint64_t work = 0;

  private:
    using Vector = std::vector<double>;

    struct Breakpoint
    {
        double ratio;
        double slope;
        uint32_t column;
    };

    /// The columns that flip, in order, and last the one that enters the basis.
    using Step = std::vector<Breakpoint>;

    static constexpr double FEASIBILITY_TOLERANCE = 1e-9;
    static constexpr double PIVOT_TOLERANCE = 1e-11;
    static constexpr double PERTURBATION = 1e-8;
    static constexpr size_t PIVOTS_PER_ROW = 100;
    static constexpr size_t COLUMNS_PER_LISTED = 8;

    static double Dot(const Vector& dense, const Column& column);
    static double Violation(const Column& column);
    void AddRow(const IntegerProgram::Constraint& constraint);
    Vector Prices() const;
    void SetValue(Column& column, double value);
    void MoveToCheaperBounds();
    void UpdateBasicValues();
    std::optional<uint32_t> LeavingRow() const;
    std::vector<Breakpoint> Breakpoints(uint32_t row, const std::vector<uint32_t>& among);
    Step RatioTest(uint32_t row, const std::vector<uint32_t>& among);
    bool StaysInRadius(uint32_t row, const Step& step) const;
    void DrawUpShortList();
    void Pivot(uint32_t row, uint32_t entering);

    Vector m_limits;
    std::vector<uint32_t> m_basis;
    std::vector<Vector> m_inverse;
    double m_constantCost;
    Vector m_residual; ///< The limits, less what all the columns add at their values.
    std::vector<uint32_t> m_everyColumn;

    /// No other column's reduced cost changes sign while each price stays within the radius.
    std::vector<uint32_t> m_shortList;
    Vector m_listedPrices;
    double m_radius = 0;
};

DualSimplex::Tableau::Tableau(const IntegerProgram& program)
    : m_constantCost(program.constantCost)
{
    const double goldenRatio = (1 + std::sqrt(5.0)) / 2;
    for (const auto& variable : program.variables)
    {
        const double scatter = std::fmod(goldenRatio * static_cast<double>(columns.size()), 1.0);
        Column& column = columns.emplace_back();
        column.cost = variable.cost;
        column.perturbedCost = variable.cost * (1 + PERTURBATION * scatter);
        column.upper = variable.upper;
    }
    const size_t rows = program.constraints.size();
    for (const auto& constraint : program.constraints)
    {
        m_inverse.emplace_back(rows, 0.0)[m_limits.size()] = -1;
        AddRow(constraint);
    }
    m_everyColumn.resize(columns.size());
    std::iota(m_everyColumn.begin(), m_everyColumn.end(), 0);
}

/// Adds the row as `terms - surplus = limit`, scaled to a largest coefficient of one.
void
DualSimplex::Tableau::AddRow(const IntegerProgram::Constraint& constraint)
{
    double largest = 0;
    for (const auto& term : constraint.terms)
    {
        largest = std::max(largest, std::abs(term.coefficient));
    }
    const double sign = constraint.sense == IntegerProgram::Sense::AT_LEAST ? 1 : -1;
    const double scale = largest > 0 ? sign / largest : sign;
    const auto row = static_cast<uint32_t>(m_limits.size());
    m_limits.push_back(constraint.limit * scale);

    double reach = 0;
    for (const auto& [variable, coefficient] : constraint.terms)
    {
        columns[variable].entries.push_back({row, coefficient * scale});
        reach += std::max(0.0, coefficient * scale) * columns[variable].upper;
    }
    m_basis.push_back(static_cast<uint32_t>(columns.size()));
    Column& surplus = columns.emplace_back();
    surplus.entries = {{row, -1}};
    surplus.upper = std::max(0.0, reach - m_limits[row]) + 1;
    surplus.basic = true;
}

double
DualSimplex::Tableau::Dot(const Vector& dense, const Column& column)
{
    double sum = 0;
    for (const auto& [row, coefficient] : column.entries)
    {
        sum += dense[row] * coefficient;
    }
    return sum;
}

/// Negative below the lower bound, positive above the upper, zero within the tolerance.
double
DualSimplex::Tableau::Violation(const Column& column)
{
    const double excess = column.value - std::clamp(column.value, column.lower, column.upper);
    return std::abs(excess) > FEASIBILITY_TOLERANCE * (1 + std::abs(column.value)) ? excess : 0;
}

DualSimplex::Tableau::Vector
DualSimplex::Tableau::Prices() const
{
    Vector prices(m_basis.size(), 0.0);
    for (size_t row = 0; row < m_basis.size(); ++row)
    {
        const double cost = columns[m_basis[row]].perturbedCost;
        for (size_t other = 0; other < prices.size(); ++other)
        {
            prices[other] += cost * m_inverse[row][other];
        }
    }
    return prices;
}

void
DualSimplex::Tableau::SetValue(Column& column, double value)
{
    for (const auto& [row, coefficient] : column.entries)
    {
        m_residual[row] -= coefficient * (value - column.value);
    }
    column.value = value;
}

void
DualSimplex::Tableau::MoveToCheaperBounds()
{
    const Vector prices = Prices();
    m_residual = m_limits;
    for (Column& column : columns)
    {
        column.value = 0;
        SetValue(column, column.perturbedCost < Dot(prices, column) ? column.upper : column.lower);
        work += 3 * column.entries.size() + 4;
    }
}

void
DualSimplex::Tableau::UpdateBasicValues()
{
    // The second pass removes the error that the inverse has gathered over its updates.
    for (int pass = 0; pass < 2; ++pass)
    {
        const Vector residual = m_residual;
        for (size_t row = 0; row < m_basis.size(); ++row)
        {
            Column& column = columns[m_basis[row]];
            const auto edge = m_inverse[row].begin();
            SetValue(column,
                     std::inner_product(residual.begin(), residual.end(), edge, column.value));
        }
    }
}

std::optional<uint32_t>
DualSimplex::Tableau::LeavingRow() const
{
    std::optional<uint32_t> leaving;
    double steepest = 0;
    for (uint32_t row = 0; row < m_basis.size(); ++row)
    {
        const double violation = Violation(columns[m_basis[row]]);
        if (violation == 0)
        {
            continue;
        }
        const Vector& edge = m_inverse[row];
        const double steepness =
            violation * violation / std::inner_product(edge.begin(), edge.end(), edge.begin(), 0.0);
        if (steepness > steepest)
        {
            steepest = steepness;
            leaving = row;
        }
    }
    return leaving;
}

/// The columns whose move to their other bound brings the row's basic variable nearer its range.
std::vector<DualSimplex::Tableau::Breakpoint>
DualSimplex::Tableau::Breakpoints(uint32_t row, const std::vector<uint32_t>& among)
{
    const Vector prices = Prices();
    const double direction = Violation(columns[m_basis[row]]) > 0 ? 1 : -1;
    std::vector<Breakpoint> breakpoints;
    for (const uint32_t index : among)
    {
        const Column& column = columns[index];
        work += 2 * column.entries.size() + 4;
        if (column.basic || column.lower == column.upper)
        {
            continue;
        }
        const double move = column.value == column.lower ? 1 : -1;
        const double slope = direction * move * Dot(m_inverse[row], column);
        if (slope > PIVOT_TOLERANCE)
        {
            const double reducedCost = move * (column.perturbedCost - Dot(prices, column));
            breakpoints.push_back({std::max(0.0, reducedCost) / slope, slope, index});
        }
    }
    return breakpoints;
}

/// Flips the cheapest columns until one would overshoot. Empty if all together fall short.
DualSimplex::Tableau::Step
DualSimplex::Tableau::RatioTest(uint32_t row, const std::vector<uint32_t>& among)
{
    auto heap = Breakpoints(row, among);
    const auto later = [](const Breakpoint& a, const Breakpoint& b) {
        return a.ratio != b.ratio ? a.ratio > b.ratio : a.slope < b.slope;
    };
    std::make_heap(heap.begin(), heap.end(), later);

    double remaining = std::abs(Violation(columns[m_basis[row]]));
    const double tolerance = FEASIBILITY_TOLERANCE * (1 + remaining);
    for (Step step; !heap.empty(); heap.pop_back())
    {
        std::pop_heap(heap.begin(), heap.end(), later);
        step.push_back(heap.back());
        const Column& column = columns[step.back().column];
        remaining -= step.back().slope * (column.upper - column.lower);
        if (remaining <= tolerance)
        {
            return step;
        }
    }
    return {};
}

bool
DualSimplex::Tableau::StaysInRadius(uint32_t row, const Step& step) const
{
    const Vector prices = Prices();
    for (size_t index = 0; index < prices.size(); ++index)
    {
        const double move = step.back().ratio * m_inverse[row][index];
        if (std::abs(prices[index] - m_listedPrices[index]) + std::abs(move) >= m_radius)
        {
            return false;
        }
    }
    return true;
}

void
DualSimplex::Tableau::DrawUpShortList()
{
    m_listedPrices = Prices();
    Vector distances;
    for (const Column& column : columns)
    {
        double norm = PIVOT_TOLERANCE;
        for (const Entry& entry : column.entries)
        {
            norm += std::abs(entry.coefficient);
        }
        distances.push_back(std::abs(column.perturbedCost - Dot(m_listedPrices, column)) / norm);
        work += 2 * column.entries.size() + 4;
    }
    Vector sorted = distances;
    const auto cut = sorted.begin() + static_cast<ptrdiff_t>(sorted.size() / COLUMNS_PER_LISTED);
    std::nth_element(sorted.begin(), cut, sorted.end());
    // Columns that only the perturbation tells apart stay together.
    m_radius = std::max(*cut, 1e4 * PERTURBATION);
    m_shortList.clear();
    std::copy_if(m_everyColumn.begin(),
                 m_everyColumn.end(),
                 std::back_inserter(m_shortList),
                 [&](uint32_t index) { return distances[index] < m_radius; });
}

void
DualSimplex::Tableau::Pivot(uint32_t row, uint32_t entering)
{
    Column& leaving = columns[m_basis[row]];
    SetValue(leaving, std::clamp(leaving.value, leaving.lower, leaving.upper));
    leaving.basic = false;
    columns[entering].basic = true;
    m_basis[row] = entering;

    Vector& pivotRow = m_inverse[row];
    const double pivot = Dot(pivotRow, columns[entering]);
    for (double& element : pivotRow)
    {
        element /= pivot;
    }
    for (Vector& other : m_inverse)
    {
        const double factor = &other == &pivotRow ? 0 : Dot(other, columns[entering]);
        for (size_t index = 0; factor != 0 && index < other.size(); ++index)
        {
            other[index] -= factor * pivotRow[index];
        }
    }
}

DualSimplex::Outcome
DualSimplex::Tableau::Solve(uint64_t workLimit)
{
    const uint64_t workBefore = work;
    const size_t rows = m_basis.size();
    MoveToCheaperBounds();
    for (size_t pivots = 0; pivots <= PIVOTS_PER_ROW * rows && work - workBefore < workLimit;
         ++pivots)
    {
        work += 8 * rows * rows;
        UpdateBasicValues();
        const auto row = LeavingRow();
        if (!row)
        {
            return Outcome::OPTIMAL;
        }
        Step step = RatioTest(*row, m_shortList);
        const bool listServes = !step.empty() && StaysInRadius(*row, step);
        if (!listServes)
        {
            step = RatioTest(*row, m_everyColumn);
        }
        if (step.empty())
        {
            return Outcome::INFEASIBLE;
        }
        for (auto flip = step.begin(); flip + 1 != step.end(); ++flip)
        {
            Column& column = columns[flip->column];
            SetValue(column, column.value == column.lower ? column.upper : column.lower);
        }
        Pivot(*row, step.back().column);
        if (!listServes)
        {
            DrawUpShortList();
        }
    }
    return Outcome::GAVE_UP;
}

double
DualSimplex::Tableau::Bound() const
{
    const Vector prices = Prices();
    double bound = std::inner_product(prices.begin(), prices.end(), m_limits.begin(), 0.0);
    for (const Column& column : columns)
    {
        const double reducedCost = column.cost - Dot(prices, column);
        bound += reducedCost * (reducedCost < 0 ? column.upper : column.lower);
    }
    return m_constantCost + bound;
}

DualSimplex::DualSimplex(const IntegerProgram& program)
    : m_tableau(std::make_unique<Tableau>(program))
{
}

DualSimplex::~DualSimplex() = default;

DualSimplex::Outcome
DualSimplex::Solve(uint64_t workLimit)
{
    return m_tableau->Solve(workLimit);
}

void
DualSimplex::SetRange(uint32_t variable, double lower, double upper)
{
    m_tableau->columns[variable].lower = lower;
    m_tableau->columns[variable].upper = upper;
}

double
DualSimplex::Lower(uint32_t variable) const
{
    return m_tableau->columns[variable].lower;
}

double
DualSimplex::Upper(uint32_t variable) const
{
    return m_tableau->columns[variable].upper;
}

double
DualSimplex::Value(uint32_t variable) const
{
    return std::clamp(m_tableau->columns[variable].value, Lower(variable), Upper(variable));
}

double
DualSimplex::Bound() const
{
    return m_tableau->Bound();
}

uint64_t
DualSimplex::Work() const
{
    return m_tableau->work;
}

} // namespace ns3::cdn
