// SPDX-License-Identifier: GPL-2.0-only

// The syntax of nginx's log_format and Apache's LogFormat. Apache's directives get nginx's names.

#include "cdn-log-pattern.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <utility>

namespace ns3::cdn
{

namespace
{

bool
IsVariableLetter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9') || c == '_';
}

/// The format alone, without the directive and quotes around it, and with its escapes undone.
std::string
BareServerFormat(std::string_view text)
{
    const std::string_view start = Trim(text);
    const bool inQuotes = StartsWith(start, "log_format") ||
                          StartsWith(ToLower(start), "logformat") ||
                          (StartsWith(start, "'") && EndsWith(start, "'"));
    std::string format;
    char quote = 0;
    for (size_t at = 0; at < text.size(); ++at)
    {
        const char c = text[at];
        if (c == '\\' && at + 1 < text.size())
        {
            ++at;
            format += text[at] == 't' ? '\t' : text[at];
        }
        else if (inQuotes && (quote == 0 ? c == '"' || c == '\'' : c == quote))
        {
            quote = quote == 0 ? c : '\0';
        }
        else if (!inQuotes || quote != 0)
        {
            format += c;
        }
    }
    return format;
}

/// Takes `name` or `{name}`, after the dollar sign.
void
TakeNginxVariable(std::string_view& rest, std::vector<PatternPart>& parts)
{
    const bool braced = StartsWith(rest, "{");
    rest.remove_prefix(braced ? 1 : 0);
    const std::string name(rest.begin(),
                           std::find_if_not(rest.begin(), rest.end(), IsVariableLetter));
    rest.remove_prefix(std::min(name.size() + (braced ? 1 : 0), rest.size()));
    parts.push_back({name, "", name == "time_local" ? 1U : 0U});
}

/// Takes `>s` or `{Referer}i`, after the per cent sign.
void
TakeApacheDirective(std::string_view& rest, std::vector<PatternPart>& parts)
{
    constexpr std::pair<char, const char*> NAMES[] = {{'a', "remote_addr"},
                                                      {'h', "remote_host"},
                                                      {'r', "request"},
                                                      {'m', "request_method"},
                                                      {'U', "uri"},
                                                      {'q', "args"},
                                                      {'b', "body_bytes_sent"},
                                                      {'B', "body_bytes_sent"},
                                                      {'O', "bytes_sent"},
                                                      {'V', "host"},
                                                      {'v', "server_name"}};
    const bool isFinal = StartsWith(rest, ">");
    rest.remove_prefix(std::min(rest.find_first_not_of("<>!,0123456789"), rest.size()));
    std::string argument;
    if (const size_t close = rest.find('}');
        StartsWith(rest, "{") && close != std::string_view::npos)
    {
        argument = rest.substr(1, close - 1);
        rest.remove_prefix(close + 1);
    }
    if (rest.empty())
    {
        throw InputError("the log format ends in the middle of a % directive");
    }
    const char letter = rest[0];
    rest.remove_prefix(1);
    const auto spacesIn = [](const std::string& text) {
        return static_cast<size_t>(std::count(text.begin(), text.end(), ' '));
    };
    if (letter == 't' && argument.empty())
    {
        parts.back().after += '[';
        parts.push_back({"time_local", "]"});
    }
    else if (letter == 't' && parts.back().name == "time" && parts.back().after.size() <= 1 &&
             (EndsWith(argument, "_frac") || StartsWith(argument, "%")))
    {
        // A time may be written in pieces, as in %{%F %T}t.%{msec_frac}t.
        parts.back().spaces += spacesIn(argument + std::exchange(parts.back().after, ""));
    }
    else if (letter == 't')
    {
        parts.push_back({"time", "", spacesIn(argument)});
    }
    else if (letter == 's')
    {
        parts.push_back({isFinal ? "status" : "status_code"});
    }
    else if (!argument.empty() && std::string_view("ioxV").find(letter) != std::string_view::npos)
    {
        parts.push_back(
            {(letter == 'i' ? "http_" : (letter == 'o' ? "sent_http_" : "")) + argument});
    }
    else
    {
        const auto* known = std::find_if(std::begin(NAMES), std::end(NAMES), [&](auto& name) {
            return name.first == letter;
        });
        // The word keeps the letter from passing for a field's name.
        parts.push_back(
            {known != std::end(NAMES) ? known->second : std::string("directive %") + letter});
    }
}

} // namespace

std::vector<PatternPart>
ParseServerFormat(std::string_view text)
{
    const std::string format = BareServerFormat(text);
    const char mark = format.find('$') != std::string::npos ? '$' : '%';
    std::vector<PatternPart> parts(1);
    for (std::string_view rest = format; !rest.empty();)
    {
        const char c = rest[0];
        rest.remove_prefix(1);
        if (c != mark || StartsWith(rest, "%"))
        {
            parts.back().after += c;
            rest.remove_prefix(c == '%' && mark == '%' ? 1 : 0);
        }
        else
        {
            (mark == '$' ? TakeNginxVariable : TakeApacheDirective)(rest, parts);
        }
    }
    if (parts.size() == 1)
    {
        throw InputError(Quote(text) + " is no log format: it has neither nginx's $variables nor "
                                       "Apache's %directives (a shell needs 'single quotes')");
    }
    return parts;
}

} // namespace ns3::cdn
