// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-log-pattern.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-url.h"

#include <algorithm>

namespace ns3::cdn
{

LogPattern::LogPattern(std::string_view format, const LogOptions& options)
    : m_mapper(options)
{
    for (const PatternPart& part : ParseServerFormat(format))
    {
        const bool touches = m_parts.size() > 1 && m_parts.back().after.empty();
        if (touches && m_mapper.Fills(m_slots.back(), URL_FIELD) &&
            (part.name == "is_args" || part.name == "args" || part.name == "query_string"))
        {
            m_parts.back().after = part.after; // $uri$is_args$args is one URL
            continue;
        }
        const uint32_t slot =
            m_mapper.Slot(part.name == "more" || part.name == "extras" ? "" : part.name);
        if (touches && !m_mapper.Fills(slot, URL_FIELD))
        {
            throw InputError("nothing in the log format separates " + Quote(m_parts.back().name) +
                             " from " + Quote(part.name));
        }
        m_parts.push_back(part);
        m_slots.push_back(slot);
    }
    for (const LogField field : {TIME_FIELD, URL_FIELD, SIZE_FIELD})
    {
        if (!m_mapper.AnyFills(m_slots, field))
        {
            throw InputError(std::string("the log format has no variable for the ") +
                             LogFieldName(field) + "; map one with --columns " +
                             LogFieldName(field) + "=NAME");
        }
    }
}

size_t
LogPattern::EndOfValue(std::string_view rest, size_t part) const
{
    constexpr size_t ABSENT = std::string_view::npos;
    const std::string& after = m_parts[part].after;
    if (after.empty())
    {
        return part + 1 == m_parts.size() ? rest.size() : rest.find('/'); // $host$request_uri
    }
    if (after == ":" && m_mapper.Fills(m_slots[part], CLIENT_FIELD))
    {
        return rest.substr(0, rest.find_first_of(" \t")).rfind(':'); // an IPv6 address has more
    }
    size_t from = 0;
    for (size_t space = 0; space < m_parts[part].spaces && from < rest.size(); ++space)
    {
        from = std::min(rest.find(' ', from), rest.size()) + 1;
    }
    if (after[0] == ' ' && m_parts[part].name == "request")
    {
        from = std::min(rest.find(" HTTP/"), rest.size()) + 1;
    }
    size_t end = rest.find(after, from);
    // A backslash escapes a quote, and lists of addresses hold ", ".
    while (end != ABSENT && end > 0 &&
           ((after[0] == '"' && rest[end - 1] == '\\' && (end < 2 || rest[end - 2] != '\\')) ||
            (after[0] == ' ' && rest[end - 1] == ',')))
    {
        end = rest.find(after, end + 1);
    }
    // The line may end before an empty last value, whose separator went with trailing space.
    if (end == ABSENT && part + 2 >= m_parts.size() &&
        (part + 1 == m_parts.size() || m_parts.back().after.empty()))
    {
        const bool isBeforeMore = m_parts.back().name == "more";
        const std::string_view closer =
            isBeforeMore ? std::string_view(after).substr(0, after.size() - 1) : Trim(after);
        end = EndsWith(rest, closer) ? rest.size() - closer.size() : ABSENT;
    }
    return end;
}

const char*
LogPattern::Parse(std::string_view line, LogRecord& record)
{
    constexpr const char* MISMATCH = "it does not have the fields of that format";
    if (!StartsWith(line, m_parts[0].after))
    {
        return MISMATCH;
    }
    line.remove_prefix(m_parts[0].after.size());
    m_mapper.StartLine();
    std::string_view extras;
    for (size_t part = 1; part < m_parts.size(); ++part)
    {
        const size_t end = EndOfValue(line, part);
        if (end == std::string_view::npos)
        {
            return MISMATCH;
        }
        m_mapper.Offer(m_slots[part], line.substr(0, end));
        extras = m_parts[part].name == "extras" ? line.substr(0, end) : extras;
        line.remove_prefix(std::min(end + m_parts[part].after.size(), line.size()));
    }
    const char* problem = m_mapper.FinishLine(record);
    ReadExtraFields(extras, record);
    // A proxy logs whole URLs for some requests and paths for others, to the same objects.
    if (const UrlParts parts = SplitUrl(record.url); !parts.host.empty())
    {
        record.host = parts.host;
        record.url = parts.path;
    }
    return problem;
}

LogFieldUse
LogPattern::FieldUse() const
{
    return m_mapper.FieldUse();
}

} // namespace ns3::cdn
