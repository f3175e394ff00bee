// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-graph-file.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>

namespace ns3::cdn
{

namespace
{

using Json = nlohmann::json;

Json
ParseWholeJson(LineReader& lines)
{
    constexpr int DEEPEST_JSON = 64;
    std::string text = lines.ReadRest();
    // Python writes these for a missing number, although JSON has no such words.
    for (const std::string_view word : {": NaN", ": Infinity"})
    {
        for (size_t at = 0; (at = text.find(word, at)) != std::string::npos;)
        {
            text.replace(at, word.size(), std::string(":null").append(word.size() - 5, ' '));
        }
    }
    try
    {
        return Json::parse(text, [&](int depth, Json::parse_event_t, Json&) {
            if (depth > DEEPEST_JSON)
            {
                throw InputError(lines.GetName(), 0, "the JSON is nested more than 64 deep");
            }
            return true;
        });
    }
    catch (const Json::parse_error& error)
    {
        const std::string_view before = std::string_view(text).substr(0, error.byte - 1);
        throw InputError(lines.GetName(),
                         1 + static_cast<size_t>(std::count(before.begin(), before.end(), '\n')),
                         error.byte > text.size() ? "the JSON is cut short" : "malformed JSON");
    }
    catch (const Json::out_of_range&)
    {
        throw InputError(lines.GetName(), 0, "a number in the JSON is too large");
    }
}

GmlEntry
EntryOfJson(const char* key, const Json& item)
{
    const auto textOf = [](const Json& value) {
        return value.is_string() ? value.get<std::string>() : value.dump();
    };
    GmlEntry entry{key, "", {}, 0};
    for (const auto& member : item.items())
    {
        const Json& value = member.value();
        if (member.key() == "pos" && value.is_array() && value.size() == 2)
        {
            entry.children.push_back({"x", textOf(value[0]), {}, 0});
            entry.children.push_back({"y", textOf(value[1]), {}, 0});
        }
        else if (!value.is_null() && !value.is_object())
        {
            entry.children.push_back({ToLower(member.key()), textOf(value), {}, 0});
        }
    }
    return entry;
}

/// D3 and networkx 1 name the ends of a link by their positions among the nodes.
bool
LinksNamePositions(const std::vector<GmlEntry>& nodes, const std::vector<GmlEntry>& edges)
{
    std::set<std::string> ids;
    for (const GmlEntry& node : nodes)
    {
        ids.insert(node.Find("id")->text);
    }
    bool positions = true;
    bool named = false;
    for (const GmlEntry& edge : edges)
    {
        for (const GmlEntry* end : {edge.Find("source"), edge.Find("target")})
        {
            const std::string text = end != nullptr ? end->text : "";
            positions = positions && ParseUnsigned(text).value_or(UINT64_MAX) < nodes.size();
            named = named || ids.count(text) > 0;
        }
    }
    return positions && !named;
}

} // namespace

void
ReadNodeLinkJson(LineReader& lines, const GraphVisitor& visit)
{
    const Json graph = ParseWholeJson(lines);
    const auto entriesOf = [&](const char* list, const char* key) {
        const auto items = graph.find(list);
        if (items == graph.end() || !items->is_array() ||
            !std::all_of(items->begin(), items->end(), [](auto& one) { return one.is_object(); }))
        {
            throw InputError(lines.GetName(),
                             0,
                             "node-link JSON needs a list of objects under 'nodes', and one under "
                             "'links' or 'edges'");
        }
        std::vector<GmlEntry> entries;
        for (const Json& item : *items)
        {
            entries.push_back(EntryOfJson(key, item));
        }
        return entries;
    };
    std::vector<GmlEntry> nodes = entriesOf("nodes", "node");
    std::vector<GmlEntry> edges = entriesOf(graph.contains("links") ? "links" : "edges", "edge");
    visit({"directed", graph.value("directed", Json()) == true ? "1" : "0", {}, 0});
    for (size_t at = 0; at < nodes.size(); ++at)
    {
        if (const GmlEntry* name = nodes[at].Find("name"); nodes[at].Find("id") == nullptr)
        {
            nodes[at].children.push_back(
                {"id", name != nullptr ? name->text : std::to_string(at), {}, 0});
        }
        visit(nodes[at]);
    }
    const bool byPosition = LinksNamePositions(nodes, edges);
    for (GmlEntry& edge : edges)
    {
        for (GmlEntry& end : edge.children)
        {
            const uint64_t at = ParseUnsigned(end.text).value_or(nodes.size());
            if (byPosition && at < nodes.size() && (end.key == "source" || end.key == "target"))
            {
                end.text = nodes[at].Find("id")->text;
            }
        }
        visit(edge);
    }
}

} // namespace ns3::cdn
