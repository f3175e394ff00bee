// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-formats.h"
#include "cdn-log-reading.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-url.h"

#include <algorithm>
#include <array>
#include <utility>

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

inline std::string_view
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
    word.remove_suffix(!word.empty() && word.back() == '"' ? 1 : 0); // OVH closes the request here
    return ReadDigits(word, record.bytes) || word == "-";
}

/// Takes the text between the quotes of ` "text"`, if that is what comes next.
bool
TakeQuotedField(std::string_view& rest, std::string_view& field)
{
    if (rest.size() < 3 || rest[1] != '"')
    {
        return false;
    }
    size_t end = rest.find('"', 2);
    while (end != NOWHERE && rest[end - 1] == '\\')
    {
        end = rest.find('"', end + 1);
    }
    field = rest.substr(2, end - 2);
    rest.remove_prefix(end == NOWHERE ? rest.size() : end + 1);
    return true;
}

/// As www.example.org, with or without a port.
bool
IsDomainName(std::string_view word)
{
    const auto isLetter = [](char c) { return (c | 0x20) >= 'a' && (c | 0x20) <= 'z'; };
    const std::string_view name = word.substr(0, word.find(':'));
    const size_t dot = name.rfind('.');
    return dot != NOWHERE && dot > 0 && dot + 2 < name.size() &&
           (name.size() == word.size() || ParseUnsigned(word.substr(name.size() + 1))) &&
           std::all_of(name.begin() + dot + 1, name.end(), isLetter) &&
           std::all_of(name.begin(), name.end(), [&](char c) {
               return isLetter(c) || (c >= '0' && c <= '9') || c == '.' || c == '-';
           });
}

bool
IsPrivateAddress(std::string_view address)
{
    const uint64_t second =
        ParseUnsigned(address.substr(std::min<size_t>(4, address.size()), 2)).value_or(0);
    return StartsWith(address, "10.") || StartsWith(address, "192.168.") ||
           StartsWith(address, "127.") || StartsWith(address, "fd") || address == "::1" ||
           (StartsWith(address, "172.") && second >= 16 && second < 32);
}

/// Reads ` 200 1234` and, in Combined format, what follows it.
bool
ReadResponse(std::string_view rest, LogRecord& record)
{
    const std::string_view status = TakeWord(rest);
    if (!(ReadStatus(status, record) || (status == "-" && StartsWith(rest, " - \""))) ||
        !ReadByteCount(TakeWord(rest), record))
    {
        return false;
    }
    std::string_view agent;
    if (TakeQuotedField(rest, record.referrer) && TakeQuotedField(rest, agent) && !rest.empty())
    {
        ReadExtraFields(rest, record);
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

/// Reads `client ident user`. A virtual host may stand before the client, as in Apache's
/// vhost_combined, or after it, as at OVH. A forwarded-for list may stand before it, after it or in
/// its place, or in brackets as in the older logs of nginx ingress.
void
ReadHeadOfCommonLog(std::string_view head, LogRecord& record)
{
    record.client = TakeWord(head);
    if (head == " - - ")
    {
        return;
    }
    std::array<std::string_view, 8> words{record.client};
    size_t count = 1;
    bool inList = EndsWith(record.client, ",");
    for (auto word = TakeWord(head); !word.empty() && count < words.size(); word = TakeWord(head))
    {
        if (!std::exchange(inList, EndsWith(word, ",")))
        {
            words.at(count++) = word == "\"-\"" ? "-" : word;
        }
    }
    // Names end at the ident, which is all but always a dash.
    size_t names = std::find(words.begin() + 1, words.begin() + count, "-") - words.begin();
    names = names < count ? names : std::max<size_t>(count, 3) - 2;
    if (names + 1 < count && StartsWith(words.at(names + 1), "["))
    {
        record.forwardedFor = words.at(names + 1).substr(1, words.at(names + 1).find(']') - 1);
    }
    if (names == 1)
    {
        return;
    }
    const std::string_view before = words.at(names - 2);
    const std::string_view last = words.at(names - 1);
    const auto isAddress = [](std::string_view word) {
        return IsIpAddress(word.substr(0, word.find(',')));
    };
    if (names + 1 == count) // `client ident -`
    {
        record.client = before;
        record.host = IsDomainName(last) ? last : record.host;
    }
    else if (isAddress(before) && !isAddress(last) && IsDomainName(last))
    {
        record.client = before;
        record.host = last;
    }
    else if (isAddress(before) && isAddress(last))
    {
        // Of a proxy and its client, the client is the one that heads a list or is not private.
        const bool lastIsClient =
            last.find(',') != NOWHERE || (IsPrivateAddress(before) && !IsPrivateAddress(last));
        record.client = lastIsClient ? last : before;
        record.host =
            names > 2 && IsDomainName(words.at(names - 3)) ? words.at(names - 3) : record.host;
    }
    else
    {
        record.client = last;
        // A bare word may be a container's name, as stern and its like put in front.
        const bool isHost =
            IsDomainName(before) || before == "localhost" || before.find(':') != NOWHERE;
        record.host = isHost ? before : record.host;
    }
}

} // namespace

void
ReadExtraFields(std::string_view rest, LogRecord& record)
{
    constexpr std::string_view BETWEEN = " \t{|}";
    for (bool first = true; rest.find_first_not_of(BETWEEN) != NOWHERE; first = false)
    {
        const size_t start = rest.find_first_not_of(BETWEEN);
        bool isEnclosed = start > 0 && !IsBlank(rest[start - 1]);
        rest.remove_prefix(start);
        std::string_view key;
        if (const size_t mark = rest.find_first_of("= \t\"|}");
            mark != NOWHERE && rest[mark] == '=')
        {
            key = rest.substr(0, mark);
            rest.remove_prefix(mark + 1);
        }
        const bool isQuoted = StartsWith(rest, "\"");
        rest.remove_prefix(isQuoted ? 1 : 0);
        const std::string_view field =
            rest.substr(0, rest.find_first_of(isQuoted ? "\"" : (isEnclosed ? "|}" : " \t")));
        rest.remove_prefix(std::min(field.size() + (isQuoted ? 1 : 0), rest.size()));
        isEnclosed = key.empty() ? isEnclosed || isQuoted || first
                                 : key.find("forw") != NOWHERE || key.find("xff") != NOWHERE;
        // An upstream's address has a port, and a client's in X-Forwarded-For has none.
        if (isEnclosed && record.forwardedFor.empty() &&
            IsIpAddress(field.substr(0, field.find(','))))
        {
            record.forwardedFor = field;
        }
        else if (record.host.empty() && IsDomainName(field) &&
                 (key.empty() || key.find("host") != NOWHERE) && key.find("upstream") == NOWHERE)
        {
            record.host = field;
        }
        record.isUncacheable |= field == "BYPASS" || field == "PASS" || field == "DYNAMIC";
    }
}

void
ParseRequestLine(std::string_view request, LogRecord& record)
{
    const std::string_view method = TakeWord(request);
    record.isGet = method == "GET" || EqualsIgnoringCase(method, "GET");
    request = Trim(request);
    const size_t space = request.rfind(' ');
    if (space != NOWHERE &&
        (request.substr(space + 1, 5) == "HTTP/" || request.substr(space + 1, 5) == "http/"))
    {
        request = Trim(request.substr(0, space));
    }
    record.url = request;
}

const char*
ParseCommonLogLine(std::string_view line, TimestampReader& times, LogRecord& record)
{
    // The request is the first quoted field that follows a bracket.
    size_t quote = line.find('"');
    size_t close = NOWHERE;
    for (; quote != NOWHERE; quote = line.find('"', quote + 1))
    {
        close = quote == 0 ? NOWHERE : line.find_last_not_of(" \t", quote - 1);
        if (close != NOWHERE && line[close] == ']')
        {
            break;
        }
    }
    const size_t open = quote == NOWHERE ? NOWHERE : line.rfind('[', close);
    if (open == NOWHERE)
    {
        return "it has no [time] and \"request\"";
    }
    const auto time = times.Read(line.substr(open + 1, close - open - 1));
    if (!time)
    {
        return TimeProblem(times);
    }
    const std::string_view rest = line.substr(quote + 1);
    const size_t end = FindRequestEnd(rest, record);
    if (end == NOWHERE)
    {
        return "no status and size follow its request";
    }
    record.timeNs = *time;
    ReadHeadOfCommonLog(line.substr(0, open), record);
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
    const std::string_view size = TakeWord(line);
    if (!ReadDigits(size, record.bytes))
    {
        // 5.000 could be five or five thousand.
        const auto rounded = ParseLoggedSize(size);
        if (!rounded || (size.size() <= 7 && size.find('.') + 4 == size.size()))
        {
            return "it is not 'time id size'";
        }
        record.bytes = *rounded;
    }
    if (!time)
    {
        return TimeProblem(times);
    }
    record.timeNs = *time;
    return nullptr;
}

} // namespace ns3::cdn
