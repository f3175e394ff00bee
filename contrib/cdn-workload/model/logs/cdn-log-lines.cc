// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-formats.h"

#include "ns3/cdn-text.h"

// These run once for every line of a log, so they scan it once and allocate nothing.

namespace ns3::cdn
{

namespace
{

constexpr size_t NOWHERE = std::string_view::npos;

bool
IsBlank(char c)
{
    return c == ' ' || c == '\t';
}

std::string_view
TakeWord(std::string_view& rest)
{
    size_t start = 0;
    while (start < rest.size() && IsBlank(rest[start]))
    {
        ++start;
    }
    size_t end = start;
    while (end < rest.size() && !IsBlank(rest[end]))
    {
        ++end;
    }
    const std::string_view word = rest.substr(start, end - start);
    rest.remove_prefix(end);
    return word;
}

bool
ReadDigits(std::string_view word, uint64_t& value)
{
    value = 0;
    for (const char c : word)
    {
        if (c < '0' || c > '9')
        {
            return false;
        }
        value = 10 * value + static_cast<uint64_t>(c - '0');
    }
    return !word.empty() && word.size() <= 18;
}

bool
ReadStatus(std::string_view word, LogRecord& record)
{
    uint64_t status = 0;
    const bool good = word.size() == 3 && ReadDigits(word, status);
    record.status = static_cast<uint32_t>(status);
    return good;
}

bool
ReadByteCount(std::string_view word, LogRecord& record)
{
    return ReadDigits(word, record.bytes) || word == "-";
}

/// Reads ` 200 1234` and, in Combined format, the referrer after it.
bool
ReadResponse(std::string_view rest, LogRecord& record)
{
    if (!ReadStatus(TakeWord(rest), record) || !ReadByteCount(TakeWord(rest), record))
    {
        return false;
    }
    if (rest.size() > 2 && rest[1] == '"')
    {
        rest.remove_prefix(2);
        record.referrer = rest.substr(0, rest.find('"'));
    }
    return true;
}

/// The request ends where a response follows: old servers did not escape quotes inside it, and
/// some lines lack the closing one.
size_t
FindRequestEnd(std::string_view rest, LogRecord& record)
{
    for (const char closer : {'"', ' '})
    {
        for (size_t end = rest.find(closer); end != NOWHERE; end = rest.find(closer, end + 1))
        {
            const std::string_view after = rest.substr(end + 1);
            if ((closer == '"' || after.substr(0, 1) != " ") && ReadResponse(after, record))
            {
                return end;
            }
        }
    }
    return NOWHERE;
}

/// `host ident user`, or `server:port host ident user` as in Apache's vhost_combined.
std::string_view
ClientOfCommonLog(std::string_view head)
{
    const std::string_view first = TakeWord(head);
    const std::string_view second = TakeWord(head);
    return second != "-" && TakeWord(head) == "-" && !TakeWord(head).empty() ? second : first;
}

} // namespace

void
ParseRequestLine(std::string_view request, LogRecord& record)
{
    record.isGet = TakeWord(request) == "GET";
    request = Trim(request);
    const size_t space = request.rfind(' ');
    if (space != NOWHERE && request.substr(space + 1, 5) == "HTTP/")
    {
        request = Trim(request.substr(0, space));
    }
    record.url = request;
}

const char*
ParseCommonLogLine(std::string_view line, TimestampReader& times, LogRecord& record)
{
    const size_t quote = line.find('"');
    const size_t close = quote == NOWHERE ? NOWHERE : line.rfind(']', quote);
    size_t open = line.find('[');
    if (open == 0 && close != NOWHERE) // an IPv6 address in brackets
    {
        open = line.rfind('[', close);
    }
    if (close == NOWHERE || open > close)
    {
        return "it has no [time] and \"request\"";
    }
    const auto time = times.Read(line.substr(open + 1, close - open - 1));
    if (!time)
    {
        return UNREADABLE_TIME;
    }
    const std::string_view rest = line.substr(quote + 1);
    const size_t end = FindRequestEnd(rest, record);
    if (end == NOWHERE)
    {
        return "no status and size follow its request";
    }
    record.timeNs = *time;
    record.client = ClientOfCommonLog(line.substr(0, open));
    ParseRequestLine(rest.substr(0, end), record);
    return record.isGet && record.url.empty() ? "its request has no URL" : nullptr;
}

const char*
ParseSquidLine(std::string_view line, TimestampReader& times, LogRecord& record)
{
    const auto time = times.Read(TakeWord(line));
    const bool hasElapsed = ParseInteger(TakeWord(line)).has_value();
    record.client = TakeWord(line);
    const std::string_view result = TakeWord(line);
    const size_t slash = result.find('/');
    if (!time || !hasElapsed || slash == NOWHERE || !ReadStatus(result.substr(slash + 1), record) ||
        !ReadByteCount(TakeWord(line), record))
    {
        return "it does not start with 'time elapsed client result/status bytes'";
    }
    record.timeNs = *time;
    record.isGet = TakeWord(line) == "GET";
    record.url = TakeWord(line);
    return record.url.empty() ? "it has no URL" : nullptr;
}

const char*
ParseTraceLine(std::string_view line, TimestampReader& times, LogRecord& record)
{
    const auto time = times.Read(TakeWord(line));
    record.url = TakeWord(line);
    if (!time || !ReadDigits(TakeWord(line), record.bytes))
    {
        return "it is not 'time id size'";
    }
    record.timeNs = *time;
    return nullptr;
}

} // namespace ns3::cdn
