// SPDX-License-Identifier: GPL-2.0-only

// GT-ITM's two kinds of output: the Stanford GraphBase file (.gb), and what sgb2alt makes of it.

#include "cdn-map-formats.h"
#include "cdn-map-parser.h"

#include "ns3/cdn-gt-itm-generator.h"
#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

/// The header has a letter for each optional field: u to z of a vertex, a and b of an arc, and six
/// of the graph. Z means that the field is not written, and I that it is an integer.
constexpr size_t FIELD_LETTERS = 14;
constexpr size_t X_LETTER = 3;
constexpr size_t A_LETTER = 6;
constexpr size_t GRAPH_LETTERS = 8;
constexpr size_t LONGEST_RECORD = 1 << 16;

constexpr std::string_view CHECKSUM_ALPHABET =
    "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
    "_^~&@,;.:?!%#$+-*/|\\<=>()[]{}`'\" \n";
constexpr int64_t CHECKSUM_PRIME = (1 << 30) - 83;

class GraphBaseReader
{
  public:
    explicit GraphBaseReader(LineReader& lines)
        : m_parser(lines)
    {
    }

    NetworkMap Read()
    {
        ReadHeader();
        const std::vector<std::string> graph =
            Record("the graph", 3 + Written(GRAPH_LETTERS, FIELD_LETTERS));
        const uint32_t vertices = m_parser.Count(graph[1], "the number of vertices", m_vertexSlots);
        const uint32_t arcs = m_parser.Count(graph[2], "the number of arcs", m_arcSlots);

        m_parser.Heading("* Vertices", "the graph's record");
        for (uint32_t slot = 0; slot < m_vertexSlots; ++slot)
        {
            const std::vector<std::string> vertex = Record("a vertex", 2 + Written(0, A_LETTER));
            if (slot < vertices)
            {
                AddVertex(slot, vertex);
            }
        }
        m_parser.Heading("* Arcs", std::to_string(m_vertexSlots) + " vertices");
        for (uint32_t pair = 0; pair < m_arcSlots / 2; ++pair)
        {
            ReadArcPair();
        }
        ReadChecksum(arcs);
        return m_parser.Finish();
    }

  private:
    void ReadHeader()
    {
        const std::string_view line = m_parser.SkipTo("* GraphBase");
        const RowWords parts = Split(line, ',');
        const RowWords counts = DigitRuns(line);
        if (parts.size() != 3 || parts[0].size() < FIELD_LETTERS || counts.size() != 2)
        {
            m_parser.Fail("expected '* GraphBase graph (util_types LETTERS,nV,mA)'");
        }
        m_letters = parts[0].substr(parts[0].size() - FIELD_LETTERS);
        m_vertexSlots = m_parser.Count(counts[0], "the number of vertices", MOST_ROUTERS);
        m_arcSlots = m_parser.Count(counts[1], "the number of arcs", 2 * MOST_LINKS);
    }

    size_t Written(size_t firstLetter, size_t endLetter) const
    {
        const std::string_view letters =
            std::string_view(m_letters).substr(firstLetter, endLetter - firstLetter);
        return letters.size() - std::count(letters.begin(), letters.end(), 'Z');
    }

    /// A line that ends in a backslash or a comma continues.
    std::string JoinedLines(const std::string& what)
    {
        std::string text;
        for (bool continues = true; continues;)
        {
            const auto line = m_parser.NextLine();
            if (!line || text.size() > LONGEST_RECORD)
            {
                m_parser.Fail(line ? "the record is longer than 64 KiB"
                                   : "the file ends where " + what +
                                         " should follow; it may be cut short");
            }
            for (const char c : std::string(*line) + '\n')
            {
                const size_t code = std::min<size_t>(CHECKSUM_ALPHABET.find(c), 127);
                m_checksum = (2 * m_checksum + static_cast<int64_t>(code)) % CHECKSUM_PRIME;
            }
            const bool isBroken = EndsWith(*line, "\\");
            text += line->substr(0, line->size() - (isBroken ? 1 : 0));
            continues = isBroken || EndsWith(*line, ",");
        }
        return text;
    }

    std::vector<std::string> Record(const std::string& what, size_t fieldCount)
    {
        const std::string text = JoinedLines(what);
        std::vector<std::string> fields(1);
        bool isQuoted = false;
        for (const char c : text)
        {
            if (c == '"')
            {
                isQuoted = !isQuoted;
            }
            else if (c == ',' && !isQuoted)
            {
                fields.emplace_back();
            }
            else
            {
                fields.back() += c;
            }
        }
        if (fields.size() != fieldCount || isQuoted)
        {
            m_parser.Fail("expected " + what + " with " + std::to_string(fieldCount) +
                          " fields, but found " + Quote(text));
        }
        return fields;
    }

    void AddVertex(uint32_t slot, const std::vector<std::string>& fields)
    {
        Router router{fields[0].empty() ? std::to_string(slot) : fields[0]};
        if (m_letters.compare(X_LETTER, 2, "II") == 0)
        {
            const size_t x = 2 + Written(0, X_LETTER);
            router.position = m_parser.Place(fields[x], fields[x + 1]);
        }
        m_parser.Declare("V" + std::to_string(slot), router);
    }

    /// The two arcs of a link are neighbours, and each names only its far end.
    void ReadArcPair()
    {
        const size_t fieldCount = 3 + Written(A_LETTER, GRAPH_LETTERS);
        const std::vector<std::string> out = Record("an arc", fieldCount);
        const std::vector<std::string> back = Record("an arc", fieldCount);
        if (out[0] == "0" && back[0] == "0")
        {
            return;
        }
        if (out[2] != back[2])
        {
            m_parser.Fail("the two arcs of a link differ in length");
        }
        MapLink link{m_parser.Declared(back[0]), m_parser.Declared(out[0])};
        link.length = m_parser.Amount(out[2], "the length");
        if (m_letters[A_LETTER] == 'I')
        {
            link.weight = m_parser.Amount(out[3], "the routing weight");
        }
        m_parser.AddLink(link);
    }

    void ReadChecksum(uint32_t arcs)
    {
        const auto stated = ParseInteger(
            SplitWords(m_parser.Heading("* Checksum", std::to_string(m_arcSlots) + " arcs"))
                .back());
        if (const size_t found = 2 * m_parser.Map().links.size(); found != arcs)
        {
            m_parser.Fail("the file declares " + std::to_string(arcs) + " arcs but has " +
                          std::to_string(found));
        }
        if (!stated || (*stated >= 0 && *stated != m_checksum))
        {
            m_parser.Fail("the checksum does not match the content; if you edited the file on "
                          "purpose, write -1 as its checksum");
        }
        m_parser.ExpectEnd("the checksum");
    }

    MapParser m_parser;
    std::string m_letters;
    uint32_t m_vertexSlots = 0; ///< Both lists end in padding.
    uint32_t m_arcSlots = 0;
    int64_t m_checksum = 0;
};

void
ReadAltVertices(MapParser& parser, uint32_t count)
{
    size_t fields = 2;
    for (uint32_t vertex = 0; vertex < count; ++vertex)
    {
        const RowWords row = parser.Row("a vertex", fields);
        fields = row.size();
        Router router{std::string(row[1])};
        if (fields >= 4)
        {
            router.position = parser.Place(row[2], row[3]);
        }
        parser.Declare(row[0], router);
    }
}

void
ReadAltEdges(MapParser& parser, uint32_t count)
{
    size_t fields = 3;
    for (uint32_t edge = 0; edge < count; ++edge)
    {
        const RowWords row = parser.Row("an edge", fields);
        fields = row.size();
        MapLink link{parser.Declared(row[0]), parser.Declared(row[1])};
        link.length = parser.Amount(row[2], "the length");
        if (fields >= 4)
        {
            link.weight = parser.Amount(row[3], "the routing weight");
        }
        parser.AddLink(link);
    }
}

} // namespace

NetworkMap
ReadGraphBaseMap(LineReader& lines)
{
    NetworkMap map = GraphBaseReader(lines).Read();
    ApplyGtItmConventions(map);
    return map;
}

NetworkMap
ReadAltMap(LineReader& lines)
{
    MapParser parser(lines);
    parser.SkipTo("GRAPH (");
    const RowWords counts = parser.Row("the graph's counts", 2);
    const uint32_t vertices = parser.Count(counts[0], "the number of vertices", MOST_ROUTERS);
    const uint32_t arcs = parser.Count(counts[1], "the number of arcs", 2 * MOST_LINKS);
    if (arcs % 2 != 0)
    {
        parser.Fail("the header counts each link twice, so its count cannot be odd");
    }
    parser.Heading("VERTICES", "the graph's counts");
    ReadAltVertices(parser, vertices);
    parser.Heading("EDGES", std::to_string(vertices) + " vertices");
    ReadAltEdges(parser, arcs / 2);
    parser.ExpectEnd(std::to_string(arcs / 2) + " edges (the header counts each twice)");

    NetworkMap map = parser.Finish();
    ApplyGtItmConventions(map);
    return map;
}

} // namespace ns3::cdn
