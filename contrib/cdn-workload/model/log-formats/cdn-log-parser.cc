// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-parser.h"

#include "cdn-log-formats.h"
#include "cdn-log-pattern.h"
#include "cdn-log-recognition.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-url.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

/// For the formats in which each line stands alone. `Syntax` has Parse and FieldUse.
template <typename Syntax>
class LineByLineParser : public LogParser
{
  public:
    LineByLineParser(LineReader& lines, Syntax syntax)
        : m_lines(lines),
          m_syntax(std::move(syntax))
    {
    }

    bool Next(LogRecord& record) override
    {
        while (const auto line = m_lines.Next())
        {
            if (line->front() != '#')
            {
                record = {};
                record.problem = m_syntax.Parse(*line, record);
                return true;
            }
        }
        return false;
    }

    LogFieldUse FieldUse() const override
    {
        return m_syntax.FieldUse();
    }

  private:
    LineReader& m_lines;
    Syntax m_syntax;
};

/// A format that is scanned by hand, for speed and for its many dialects.
struct FixedSyntax
{
    const char* Parse(std::string_view line, LogRecord& record)
    {
        const char* problem = parse(line, times, record);
        if (isOff.any())
        {
            record.status = isOff[STATUS_FIELD] ? 200 : record.status;
            record.isGet = record.isGet || isOff[METHOD_FIELD];
            record.client = isOff[CLIENT_FIELD] ? "" : record.client;
            record.referrer = isOff[REFERRER_FIELD] ? "" : record.referrer;
        }
        return problem;
    }

    LogFieldUse FieldUse() const
    {
        LogFieldUse complete = use;
        CompleteFieldUse(complete, times);
        return complete;
    }

    const char* (*parse)(std::string_view, TimestampReader&, LogRecord&);
    TimestampReader times;
    LogFieldUse use;
    std::bitset<LOG_FIELD_COUNT> isOff{};
};

LogFieldUse
FieldsOfTrace(LineReader& lines)
{
    LogFieldUse use{{{"time", "column 1"}, {"url", "column 2"}, {"size", "column 3"}}, {}, {}};
    const std::vector<std::string> head = lines.Peek(10);
    const size_t width = head.empty() ? 0 : SplitWords(head.back()).size();
    for (size_t column = 4; column <= std::min<size_t>(width, 40); ++column)
    {
        use.unused.push_back("column " + std::to_string(column));
    }
    return use;
}

std::unique_ptr<LogParser>
MakeFormatParser(LineReader& lines, const LogShape& shape, const LogOptions& options)
{
    if (!shape.pattern.empty())
    {
        return std::make_unique<LineByLineParser<LogPattern>>(lines,
                                                              LogPattern(shape.pattern, options));
    }
    for (const auto& [name, make] : {std::pair("csv", &MakeTableLogParser),
                                     {"jsonl", MakeJsonLogParser},
                                     {"w3c", MakeW3cParser}})
    {
        if (shape.format == name)
        {
            return make(lines, options);
        }
    }
    if (std::any_of(options.columns.begin(), options.columns.end(), [](auto& one) {
            return !EndsWith(one, "=-");
        }))
    {
        throw InputError(lines.GetName(),
                         0,
                         "the " + shape.format +
                             " format has no named columns to map; give their numbers");
    }
    FixedSyntax syntax{ParseTraceLine, TimestampReader(options.timeUnit, options.dateOrder), {}};
    if (shape.format == "clf")
    {
        syntax.parse = ParseCommonLogLine;
        syntax.use.used = {{"time", "%t"},
                           {"url", "%r"},
                           {"size", "%b"},
                           {"status", "%>s"},
                           {"client", "%h"}};
    }
    else if (shape.format == "squid")
    {
        syntax.parse = ParseSquidLine;
        syntax.use = {{{"time", "time"},
                       {"url", "URL"},
                       {"size", "bytes"},
                       {"status", "code/status"},
                       {"method", "method"},
                       {"client", "remotehost"}},
                      {"elapsed", "rfc931", "peerstatus/peerhost", "type"},
                      {}};
    }
    else
    {
        syntax.use = FieldsOfTrace(lines);
    }
    for (const LogField field : {TIME_FIELD, URL_FIELD, SIZE_FIELD})
    {
        if (IsSwitchedOff(options, field))
        {
            throw InputError(lines.GetName(),
                             0,
                             "the " + shape.format + " format cannot be read without its " +
                                 LogFieldName(field));
        }
    }
    for (const LogField field : {STATUS_FIELD, METHOD_FIELD, CLIENT_FIELD, REFERRER_FIELD})
    {
        auto& used = syntax.use.used;
        const auto found = std::find_if(used.begin(), used.end(), [&](const auto& one) {
            return one.first == LogFieldName(field);
        });
        // As in the other formats, a method that is part of the request line stays.
        syntax.isOff[field] =
            IsSwitchedOff(options, field) && (field != METHOD_FIELD || found != used.end());
        if (syntax.isOff[field] && found != used.end())
        {
            syntax.use.unused.push_back(found->second);
            used.erase(found);
        }
    }
    return std::make_unique<LineByLineParser<FixedSyntax>>(lines, std::move(syntax));
}

/// The first address in an X-Forwarded-For list, which may also hold "unknown".
std::string_view
FirstForwardedAddress(std::string_view list)
{
    while (!list.empty())
    {
        list.remove_prefix(std::min(list.find_first_not_of(", +"), list.size()));
        list.remove_prefix(StartsWith(list, "%20") ? 3 : 0);
        if (const std::string_view address = Trim(BareHost(list)); IsIpAddress(address))
        {
            return address;
        }
        list.remove_prefix(std::min(list.find(','), list.size()));
    }
    return {};
}

/// Does what is the same for all formats: opens the envelope, and settles client, host and query.
class WholeLogParser : public LogParser
{
  public:
    WholeLogParser(LineReader& lines, const LogShape& shape, const LogOptions& options)
        : m_opened(shape.envelope.isJsonDocument || shape.envelope.isWrapped
                       ? std::optional(OpenEnvelope(lines, shape.envelope))
                       : std::nullopt),
          m_lines(m_opened ? *m_opened : lines),
          m_parser(MakeFormatParser(m_lines, shape, options)),
          m_shape(shape),
          m_namesFields(IsAmong(shape.format, {"csv", "jsonl", "w3c", SERVER_FORMAT})),
          m_ignoresQuery(options.ignoreQuery)
    {
        for (size_t field = 0; field < LOG_FIELD_COUNT; ++field)
        {
            m_isOff[field] = IsSwitchedOff(options, static_cast<LogField>(field));
        }
    }

    void Own(std::unique_ptr<LineReader> lines)
    {
        m_owned = std::move(lines);
    }

    bool Next(LogRecord& record) override
    {
        if (!m_parser->Next(record))
        {
            return false;
        }
        record.line = m_lines.GetLineNumber();
        const std::string_view forwarded =
            m_isOff[FORWARDED_FOR_FIELD] ? "" : FirstForwardedAddress(record.forwardedFor);
        record.client = forwarded.empty() ? BareHost(record.client) : forwarded;
        const bool urlHasHost = !StartsWith(record.url, "/") && !SplitUrl(record.url).host.empty();
        const bool hasHost = !urlHasHost && !m_isOff[HOST_FIELD] && !IsBlankField(record.host);
        record.host = hasHost ? BareHost(record.host) : "";
        if (const size_t query = m_ignoresQuery ? record.url.find('?') : 0;
            query > 0 && query < record.url.size())
        {
            record.url = record.url.substr(0, query);
            record.lostQuery = true;
        }
        // Where fields are named, one that is off was never read, and any mark is another's.
        record.isUncacheable =
            record.isUncacheable && (m_namesFields || !m_isOff[CACHE_STATUS_FIELD]);
        m_metHostInUrl = m_metHostInUrl || urlHasHost;
        m_metReferrer = m_metReferrer || !IsBlankField(record.referrer);
        m_metHost = m_metHost || hasHost;
        m_metForwarding = m_metForwarding || !forwarded.empty();
        m_metUncacheable = m_metUncacheable || record.isUncacheable;
        return true;
    }

    LogFieldUse FieldUse() const override
    {
        LogFieldUse use = m_parser->FieldUse();
        const auto addUnnamed = [&](bool met, const char* field, const char* source) {
            if (met && !use.Has(field))
            {
                use.used.emplace_back(field, source);
            }
        };
        addUnnamed(m_metReferrer, "referrer", "%{Referer}i");
        addUnnamed(m_metHost, "host", "a host name in the line");
        addUnnamed(m_metForwarding, "forwarded_for", "a second address in the line");
        addUnnamed(m_metUncacheable && !use.Has("cacheable") && !use.Has("cache_control"),
                   "cache_status",
                   "a word such as BYPASS in the line");
        if (m_namesFields)
        {
            std::bitset<LOG_FIELD_COUNT> needless = m_isOff;
            needless[HOST_FIELD] = needless[HOST_FIELD] || m_metHostInUrl;
            needless[CLIENT_FIELD] = needless[CLIENT_FIELD] || m_metForwarding;
            WarnOfLookalikes(use, needless);
        }
        if (m_shape.envelope.isWrapped)
        {
            use.unused.emplace_back("the prefix or envelope of each line");
        }
        return use;
    }

  private:
    std::unique_ptr<LineReader> m_owned;
    std::optional<LineReader> m_opened;
    LineReader& m_lines;
    std::unique_ptr<LogParser> m_parser;
    LogShape m_shape;
    bool m_namesFields;
    bool m_ignoresQuery;
    std::bitset<LOG_FIELD_COUNT> m_isOff;
    bool m_metHostInUrl{false};
    bool m_metReferrer{false};
    bool m_metHost{false};
    bool m_metForwarding{false};
    bool m_metUncacheable{false};
};

InputError
Refusal(LineReader& lines, const LogOptions& options)
{
    if (options.format == "auto")
    {
        return UnknownLogFormat(lines);
    }
    return InputError(Quote(options.format) +
                      (options.format == ORACLE_FORMAT
                           ? " is a binary format, which only AccessLog reads"
                           : " is not a log format" + Suggest(options.format, LogFormatNames())));
}

} // namespace

std::vector<std::string>
LogFormatNames()
{
    std::vector<std::string> names =
        {"auto", "clf", "csv", "jsonl", ORACLE_FORMAT, "squid", "trace", "w3c"};
    for (const LogLayout& layout : LogLayouts())
    {
        names.emplace_back(layout.name);
    }
    std::sort(names.begin() + 1, names.end());
    names.erase(std::unique(names.begin(), names.end()), names.end());
    return names;
}

std::optional<std::string>
RecogniseLogFormat(LineReader& lines, const LogOptions& options)
{
    LogOptions free = options;
    free.format = "auto";
    const std::string format = RecogniseLogShape(lines, free).format;
    return format.empty() ? std::nullopt : std::optional(format);
}

std::unique_ptr<LogParser>
MakeLogParser(LineReader& lines, const LogOptions& options)
{
    const LogShape shape = RecogniseLogShape(lines, options);
    if (shape.format.empty())
    {
        throw Refusal(lines, options);
    }
    return std::make_unique<WholeLogParser>(lines, shape, options);
}

OpenedLog
OpenLogFile(const std::string& name, std::unique_ptr<ByteSource> bytes, const LogOptions& options)
{
    if (options.format == ORACLE_FORMAT ||
        (options.format == "auto" && LooksLikeOracleTrace(bytes)))
    {
        return {ORACLE_FORMAT, MakeOracleParser(name, std::move(bytes)), {}};
    }
    auto lines = std::make_unique<LineReader>(LineReader::FromSource(name, std::move(bytes)));
    if (lines->Peek(1).empty())
    {
        return {};
    }
    const LogShape shape = RecogniseLogShape(*lines, options);
    if (shape.format.empty())
    {
        return {"", nullptr, Refusal(*lines, options)};
    }
    auto parser = std::make_unique<WholeLogParser>(*lines, shape, options);
    parser->Own(std::move(lines));
    return {shape.format, std::move(parser), {}};
}

} // namespace ns3::cdn
