// SPDX-License-Identifier: GPL-2.0-only

// GraphML, through Expat. Boost.Graph's reader gives neither the ids of nodes nor line numbers,
// and takes an edge to an undeclared node as a new node.

#include "cdn-attributed-map.h"
#include "cdn-map-formats.h"

#include "ns3/cdn-text.h"

#include <expat.h>
#include <memory>
#include <new>
#include <utility>

namespace ns3::cdn
{

namespace
{

constexpr size_t DEEPEST_XML = 100;

std::string
XmlAttribute(const XML_Char** attributes, std::string_view name)
{
    for (; *attributes != nullptr; attributes += 2)
    {
        if (attributes[0] == name)
        {
            return attributes[1];
        }
    }
    return "";
}

class GraphMlReader
{
  public:
    /// LineReader has made the text UTF-8, whatever it declares.
    explicit GraphMlReader(LineReader& lines)
        : m_lines(lines),
          m_xml(XML_ParserCreate("UTF-8"), XML_ParserFree)
    {
        if (!m_xml)
        {
            throw std::bad_alloc();
        }
        XML_SetUserData(m_xml.get(), this);
        XML_SetStartElementHandler(m_xml.get(), [](void* self, auto name, auto attributes) {
            static_cast<GraphMlReader*>(self)->Open(name, attributes);
        });
        XML_SetEndElementHandler(m_xml.get(), [](void* self, const XML_Char*) {
            static_cast<GraphMlReader*>(self)->Close();
        });
        XML_SetCharacterDataHandler(m_xml.get(), [](void* self, const XML_Char* text, int size) {
            static_cast<GraphMlReader*>(self)->m_text.append(text, static_cast<size_t>(size));
        });
    }

    NetworkMap Read()
    {
        const std::string whole = m_lines.ReadRest();
        // XML allows nothing before its declaration, not even a blank line.
        const std::string_view text = Trim(whole);
        for (const char c : std::string_view(whole).substr(0, whole.find('<')))
        {
            m_linesSkipped += c == '\n' ? 1 : 0;
        }
        if (XML_Parse(m_xml.get(), text.data(), static_cast<int>(text.size()), 1) != XML_STATUS_OK)
        {
            throw InputError(m_lines.GetName(), Line(), m_refusal.empty() ? XmlFault() : m_refusal);
        }
        return BuildAttributedMap(m_lines, m_nodes, m_edges);
    }

  private:
    size_t Line() const
    {
        return m_linesSkipped + XML_GetCurrentLineNumber(m_xml.get());
    }

    std::string XmlFault() const
    {
        const XML_Error code = XML_GetErrorCode(m_xml.get());
        if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN)
        {
            return "the XML ends before its elements are closed; the file may be cut short";
        }
        return std::string("malformed XML: ") + XML_ErrorString(code);
    }

    /// Exceptions must not pass through Expat's C frames.
    void Refuse(std::string cause)
    {
        m_refusal = std::move(cause);
        XML_StopParser(m_xml.get(), XML_FALSE);
    }

    void Open(std::string_view name, const XML_Char** attributes)
    {
        const std::string parent = m_open.empty() ? "" : m_open.back();
        m_open.emplace_back(name);
        if (m_open.size() > DEEPEST_XML)
        {
            Refuse("elements are nested more than " + std::to_string(DEEPEST_XML) + " deep");
        }
        else if (parent.empty() && name != "graphml")
        {
            Refuse("the file is XML but not GraphML: it starts with " + Quote(name));
        }
        else if (name == "hyperedge" || (name == "graph" && ++m_graphCount > 1))
        {
            Refuse("only one flat graph without hyperedges can be a topology");
        }
        else if (name == "key")
        {
            m_key = XmlAttribute(attributes, "id");
            m_keyScope = XmlAttribute(attributes, "for");
            m_keyNames[m_key] = ToLower(XmlAttribute(attributes, "attr.name"));
        }
        else if (name == "node" || name == "edge")
        {
            (name == "node" ? m_nodes : m_edges)
                .push_back({Line(),
                            XmlAttribute(attributes, "id"),
                            XmlAttribute(attributes, "source"),
                            XmlAttribute(attributes, "target"),
                            name == "node" ? m_nodeDefaults : m_edgeDefaults});
        }
        else if (name == "data")
        {
            m_key = XmlAttribute(attributes, "key");
        }
        m_text.clear();
    }

    void Close()
    {
        const std::string name = std::move(m_open.back());
        m_open.pop_back();
        const std::string parent = m_open.empty() ? "" : m_open.back();
        if (name == "default" && parent == "key")
        {
            KeepDefault();
        }
        else if (name == "data" && (parent == "node" || parent == "edge") && m_refusal.empty())
        {
            // A file written by hand may leave its keys undeclared.
            const std::string& attribute = m_keyNames.emplace(m_key, ToLower(m_key)).first->second;
            (parent == "node" ? m_nodes : m_edges).back().attributes[attribute] = m_text;
        }
    }

    void KeepDefault()
    {
        // Every element gets a copy of the defaults, so their size is limited.
        constexpr size_t MOST_DEFAULTS = 100;
        constexpr size_t LONGEST_DEFAULT = 200;
        const std::string& attribute = m_keyNames[m_key];
        if (attribute.size() + m_text.size() > LONGEST_DEFAULT)
        {
            return;
        }
        if (++m_defaultCount > MOST_DEFAULTS)
        {
            Refuse("more than " + std::to_string(MOST_DEFAULTS) + " keys have a default");
        }
        const bool isForAll = m_keyScope.empty() || m_keyScope == "all";
        if (isForAll || m_keyScope == "node")
        {
            m_nodeDefaults[attribute] = m_text;
        }
        if (isForAll || m_keyScope == "edge")
        {
            m_edgeDefaults[attribute] = m_text;
        }
    }

    LineReader& m_lines;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> m_xml;
    size_t m_linesSkipped = 0;
    std::string m_refusal;
    std::vector<std::string> m_open;
    std::string m_text;
    std::string m_key;
    std::string m_keyScope;
    size_t m_graphCount = 0;
    size_t m_defaultCount = 0;
    std::map<std::string, std::string> m_keyNames;
    std::map<std::string, std::string> m_nodeDefaults;
    std::map<std::string, std::string> m_edgeDefaults;
    std::vector<MapElement> m_nodes;
    std::vector<MapElement> m_edges;
};

} // namespace

NetworkMap
ReadGraphMlMap(LineReader& lines)
{
    return GraphMlReader(lines).Read();
}

} // namespace ns3::cdn
