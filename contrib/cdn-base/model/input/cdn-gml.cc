// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-gml.h"

#include "cdn-encoding.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <charconv>

// GML as in Himsolt, "GML: A portable Graph File Format", 1997, and as networkx, igraph, Gephi and
// the Topology Zoo write it.

namespace ns3::cdn
{

namespace
{

constexpr int DEEPEST_GML_LIST = 64;
constexpr std::size_t LONGEST_GML_STRING = 1 << 20;

std::optional<char32_t>
EntityValue(std::string_view name)
{
    constexpr std::pair<std::string_view, char32_t> NAMED[] = {{"amp", '&'},
                                                               {"quot", '"'},
                                                               {"lt", '<'},
                                                               {"gt", '>'},
                                                               {"apos", '\''}};
    for (const auto& [known, value] : NAMED)
    {
        if (name == known)
        {
            return value;
        }
    }
    if (!StartsWith(name, "#"))
    {
        return std::nullopt;
    }
    const bool hexadecimal = StartsWith(name, "#x");
    name.remove_prefix(hexadecimal ? 2 : 1);
    uint32_t value = 0;
    const char* end = name.data() + name.size();
    const auto [stop, error] = std::from_chars(name.data(), end, value, hexadecimal ? 16 : 10);
    return error == std::errc() && stop == end ? std::optional<char32_t>(value) : std::nullopt;
}

std::string
DecodeEntities(std::string_view text)
{
    constexpr std::size_t LONGEST_ENTITY = 10;
    std::string decoded;
    while (!text.empty())
    {
        const auto end = text[0] == '&' ? text.substr(0, LONGEST_ENTITY).find(';') : text.npos;
        if (const auto value =
                end == text.npos ? std::nullopt : EntityValue(text.substr(1, end - 1)))
        {
            AppendUtf8(decoded, *value);
            text.remove_prefix(end + 1);
        }
        else
        {
            decoded += text[0];
            text.remove_prefix(1);
        }
    }
    return decoded;
}

class GmlParser
{
  public:
    explicit GmlParser(LineReader& lines)
        : m_lines(lines)
    {
    }

    void ReadFile(const std::function<void(const GmlEntry&)>& visit)
    {
        bool seenGraph = false;
        while (SkipSpace())
        {
            GmlEntry entry = ReadKey();
            if (entry.key != "graph")
            {
                ReadValue(entry, 0);
                continue;
            }
            if (seenGraph)
            {
                throw m_lines.Error("a second graph starts here; a GML file can hold only one");
            }
            if (!Take('['))
            {
                throw m_lines.Error("expected [ after 'graph'");
            }
            seenGraph = true;
            while (!ListEnds(entry))
            {
                visit(ReadEntry(1));
            }
        }
        if (!seenGraph)
        {
            throw InputError(m_lines.GetName(), 0, "the file has no GML 'graph [' list");
        }
    }

  private:
    /// Moves to the next token, if there is one.
    bool SkipSpace()
    {
        for (m_rest = Trim(m_rest); m_rest.empty() || m_rest[0] == '#';)
        {
            const auto line = m_lines.Next();
            m_rest = Trim(line.value_or(""));
            if (!line)
            {
                return false;
            }
        }
        return true;
    }

    bool Take(char token)
    {
        const bool found = SkipSpace() && m_rest[0] == token;
        m_rest.remove_prefix(found ? 1 : 0);
        return found;
    }

    bool ListEnds(const GmlEntry& list)
    {
        if (!SkipSpace())
        {
            throw m_lines.Error("the file ends inside the " + Quote(list.key) + " list of line " +
                                std::to_string(list.line) + "; is it cut short?");
        }
        return Take(']');
    }

    std::string_view ReadWord()
    {
        const std::string_view word = m_rest.substr(0, m_rest.find_first_of(" \t[]\""));
        m_rest.remove_prefix(word.size());
        return word;
    }

    GmlEntry ReadKey()
    {
        const std::string_view found = m_rest;
        GmlEntry entry;
        entry.key = ToLower(ReadWord());
        entry.line = m_lines.GetLineNumber();
        if (entry.key.empty() || ParseNumber(entry.key))
        {
            throw m_lines.Error("expected a GML key, found " + Quote(found));
        }
        return entry;
    }

    /// The rest of a string whose opening quote has been taken. It may span lines.
    std::string ReadString(const GmlEntry& entry)
    {
        std::string text;
        std::size_t end = m_rest.find('"');
        for (; end == std::string_view::npos; end = m_rest.find('"'))
        {
            text.append(m_rest) += '\n';
            const auto line = m_lines.Next();
            if (!line || text.size() > LONGEST_GML_STRING)
            {
                throw InputError(m_lines.GetName(), entry.line, "the string is never closed");
            }
            m_rest = *line;
        }
        text.append(m_rest.substr(0, end));
        m_rest.remove_prefix(end + 1);
        return DecodeEntities(text);
    }

    void ReadValue(GmlEntry& entry, int depth)
    {
        if (Take('['))
        {
            if (depth >= DEEPEST_GML_LIST)
            {
                throw m_lines.Error("lists are nested more than 64 deep");
            }
            while (!ListEnds(entry))
            {
                entry.children.push_back(ReadEntry(depth + 1));
            }
        }
        else if (Take('"'))
        {
            entry.text = ReadString(entry);
        }
        else if (entry.text = ReadWord(); entry.text.empty())
        {
            throw m_lines.Error("the key " + Quote(entry.key) + " has no value");
        }
    }

    GmlEntry ReadEntry(int depth)
    {
        GmlEntry entry = ReadKey();
        ReadValue(entry, depth);
        return entry;
    }

    LineReader& m_lines;
    std::string_view m_rest; ///< Of the current line.
};

} // namespace

const GmlEntry*
GmlEntry::Find(std::string_view childKey) const
{
    const auto found = std::find_if(children.begin(), children.end(), [&](const GmlEntry& child) {
        return child.key == childKey;
    });
    return found == children.end() ? nullptr : &*found;
}

bool
LooksLikeGml(LineReader& lines)
{
    // A DOT file says "graph [" too, but only after its opening brace.
    std::string head;
    for (const std::string& line : lines.Peek(50))
    {
        if (!StartsWith(Trim(line), "#"))
        {
            head += ToLower(Trim(line).substr(0, 1000)) + ' ';
        }
    }
    bool inString = false;
    for (std::size_t at = 0; at < head.size(); ++at)
    {
        inString = inString != (head[at] == '"');
        if (!inString && (head[at] == '[' || head[at] == '{' || head[at] == '<'))
        {
            const auto words = SplitWords(std::string_view(head).substr(0, at));
            return head[at] == '[' && !words.empty() && words.back() == "graph";
        }
    }
    return false;
}

void
ReadGml(LineReader& lines, const std::function<void(const GmlEntry&)>& visit)
{
    GmlParser(lines).ReadFile(visit);
}

} // namespace ns3::cdn
