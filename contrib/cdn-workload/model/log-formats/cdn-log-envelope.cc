// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-envelope.h"

#include "cdn-json-scanner.h"
#include "cdn-log-reading.h"
#include "cdn-timestamp.h"

#include "ns3/cdn-byte-source.h"

namespace ns3::cdn
{

namespace
{

/// Whether the JSON so far ends with the key under which an export lists its records.
bool
EndsWithListKey(std::string_view json)
{
    constexpr size_t LONGEST_KEY = 40;
    std::string end = ToLower(json.substr(json.size() - std::min(json.size(), LONGEST_KEY)));
    end.erase(std::remove(end.begin(), end.end(), ' '), end.end());
    const auto keys =
        {"records", "entries", "events", "logevents", "logs", "data", "items", "result", "results"};
    return std::any_of(keys.begin(), keys.end(), [&](const std::string& key) {
        return EndsWith(end, '"' + key + "\":");
    });
}

/// Cuts JSON into the objects at its top, in an array at its top, or in a list such as "records".
class JsonSplitter
{
  public:
    template <typename Emit>
    void Feed(std::string_view line, const Emit& emit)
    {
        for (const char c : line)
        {
            const bool isSyntax = !m_inString;
            m_inString = m_inString ? m_escaped || c != '"' : c == '"';
            m_escaped = m_inString && !m_escaped && c == '\\';
            const bool opens = isSyntax && (c == '{' || c == '[');
            if (opens && c == '[' && m_depth == 1 && m_inRecord && EndsWithListKey(m_record))
            {
                m_inRecord = false;
            }
            if (opens && c == '{' && !m_inRecord && m_depth <= 2 && (m_depth == 0 || m_inList))
            {
                m_inRecord = true;
                m_recordDepth = m_depth;
                m_record.clear();
            }
            m_inList = m_inRecord || !opens ? m_inList : c == '[';
            if (m_inRecord && m_record.size() < LONGEST_RECORD)
            {
                m_record += c;
            }
            m_depth += opens ? 1 : 0;
            if (isSyntax && (c == '}' || c == ']') && m_depth > 0)
            {
                --m_depth;
                m_inList = m_inList && m_inRecord;
                if (m_inRecord && m_depth == m_recordDepth)
                {
                    m_inRecord = false;
                    emit(m_record);
                }
            }
        }
        m_inString = m_escaped = false; // a string cannot span lines
    }

    bool IsComplete() const
    {
        return m_depth == 0;
    }

  private:
    static constexpr size_t LONGEST_RECORD = 1 << 24; ///< A longer one comes out malformed.

    std::string m_record;
    size_t m_depth{0};
    size_t m_recordDepth{0};
    bool m_inRecord{false};
    bool m_inList{false};
    bool m_inString{false};
    bool m_escaped{false};
};

std::string_view
TakePrefixWord(std::string_view& rest)
{
    const std::string_view word = rest.substr(0, rest.find(' '));
    rest.remove_prefix(std::min(rest.find_first_not_of(' ', word.size()), rest.size()));
    return word;
}

/// As "nginx:" or "haproxy[812]:".
bool
IsSyslogTag(std::string_view word)
{
    return word.size() > 1 && word.find(':') == word.size() - 1 && word[0] != '#' &&
           word[0] != '"' && word[0] != '{';
}

/// After its time, syslog has a host and a tag, a runtime for Kubernetes has "stdout F", and
/// `docker logs -t` has nothing.
std::string_view
AfterSyslogTime(std::string_view rest, bool mustHaveHost)
{
    std::string_view afterFirst = rest;
    const std::string_view first = TakePrefixWord(afterFirst);
    std::string_view afterSecond = afterFirst;
    const std::string_view second = TakePrefixWord(afterSecond);
    if (IsSyslogTag(first))
    {
        return afterFirst;
    }
    if (IsSyslogTag(second) || first == "stdout" || first == "stderr")
    {
        return afterSecond;
    }
    return mustHaveHost || (StartsWith(second, "{") && !StartsWith(first, "{")) ? afterFirst : rest;
}

/// RFC 5424 after its version: time, host, program, process, message id and structured data.
std::string_view
AfterNewSyslogHeader(std::string_view rest)
{
    for (int word = 0; word < 5; ++word)
    {
        TakePrefixWord(rest);
    }
    const size_t end = StartsWith(rest, "[") ? rest.find("] ") : 0;
    return end < rest.size() ? Trim(rest.substr(end + 1)) : rest;
}

/// The line without its first prefix.
std::string_view
WithoutPrefix(std::string_view line)
{
    if (const size_t end = line.substr(0, 12).find(line[0] == '<' ? '>' : 'm');
        end != std::string_view::npos && (line[0] == '<' || line[0] == '\x1b')) // <134>, a colour
    {
        const bool isNewSyslog = line[0] == '<' && line.substr(end + 1, 2) == "1 ";
        return isNewSyslog ? AfterNewSyslogHeader(line.substr(end + 3))
                           : Trim(line.substr(end + 1));
    }
    std::string_view rest = line;
    const std::string_view first = TakePrefixWord(rest);
    if (first.size() >= 19 && first[10] == 'T' && ParseDateTime(first))
    {
        return AfterSyslogTime(rest, false);
    }
    if (IsSyslogTag(first) || StartsWith(first, "[pod/"))
    {
        return rest;
    }
    const std::string_view second = TakePrefixWord(rest);
    if (second == "|" || StartsWith(second, "|\x1b")) // Compose
    {
        return rest;
    }
    const std::string_view third = TakePrefixWord(rest);
    const bool isOldSyslog = first.size() <= 6 && ParseUnsigned(second) && third.size() >= 8 &&
                             third[2] == ':' && third[5] == ':';
    return isOldSyslog ? AfterSyslogTime(rest, true) : line;
}

class EnvelopeOpener
{
  public:
    explicit EnvelopeOpener(LogEnvelope envelope)
        : m_envelope(envelope),
          m_scanner([this](std::string_view path, const std::string& value) {
              const bool isMessage = IsAmong(
                  path.substr(path.rfind('.') + 1),
                  {"log", "message", "@message", "textpayload", "line", "_raw", "msg", "body"});
              if (isMessage && value.size() > m_found.size())
              {
                  m_found = value;
              }
          })
    {
    }

    EnvelopeOpener(const EnvelopeOpener&) = delete;
    EnvelopeOpener& operator=(const EnvelopeOpener&) = delete;

    template <typename Emit>
    void Feed(std::string_view line, const Emit& emit)
    {
        const auto pass = [&](std::string_view record) {
            emit(m_envelope.isWrapped ? Unwrapped(record) : record);
        };
        if (m_envelope.isJsonDocument)
        {
            m_splitter.Feed(line, pass);
        }
        else
        {
            pass(line);
        }
    }

    bool IsComplete() const
    {
        return m_splitter.IsComplete();
    }

  private:
    std::string_view Unwrapped(std::string_view line)
    {
        constexpr int MOST_WRAPPERS = 6;
        int layers = 0;
        for (int wrapper = 0; wrapper < MOST_WRAPPERS && !line.empty(); ++wrapper)
        {
            m_found.clear();
            if (line[0] == '{' && layers++ < m_envelope.jsonLayers && m_scanner.Scan(line) &&
                !m_found.empty())
            {
                m_message = Trim(m_found);
                std::replace(m_message.begin(), m_message.end(), '\n', ' ');
                std::replace(m_message.begin(), m_message.end(), '\r', ' ');
                line = m_message;
                continue;
            }
            const std::string_view rest = line[0] == '{' ? line : WithoutPrefix(line);
            if (rest.size() == line.size())
            {
                break;
            }
            line = rest;
        }
        return line;
    }

    LogEnvelope m_envelope;
    JsonSplitter m_splitter;
    JsonScanner m_scanner;
    std::string m_found;
    std::string m_message;
};

class OpenedSource : public ChunkSource
{
  public:
    OpenedSource(LineReader& lines, LogEnvelope envelope)
        : m_lines(lines),
          m_opener(envelope)
    {
    }

  protected:
    std::string NextChunk() override
    {
        std::string chunk;
        for (std::optional<std::string_view> line; chunk.size() < 4096 && (line = m_lines.Next());)
        {
            m_opener.Feed(*line, [&](std::string_view record) {
                const size_t number = std::max(m_lines.GetLineNumber(), m_written + 1);
                chunk.append(number - m_written - 1, '\n').append(record) += '\n';
                m_written = number;
            });
        }
        if (chunk.empty() && !m_opener.IsComplete())
        {
            throw InputError("the JSON is cut short");
        }
        return chunk;
    }

  private:
    LineReader& m_lines;
    EnvelopeOpener m_opener;
    size_t m_written{0};
};

} // namespace

bool
LooksLikeJsonDocument(const std::vector<std::string>& head)
{
    const std::string_view first = head.empty() ? "" : Trim(head[0]);
    const std::string_view second = head.size() < 2 ? "" : Trim(head[1]);
    if (StartsWith(first, "["))
    {
        return StartsWith(first == "[" ? second : Trim(first.substr(1)), "{");
    }
    if (!StartsWith(first, "{"))
    {
        return false;
    }
    const size_t list = first.find('[');
    const std::string_view item =
        list == std::string_view::npos ? "" : Trim(first.substr(list + 1));
    return (!EndsWith(first, "}") && (StartsWith(second, "\"") || EndsWith(first, "},"))) ||
           (list != std::string_view::npos && EndsWithListKey(first.substr(0, list)) &&
            (item.empty() || item[0] == '{'));
}

std::vector<std::string>
OpenEnvelope(const std::vector<std::string>& head, LogEnvelope envelope)
{
    constexpr size_t MOST_RECORDS = 200;
    std::vector<std::string> records;
    EnvelopeOpener opener(envelope);
    for (const std::string& line : head)
    {
        opener.Feed(line, [&](std::string_view record) {
            if (!record.empty() && records.size() < MOST_RECORDS)
            {
                records.emplace_back(record);
            }
        });
    }
    return records;
}

LineReader
OpenEnvelope(LineReader& lines, LogEnvelope envelope)
{
    return LineReader::FromSource(lines.GetName(), std::make_unique<OpenedSource>(lines, envelope));
}

} // namespace ns3::cdn
