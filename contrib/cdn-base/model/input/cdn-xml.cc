// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-graph-file.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <expat.h>
#include <memory>
#include <new>

namespace ns3::cdn
{

namespace
{

constexpr size_t DEEPEST_XML = 100;

class XmlReader
{
  public:
    /// LineReader has made the text UTF-8, whatever it declares.
    XmlReader()
        : m_xml(XML_ParserCreate("UTF-8"), XML_ParserFree)
    {
        if (!m_xml)
        {
            throw std::bad_alloc();
        }
        XML_SetUserData(m_xml.get(), this);
        XML_SetStartElementHandler(m_xml.get(), [](void* self, auto name, auto attributes) {
            static_cast<XmlReader*>(self)->Open(name, attributes);
        });
        XML_SetEndElementHandler(m_xml.get(), [](void* self, const XML_Char*) {
            static_cast<XmlReader*>(self)->Close();
        });
        XML_SetCharacterDataHandler(m_xml.get(), [](void* self, const XML_Char* text, int size) {
            static_cast<XmlReader*>(self)->m_open.back().text.append(text, text + size);
        });
    }

    GmlEntry Read(LineReader& lines)
    {
        const std::string whole = lines.ReadRest();
        // XML allows nothing before its declaration, not even a blank line.
        const std::string_view text = Trim(whole);
        m_linesSkipped = static_cast<size_t>(std::count(whole.data(), text.data(), '\n'));
        if (XML_Parse(m_xml.get(), text.data(), static_cast<int>(text.size()), 1) != XML_STATUS_OK)
        {
            throw InputError(lines.GetName(), Line(), Fault());
        }
        return std::move(m_open.at(0).children.at(0));
    }

  private:
    size_t Line() const
    {
        return m_linesSkipped + XML_GetCurrentLineNumber(m_xml.get());
    }

    std::string Fault() const
    {
        const XML_Error code = XML_GetErrorCode(m_xml.get());
        if (code == XML_ERROR_ABORTED)
        {
            return "elements are nested more than " + std::to_string(DEEPEST_XML) + " deep";
        }
        if (code == XML_ERROR_NO_ELEMENTS || code == XML_ERROR_UNCLOSED_TOKEN)
        {
            return "the XML ends before its elements are closed; the file may be cut short";
        }
        return std::string("malformed XML: ") + XML_ErrorString(code);
    }

    void Open(std::string_view name, const XML_Char** attributes)
    {
        GmlEntry element{ToLower(name.substr(name.find(':') + 1)), "", {}, Line()};
        for (; *attributes != nullptr; attributes += 2)
        {
            element.children.push_back({"@" + ToLower(attributes[0]), attributes[1], {}, Line()});
        }
        m_open.push_back(std::move(element));
        if (m_open.size() > DEEPEST_XML + 1)
        {
            XML_StopParser(m_xml.get(), XML_FALSE); // exceptions must not pass through C frames
        }
    }

    void Close()
    {
        GmlEntry element = std::move(m_open.back());
        m_open.pop_back();
        m_open.back().children.push_back(std::move(element));
    }

    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> m_xml;
    size_t m_linesSkipped = 0;
    std::vector<GmlEntry> m_open{GmlEntry{}}; ///< The document first.
};

} // namespace

GmlEntry
ReadXml(LineReader& lines)
{
    return XmlReader().Read(lines);
}

} // namespace ns3::cdn
