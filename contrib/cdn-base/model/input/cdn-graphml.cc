// SPDX-License-Identifier: GPL-2.0-only

// Boost.Graph's reader of GraphML gives neither the ids of nodes nor line numbers, and takes an
// edge to an undeclared node as a new node.

#include "cdn-graph-file.h"

#include "ns3/cdn-text.h"

#include <map>

namespace ns3::cdn
{

namespace
{

std::string
XmlAttribute(const GmlEntry& element, const std::string& name)
{
    const GmlEntry* found = element.Find("@" + name);
    return found != nullptr ? found->text : "";
}

/// The first label with a text in yEd's drawing of a node or an edge.
std::string_view
DrawnLabel(const GmlEntry& element)
{
    const bool isLabel = element.key == "nodelabel" || element.key == "edgelabel" ||
                         element.key == "label.text" || element.key == "label";
    std::string_view label = isLabel ? Trim(element.text) : "";
    if (const GmlEntry* text = element.Find("@text"); isLabel && text != nullptr)
    {
        label = Trim(text->text);
    }
    for (const GmlEntry& child : element.children)
    {
        label = label.empty() ? DrawnLabel(child) : label;
    }
    return label;
}

class GraphMlReader
{
  public:
    GraphMlReader(const LineReader& lines, const GraphVisitor& visit)
        : m_lines(lines),
          m_visit(visit)
    {
    }

    void Read(const GmlEntry& root)
    {
        if (root.key != "graphml")
        {
            Refuse(root, "the file is XML but not GraphML: it starts with " + Quote(root.key));
        }
        Walk(root);
    }

  private:
    using Attributes = std::map<std::string, std::string>;

    [[noreturn]] void Refuse(const GmlEntry& element, const std::string& cause) const
    {
        throw InputError(m_lines.GetName(), element.line, cause);
    }

    void Walk(const GmlEntry& element)
    {
        if (element.key == "hyperedge" || (element.key == "graph" && ++m_graphCount > 1))
        {
            Refuse(element, "only one flat graph without hyperedges can be read");
        }
        if (element.key == "graph")
        {
            const bool undirected = ToLower(XmlAttribute(element, "edgedefault")) == "undirected";
            m_visit({"directed", undirected ? "0" : "1", {}, element.line});
        }
        else if (element.key == "key")
        {
            DeclareKey(element);
        }
        else if (element.key == "node" || element.key == "edge")
        {
            m_visit(EntryOf(element));
        }
        for (const GmlEntry& child : element.children)
        {
            if (child.key != "data")
            {
                Walk(child);
            }
        }
    }

    void DeclareKey(const GmlEntry& key)
    {
        // Every element gets a copy of the defaults, so their size is limited.
        constexpr size_t MOST_DEFAULTS = 100;
        constexpr size_t LONGEST_DEFAULT = 200;
        const std::string name = ToLower(XmlAttribute(key, "attr.name"));
        m_keyNames[XmlAttribute(key, "id")] = name;
        const GmlEntry* value = key.Find("default");
        if (value == nullptr || name.size() + value->text.size() > LONGEST_DEFAULT)
        {
            return;
        }
        if (++m_defaultCount > MOST_DEFAULTS)
        {
            Refuse(key, "more than " + std::to_string(MOST_DEFAULTS) + " keys have a default");
        }
        const std::string scope = XmlAttribute(key, "for");
        for (const char* kind : {"node", "edge"})
        {
            if (scope.empty() || scope == "all" || scope == kind)
            {
                m_defaults[kind][name] = value->text;
            }
        }
    }

    GmlEntry EntryOf(const GmlEntry& element)
    {
        Attributes attributes = m_defaults[element.key];
        std::string_view drawn;
        for (const GmlEntry& data : element.children)
        {
            if (data.key == "data")
            {
                // A file written by hand may leave its keys undeclared.
                const std::string key = XmlAttribute(data, "key");
                attributes[m_keyNames.emplace(key, ToLower(key)).first->second] = Trim(data.text);
                drawn = drawn.empty() ? DrawnLabel(data) : drawn;
            }
        }
        if (!drawn.empty() && attributes["label"].empty())
        {
            attributes["label"] = drawn;
        }
        for (const char* name : {"id", "source", "target"})
        {
            attributes[name] = XmlAttribute(element, name);
        }
        GmlEntry entry{element.key, "", {}, element.line};
        for (const auto& [name, text] : attributes)
        {
            if (!name.empty() && !text.empty())
            {
                entry.children.push_back({name, text, {}, element.line});
            }
        }
        return entry;
    }

    const LineReader& m_lines;
    const GraphVisitor& m_visit;
    size_t m_graphCount = 0;
    size_t m_defaultCount = 0;
    Attributes m_keyNames;
    std::map<std::string, Attributes> m_defaults; ///< For "node" and "edge".
};

} // namespace

void
ReadGraphMl(LineReader& lines, const GraphVisitor& visit)
{
    GraphMlReader(lines, visit).Read(ReadXml(lines));
}

} // namespace ns3::cdn
