// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_MAP_PARSER_H
#define CDN_MAP_PARSER_H

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-network-map.h"

#include <string>
#include <string_view>
#include <unordered_map>
#include <unordered_set>
#include <vector>

namespace ns3::cdn
{

/// Valid until the next line is read.
using RowWords = std::vector<std::string_view>;

bool IsMapComment(std::string_view line);
bool IsWholeNumber(std::string_view word);

/// From "250" or "250km". Throws an InputError that holds only the cause.
double ParseKilometres(std::string_view text);

/// The parts of names that suggest a link's rate.
std::vector<std::string> RateHints();

/// The runs of digits in a heading such as "Topology: ( 20 Nodes, 40 Edges )".
RowWords DigitRuns(std::string_view line);

/// What the readers of maps share: rows, checked numbers, and routers by the file's identifiers.
/// Every fault is an InputError at the current line.
class MapParser
{
  public:
    explicit MapParser(LineReader& lines);

    /// Comment lines are passed over.
    std::optional<std::string_view> NextLine();
    /// The next line, which must exist and have that many words. `what` is as in "a node".
    RowWords Row(const std::string& what, size_t leastWords);
    /// Passes over title lines, and gives the first that starts with `heading` in any case.
    std::string_view SkipTo(std::string_view heading);
    /// The next line, which must start with `heading` in any case.
    std::string_view Heading(std::string_view heading, const std::string& after);
    void ExpectEnd(const std::string& after);

    double Number(std::string_view word, const std::string& what) const;
    double Amount(std::string_view word, const std::string& what) const; ///< Not negative.
    uint32_t Count(std::string_view word, const std::string& what, uint32_t most) const;
    Position Place(std::string_view x, std::string_view y) const;

    /// A router without a name takes `id` as its name. Identifiers and names must be new.
    RouterId Declare(std::string_view id, Router router = {});
    RouterId Declared(std::string_view id) const;
    /// For formats where being mentioned makes a router.
    RouterId Mention(std::string_view id);
    /// A rate or weight of zero or less counts as none.
    void AddLink(MapLink link);

    /// For formats that list every link from both ends, where a lone one betrays a cut.
    void RequireBothDirections() const;

    /// Makes errors name this line from now on, for formats that are not read line by line.
    void SetLine(size_t line);
    [[noreturn]] void Fail(const std::string& cause) const;

    NetworkMap& Map();
    NetworkMap Finish();

  private:
    LineReader& m_lines;
    std::optional<size_t> m_line;
    NetworkMap m_map;
    std::unordered_map<std::string, RouterId> m_ids;
    std::unordered_set<std::string> m_names;
};

} // namespace ns3::cdn

#endif // CDN_MAP_PARSER_H
