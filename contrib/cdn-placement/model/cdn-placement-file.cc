// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-placement-file.h"

#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-table-syntax.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <map>
#include <optional>
#include <ostream>
#include <set>

namespace ns3::cdn
{

namespace
{

constexpr std::string_view PLACEMENT_SIGNATURE = "# ns3-cdn placement";
constexpr std::string_view PLACEMENT_VERSION = "1";

/// Whether the URL is written behind an apostrophe, which keeps a spreadsheet from running it. One
/// that already stands behind apostrophes gets another, so that reading can tell the two apart.
bool
NeedsApostrophe(std::string_view url)
{
    return LooksLikeFormula(url.substr(std::min(url.find_first_not_of('\''), url.size())));
}

void
CheckPlacementVersion(LineReader& lines)
{
    // A spreadsheet may have put title rows before the line, and quotes and separators around it.
    for (const std::string& line : lines.Peek(10))
    {
        const std::string text = ToLower(line);
        const size_t found = text.find(PLACEMENT_SIGNATURE);
        if (found > 1)
        {
            continue;
        }
        const std::string rest = text.substr(found + PLACEMENT_SIGNATURE.size());
        const std::string version(Trim(rest.substr(0, rest.find_first_of(",;\t\""))));
        if (version != PLACEMENT_VERSION)
        {
            throw InputError(lines.GetName(),
                             0,
                             "the placement has format version " + Quote(version) +
                                 ", and this program reads version " +
                                 std::string(PLACEMENT_VERSION));
        }
    }
}

class PlacementParser
{
  public:
    PlacementParser(LineReader& lines, const PlacementProblem& problem)
        : m_lines(lines),
          m_problem(problem),
          m_placement(problem),
          m_usedBytes(problem.stores.size())
    {
        for (StoreId store = 0; store < problem.stores.size(); ++store)
        {
            m_stores[problem.stores[store].name] = store;
        }
    }

    Placement Parse()
    {
        TableReader table(m_lines, {{{"node", "surrogate", "store"}}, {{"object", "url"}}});
        while (table.Next())
        {
            const StoreId store = FindStore(std::string(table.Text(0)));
            Put(store, FindObject(table.Text(1)));
        }
        if (m_problem.budget)
        {
            m_placement.capacities = m_usedBytes;
        }
        return m_placement;
    }

  private:
    StoreId FindStore(const std::string& name) const
    {
        const auto found = m_stores.find(name);
        if (found == m_stores.end())
        {
            const std::vector<Store>& stores = m_problem.stores;
            throw m_lines.Error("unknown node " + Quote(name) +
                                (stores.empty() ? ""
                                                : "; the nodes are " + stores.front().name +
                                                      " to " + stores.back().name));
        }
        return found->second;
    }

    ObjectId FindObject(std::string_view url) const
    {
        // Files from release 0.1, and those that a spreadsheet has saved, have no added apostrophe.
        const bool isGuarded = StartsWith(url, "'") && NeedsApostrophe(url);
        std::optional<ObjectId> object = m_problem.catalogue->Find(url.substr(isGuarded ? 1 : 0));
        object = object ? object : m_problem.catalogue->Find(url);
        if (!object)
        {
            throw m_lines.Error("unknown object " + Quote(url) + "; name each by its URL");
        }
        return *object;
    }

    void Put(StoreId store, ObjectId object)
    {
        const Store& node = m_problem.stores[store];
        if (!m_seen.emplace(store, object).second)
        {
            throw m_lines.Error(node.name + " already holds " +
                                Quote(m_problem.catalogue->Url(object)));
        }
        m_usedBytes[store] += m_problem.catalogue->Size(object);
        m_totalBytes += m_problem.catalogue->Size(object);
        if (m_problem.budget && m_totalBytes > *m_problem.budget)
        {
            throw m_lines.Error("this row exceeds the budget: " + std::to_string(m_totalBytes) +
                                " bytes of " + std::to_string(*m_problem.budget));
        }
        if (!m_problem.budget && m_usedBytes[store] > node.capacity)
        {
            throw m_lines.Error("this row overfills " + node.name + ": " +
                                std::to_string(m_usedBytes[store]) + " bytes in a store of " +
                                std::to_string(node.capacity));
        }
        m_placement.objects[store].push_back(object);
    }

    LineReader& m_lines;
    const PlacementProblem& m_problem;
    Placement m_placement;
    std::map<std::string, StoreId> m_stores;
    std::set<std::pair<StoreId, ObjectId>> m_seen;
    std::vector<uint64_t> m_usedBytes;
    uint64_t m_totalBytes{0};
};

} // namespace

void
WritePlacement(std::ostream& out, const PlacementProblem& problem, const Placement& placement)
{
    out << PLACEMENT_SIGNATURE << ' ' << PLACEMENT_VERSION << "\nnode,object\n";
    for (StoreId store = 0; store < placement.objects.size(); ++store)
    {
        const std::string node = CsvField(problem.stores[store].name);
        for (const ObjectId object : placement.objects[store])
        {
            const std::string& url = problem.catalogue->Url(object);
            out << node << ',' << CsvField(NeedsApostrophe(url) ? "'" + url : url) << '\n';
        }
    }
}

Placement
ReadPlacement(LineReader& lines, const PlacementProblem& problem)
{
    CheckPlacementVersion(lines);
    return PlacementParser(lines, problem).Parse();
}

} // namespace ns3::cdn
