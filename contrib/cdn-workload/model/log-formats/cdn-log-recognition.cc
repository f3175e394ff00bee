// SPDX-License-Identifier: GPL-2.0-only

// Formats compete for the first lines of a file: the one that reads the most of them wins.

#include "cdn-log-recognition.h"

#include "cdn-log-formats.h"
#include "cdn-log-pattern.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-url.h"

#include <algorithm>
#include <map>
#include <utility>

namespace ns3::cdn
{

namespace
{

constexpr size_t SAMPLE_LINES = 200;
constexpr int MOST_JSON_LAYERS = 2;

using LogSample = std::vector<std::string>;

struct Candidate
{
    LogShape shape;
    size_t score{0};
};

template <typename Parse>
size_t
CountReadable(const LogSample& sample, const Parse& parse)
{
    return static_cast<size_t>(std::count_if(sample.begin(), sample.end(), [&](auto& line) {
        LogRecord record;
        return parse(line, record);
    }));
}

size_t
ScoreOfLayout(const LogLayout& layout, const LogSample& sample)
{
    // Each is parsed only once, since a folder may hold thousands of files.
    static std::map<const LogLayout*, LogPattern> patterns;
    LogOptions lenient;
    lenient.dateOrder = DateOrder::EITHER;
    LogPattern& pattern = patterns.try_emplace(&layout, layout.format, lenient).first->second;
    pattern.Restart(lenient);
    const auto marks = Split(layout.marks != nullptr ? layout.marks : "", '|');
    return CountReadable(sample, [&](const std::string& line, LogRecord& record) {
        const auto isInLine = [&](std::string_view mark) {
            return line.find(mark) != std::string::npos;
        };
        if (!std::any_of(marks.begin(), marks.end(), isInLine) ||
            pattern.Parse(line, record) != nullptr)
        {
            return false;
        }
        return layout.marks != nullptr ||
               (StartsWith(record.url, "/") && record.status >= 100 &&
                (IsBlankField(record.client) || IsIpAddress(BareHost(record.client))));
    });
}

/// The lines that the parser of a format reads, as a way to tell a record from its envelope.
size_t
ScoreOfJson(const LogSample& sample, const LogOptions& options)
{
    LineReader lines = LineReader::FromBytes("", "\n\n\n\n" + Join(sample, "\n"));
    const auto parser = MakeJsonLogParser(lines, options);
    size_t score = 0;
    for (LogRecord record; parser->Next(record);)
    {
        score += record.problem == nullptr ? 1 : 0;
    }
    return parser->FieldUse().Has("size") ? score : 0;
}

bool
IsJsonLine(const std::string& line)
{
    return StartsWith(Trim(line), "{") && line.back() == '}';
}

/// Among the formats whose lines speak for themselves.
Candidate
BestCandidate(const LogSample& sample, LogOptions options)
{
    options.dateOrder = DateOrder::EITHER;
    Candidate best;
    const auto enter = [&](const std::string& format, const char* pattern, const auto& score) {
        if (options.format != "auto" && options.format != format)
        {
            return;
        }
        if (const size_t points = score();
            points > best.score || (options.format == format && best.shape.format.empty()))
        {
            best = {{format, pattern, {}}, points};
        }
    };
    if (!options.serverFormat.empty())
    {
        LogPattern pattern(options.serverFormat, options);
        return {{SERVER_FORMAT, options.serverFormat, {}},
                CountReadable(sample, [&](const std::string& line, LogRecord& record) {
                    return pattern.Parse(line, record) == nullptr;
                })};
    }
    enter("w3c", "", [&] {
        return std::any_of(sample.begin(),
                           sample.end(),
                           [](const std::string& line) {
                               return EqualsIgnoringCase(line.substr(0, 8), "#fields:");
                           })
                   ? SIZE_MAX
                   : 0;
    });
    enter("jsonl", "", [&] {
        return std::any_of(sample.begin(), sample.end(), IsJsonLine) ? ScoreOfJson(sample, options)
                                                                     : 0;
    });
    for (const LogLayout& layout : LogLayouts())
    {
        enter(layout.name, layout.format, [&] {
            return best.score < sample.size() ? ScoreOfLayout(layout, sample) : 0;
        });
    }
    for (const auto& [format, parse] :
         {std::pair("clf", &ParseCommonLogLine), {"squid", ParseSquidLine}})
    {
        enter(format, "", [&, parse = parse] {
            TimestampReader times("", DateOrder::EITHER);
            return CountReadable(sample, [&](const std::string& line, LogRecord& record) {
                return parse(line, times, record) == nullptr;
            });
        });
    }
    return best;
}

bool
NumbersColumns(const LogOptions& options)
{
    const std::vector<TableColumn> columns = LogColumns(options);
    return std::any_of(columns.begin(), columns.end(), [](const TableColumn& column) {
        return StartsWith(column.names[0], "#");
    });
}

/// A table or a trace, which is all that is left.
std::string
FormatOfRows(const LogSample& head, const LogOptions& options)
{
    if (MapsMainField(options))
    {
        return "csv";
    }
    for (const char separator : {' ', ';', ',', '|'})
    {
        if (FitsTimeIdSize(head, separator))
        {
            return separator == ' ' ? "trace" : "csv";
        }
    }
    return FitsTimeIdSize(head, '\t') ? "csv" : "";
}

} // namespace

LogShape
RecogniseLogShape(LineReader& lines, const LogOptions& options)
{
    const bool isFree = options.format == "auto" && options.serverFormat.empty();
    if (options.serverFormat.empty() && (options.format == "csv" || options.format == "trace"))
    {
        return {options.format, "", {}};
    }
    if (isFree && NumbersColumns(options))
    {
        return {"csv", "", {}};
    }
    const LogSample head = lines.Peek(SAMPLE_LINES);
    const bool isDocument = LooksLikeJsonDocument(head);
    LogSample bare = OpenEnvelope(head, {isDocument});
    Candidate best = BestCandidate(bare, options);
    for (int layers = 0; layers <= MOST_JSON_LAYERS; ++layers)
    {
        const LogEnvelope envelope{isDocument, true, layers};
        const LogSample outer = std::exchange(bare, OpenEnvelope(head, envelope));
        const Candidate inner = bare == outer ? Candidate{} : BestCandidate(bare, options);
        // A prefix can pass for a part of its line, so the bare line wins a tie. A JSON record
        // that can be read as it stands is no envelope.
        if (inner.score > best.score ||
            (inner.score == best.score && inner.score > 0 && best.shape.format != "jsonl"))
        {
            best = inner;
            best.shape.envelope = envelope;
        }
    }
    best.shape.envelope.isJsonDocument = isDocument;
    if (!isFree || (best.score > 0 && best.shape.pattern.empty()))
    {
        return best.shape;
    }
    // JSON whose names we do not know is still JSON, and reading it will say what is missing.
    for (const bool isWrapped : {false, true})
    {
        const LogSample records = OpenEnvelope(head, {isDocument, isWrapped});
        if (best.score == 0 &&
            (isDocument || std::any_of(records.begin(), records.end(), IsJsonLine)))
        {
            return {"jsonl", "", {isDocument, isWrapped}};
        }
    }
    if (!best.shape.envelope.isWrapped && TableReader::HasHeader(lines, LogColumns(options)))
    {
        return {"csv", "", {}};
    }
    return best.score > 0 ? best.shape : LogShape{FormatOfRows(head, options), "", {}};
}

} // namespace ns3::cdn
