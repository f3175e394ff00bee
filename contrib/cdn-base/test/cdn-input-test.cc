// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-gml.h"
#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-random.h"
#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-text.h"

using namespace ns3::cdn;
using namespace std::string_literals;

namespace
{

/// Every line as "number:text|".
std::string
NumberedLines(const std::string& bytes)
{
    LineReader lines = LineReader::FromBytes("in", bytes);
    std::string all;
    while (const auto line = lines.Next())
    {
        all += std::to_string(lines.GetLineNumber()) + ":" + std::string(*line) + "|";
    }
    return all;
}

std::string
FromHex(const std::string& hex)
{
    std::string bytes;
    for (size_t at = 0; at < hex.size(); at += 2)
    {
        bytes += static_cast<char>(std::stoi(hex.substr(at, 2), nullptr, 16));
    }
    return bytes;
}

/// Every row as "name=quantity|".
std::string
NamesAndDelays(const std::string& bytes, TableReader::Header header = TableReader::Header::REQUIRED)
{
    LineReader lines = LineReader::FromBytes("in", bytes);
    TableReader table(lines, {{{"name", "id"}}, {{"delay"}}, {{"note"}, false}}, header);
    std::string all;
    while (table.Next())
    {
        all += std::string(table.Text(0)) + "=" + table.Quantity(1) + "|";
    }
    return all;
}

std::vector<GmlEntry>
GmlEntries(const std::string& bytes)
{
    LineReader lines = LineReader::FromBytes("in", bytes);
    std::vector<GmlEntry> entries;
    ReadGml(lines, [&](const GmlEntry& entry) { entries.push_back(entry); });
    return entries;
}

} // namespace

CDN_TEST("cdn-input", "encodings and line ends give the clean file's lines")
{
    for (const std::string& bytes : {"café €\n\nb\n"s,
                                     "\xef\xbb\xbf"
                                     "café €\r\n \r\nb"s,
                                     "café € \t\r\rb\0\r\r\n"s,
                                     "caf\xe9 \x80\n\nb\n"s,
                                     "café \x80\n\n\xef\xbb\xbf\x62\n"s,
                                     FromHex("fffe630061006600e9002000ac200a000a006200"),
                                     FromHex("630061006600e9002000ac200a000a006200"),
                                     FromHex("feff00630061006600e9002020ac000a000a0062")})
    {
        CDN_CHECK_EQ(NumberedLines(bytes), "1:café €|3:b|");
    }
    CDN_CHECK_THROWS(NumberedLines(FromHex("fffe630061")), "UTF-16LE");
    CDN_CHECK_THROWS(NumberedLines("PK\x03\x04"), "zip");
    CDN_CHECK_THROWS(LineReader("/no/such/file"), "/no/such/file: cannot open");
    CDN_CHECK_THROWS(LineReader("/"), "directory");
}

CDN_TEST("cdn-input", "archives are read whole, joined, and never when cut short")
{
    // "first\nsecond\n" from each tool.
    const std::vector<std::pair<std::string, std::string>> archives = {
        {"gzip", "1f8b08000000000000034bcb2c2a2ee12a4e4dcecf4be10200205145080d000000"},
        {"bzip2",
         "425a68393141592653596762d48d000002c18000100f219c002000220069908069a689561603c6d6f8bb9229c"
         "284833b16a468"},
        {"xz",
         "fd377a585a000004e6d6b4460200210116000000742fe5a301000c66697273740a7365636f6e640a000000006"
         "c3dce7c87fd29160001250d7119c4b61fb6f37d010000000004595a"},
        {"zstd", "28b52ffd045869000066697273740a7365636f6e640a61fcbdfe"},
    };
    for (const auto& archive : archives)
    {
        const std::string bytes = FromHex(archive.second);
        CDN_CHECK_EQ(NumberedLines(bytes), "1:first|2:second|");
        CDN_CHECK_EQ(NumberedLines(bytes + bytes), "1:first|2:second|3:first|4:second|");
        for (size_t length = 10; length < bytes.size(); ++length)
        {
            const test::Context context(archive.first + " cut at " + std::to_string(length));
            CDN_CHECK_THROWS(NumberedLines(bytes.substr(0, length)), archive.first);
            CDN_CHECK_THROWS(NumberedLines(bytes + bytes.substr(0, length)), archive.first);
        }
    }
}

CDN_TEST("cdn-input", "lines and peeks survive any buffer boundary")
{
    Random random(1);
    std::vector<std::string> written;
    std::string bytes;
    while (bytes.size() < 1000000)
    {
        written.push_back(std::string(random.Index(random.Chance(0.0002) ? 150000 : 4), 'x') + "é");
        bytes += written.back() + std::vector{"\n", "\r\n", "\r"}[random.Index(3)];
    }
    LineReader lines = LineReader::FromBytes("in", bytes);
    for (size_t at = 0; at < written.size(); ++at)
    {
        if (random.Chance(0.01))
        {
            const auto ahead = lines.Peek(200);
            CDN_CHECK_EQ(ahead.back(), written[at + ahead.size() - 1]);
        }
        CDN_CHECK_EQ(lines.Next().value_or("none"), written[at]);
        CDN_CHECK_EQ(lines.GetLineNumber(), at + 1);
    }
    CDN_CHECK(!lines.Next());
}

CDN_TEST("cdn-input", "the rest keeps its blank lines after a peek")
{
    LineReader lines = LineReader::FromBytes("in", "\r\na \r\n\r\nb");
    CDN_CHECK_EQ(lines.Peek(5).size(), 2);
    CDN_CHECK_EQ(lines.ReadRest(), "\na \n\nb\n");
}

CDN_TEST("cdn-input", "a table reads the same however it was saved")
{
    for (const char* text : {"name,delay\na,1.5ms\nb,1200ms\n",
                             "Delays by name\n\n Name ; Delay (ms) ;\na;1,5;\n;;\nb;1.200;\n",
                             "sep=,\nother,DELAY_MS,id\nx,\"1.5\",a\n# gone,1,c\nx,\"1,200\",b\n",
                             "name\tdelay\n-\t[ms]\na\t1.5\nb\t1 200\n",
                             "# name delay_ms\na  1.5\nb\t1200\n",
                             "name,delay [ms],note\na,1.5,\"x\ny\"\nname,delay [ms],note\nb,1200"})
    {
        const test::Context context(text);
        CDN_CHECK_EQ(NamesAndDelays(text), "a=1.5ms|b=1200ms|");
    }
    CDN_CHECK_EQ(NamesAndDelays("a;1,5\nb;2\n", TableReader::Header::OPTIONAL), "a=1.5|b=2|");
    CDN_CHECK_EQ(NamesAndDelays("name,delay\nB,s\n"), "B=s|");
}

CDN_TEST("cdn-input", "a doubtful table is refused with its line")
{
    CDN_CHECK_THROWS(NamesAndDelays(""), "empty");
    CDN_CHECK_THROWS(NamesAndDelays("a,1\n"), "no header row");
    CDN_CHECK_THROWS(NamesAndDelays("title\nname,dealy\n"), "in:2: the header has no column");
    CDN_CHECK_THROWS(NamesAndDelays("name,delay,Delay\n"), "mean the same");
    CDN_CHECK_THROWS(NamesAndDelays("name,delay\na,1,5\n"), "in:2: the row has 3 fields");
    CDN_CHECK_THROWS(NamesAndDelays("name,delay\na,1\nb\n"), "in:3: the row has no 'delay'");
    CDN_CHECK_THROWS(NamesAndDelays("name,delay\n\"a,1\nb,2\n"), "in:2: a quote is never closed");
    CDN_CHECK_THROWS(NamesAndDelays("name;delay\na;1.234\n"), "could be 1.234 or 1234");
    CDN_CHECK_THROWS(NamesAndDelays("name,delay\na,1\nTotal,1\n"), "total");
}

CDN_TEST("cdn-input", "any text comes back from a CSV field")
{
    Random random(2);
    const std::string alphabet = "ab ,;\t\"#|'";
    std::string text = "name,delay\n";
    std::string expected;
    for (int row = 0; row < 500; ++row)
    {
        std::string name;
        for (uint64_t length = 1 + random.Index(6); length > 0; --length)
        {
            name += alphabet[random.Index(alphabet.size())];
        }
        const std::string delay = FormatNumber(random.Exponential(100));
        text += CsvField(name) + "," + delay + "\n";
        expected.append(name).append("=").append(delay).append("|");
    }
    CDN_CHECK_EQ(NamesAndDelays(text), expected);
}

CDN_TEST("cdn-input", "GML entries come one by one")
{
    const std::string text = "Creator \"x [y]\"\n# note\ngraph\n[ directed 1\n"
                             "Node[id 7 label \"A &amp; &#233;\nB\" graphics [ x -1.5 ]]]\n";
    LineReader lines = LineReader::FromBytes("in", text);
    CDN_CHECK(LooksLikeGml(lines));
    const auto entries = GmlEntries(text);
    CDN_CHECK_EQ(entries.size(), 2);
    CDN_CHECK_EQ(entries[1].key, "node");
    CDN_CHECK_EQ(entries[1].line, 5);
    CDN_CHECK_EQ(entries[1].Find("label")->text, "A & é\nB");
    CDN_CHECK_EQ(entries[1].Find("graphics")->Find("x")->text, "-1.5");
    lines = LineReader::FromBytes("in", "digraph {\n graph [a=b]\n}");
    CDN_CHECK(!LooksLikeGml(lines));
}

CDN_TEST("cdn-input", "GML that is cut short or too deep is refused")
{
    const std::string whole = "graph [\nnode [ id 1 label \"a\" ]\n]";
    for (size_t length = 0; length < whole.size(); ++length)
    {
        CDN_CHECK_THROWS(GmlEntries(whole.substr(0, length)), "in");
    }
    std::string deep = "graph [";
    for (int depth = 0; depth < 100000; ++depth)
    {
        deep += "a[";
    }
    CDN_CHECK_THROWS(GmlEntries(deep), "nested");
}

CDN_TEST("cdn-input", "tables in Markdown or lined up with tabs, and empty fields that are meant")
{
    CDN_CHECK_EQ(NamesAndDelays("```\n| name | delay |\n| :-- | --: |\n| a | 1ms |\n```\n"),
                 "a=1ms|");
    CDN_CHECK_EQ(NamesAndDelays("name\tdelay\tnote\na\t\t1ms\tx\nlong name\t2ms\n"),
                 "a=1ms|long name=2ms|");
    CDN_CHECK_EQ(NamesAndDelays("name\tnote\tdelay\na\t\t1ms\n"), "a=1ms|");
    CDN_CHECK_EQ(NamesAndDelays("name,kind (a, b),delay\na,b,1ms\n"), "a=1ms|");
}

CDN_TEST("cdn-input", "a count has thousands marks unless its column shows decimals")
{
    const auto first = [](const std::string& text) {
        LineReader lines = LineReader::FromBytes("in", text);
        TableReader table(lines, {{{"size"}, true, {}, true}});
        table.Next();
        return table.Number(0);
    };
    CDN_CHECK_EQ(first("x,size\na,\"12,000\"\n"), 12000);
    CDN_CHECK_EQ(first("x;size\na;12.000\n"), 12000);
    CDN_CHECK_THROWS(first("x,size\na,12.000\n"), "could be 12.000 or 12000");
    CDN_CHECK_EQ(first("x,size\na,12.000\nb,0.5\n"), 12);
    CDN_CHECK_EQ(first("x,size\na,1.000e3\n"), 1000);
    CDN_CHECK_EQ(first("x,size (kB)\na,12.000\n"), 12);
}
