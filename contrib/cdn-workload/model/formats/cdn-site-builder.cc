// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-site-builder.h"

#include "ns3/cdn-text.h"

namespace ns3::cdn
{

namespace
{

constexpr uint64_t LARGEST_DECLARED_COUNT = 1000000000;

std::vector<std::string>
AllNames(const NameIndex& index)
{
    std::vector<std::string> names(index.Count());
    for (uint32_t number = 0; number < index.Count(); ++number)
    {
        names[number] = index.Name(number);
    }
    return names;
}

} // namespace

SiteBuilder::SiteBuilder(const LineReader& lines)
    : m_lines(lines)
{
}

uint64_t
SiteBuilder::DeclaredCount(std::string_view word, const char* what) const
{
    const auto count = ParseUnsigned(word);
    if (!count || *count > LARGEST_DECLARED_COUNT)
    {
        throw m_lines.Error(Quote(word) + " is not a number of " + what + " up to 1000000000");
    }
    return *count;
}

void
SiteBuilder::CheckCount(uint64_t found, uint64_t declared, const char* what) const
{
    if (found != declared)
    {
        throw m_lines.Error("the file declares " + std::to_string(declared) + " " + what +
                            " but has " + std::to_string(found) +
                            (found < declared ? "; is it cut short?" : ""));
    }
}

ObjectId
SiteBuilder::AddPage(std::string_view id, std::string_view url)
{
    const ObjectId page = m_ids.Count();
    if (m_ids.Intern(id) != page)
    {
        throw m_lines.Error("page " + Quote(id) + " is listed twice");
    }
    // Labels may repeat, but a catalogue needs a URL of its own for every page.
    std::string unique = url.empty() ? "/page/" + std::string(id) : std::string(url);
    while (m_urls.Intern(unique) != page)
    {
        unique.append("?page=").append(id);
    }
    return page;
}

ObjectId
SiteBuilder::Page(std::string_view id) const
{
    const auto page = m_ids.Find(id);
    if (!page)
    {
        throw m_lines.Error("the link names page " + Quote(id) + ", which the file does not list");
    }
    return *page;
}

ObjectId
SiteBuilder::NumberedPage(std::string_view id, uint64_t count) const
{
    const auto number = ParseUnsigned(id);
    if (!number || *number == 0 || *number > count)
    {
        throw m_lines.Error(Quote(id) + " is not a page number from 1 to " + std::to_string(count));
    }
    return static_cast<ObjectId>(*number - 1);
}

void
SiteBuilder::AddNumberedPages(uint64_t count, const std::vector<std::string>& urls)
{
    if (count > 100000 + 100 * LinkCount() + urls.size())
    {
        throw m_lines.Error("the file declares " + std::to_string(count) + " pages but has only " +
                            std::to_string(LinkCount()) + " links");
    }
    for (uint64_t page = 0; page < count; ++page)
    {
        AddPage(std::to_string(page + 1), page < urls.size() ? urls[page] : "");
    }
}

void
SiteBuilder::AddLink(ObjectId from, ObjectId to)
{
    m_links.push_back({from, to});
}

uint64_t
SiteBuilder::PageCount() const
{
    return m_ids.Count();
}

uint64_t
SiteBuilder::LinkCount() const
{
    return m_links.size();
}

SiteGraph
SiteBuilder::Build(SiteGraph::Direction direction, std::vector<uint32_t> communities)
{
    if (m_ids.Count() == 0)
    {
        throw InputError(m_lines.GetName(), 0, "the file lists no page");
    }
    return {m_ids.Count(),
            std::move(m_links),
            direction,
            {AllNames(m_ids), AllNames(m_urls), std::move(communities)}};
}

bool
IsSiteComment(std::string_view line)
{
    line = Trim(line);
    return StartsWith(line, "#") || StartsWith(line, "%");
}

std::vector<std::string_view>
NextSiteWords(LineReader& lines)
{
    while (const auto line = lines.Next())
    {
        if (!IsSiteComment(*line))
        {
            return SplitWords(*line);
        }
    }
    return {};
}

} // namespace ns3::cdn
