// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-profile-reader.h"

#include "ns3/cdn-access-log.h"
#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <system_error>

namespace ns3::cdn
{
namespace
{

// Far above real use, and far enough below 2^64 for sums over profiles.
constexpr double MOST_PROFILE_REQUESTS = 1e11;
constexpr double MOST_PROFILE_BYTES = 1e17;

/// Collects one subscriber's interests, adding up those in the same URL.
class ProfileCollector
{
  public:
    explicit ProfileCollector(ProfileSet& set)
        : m_set(set),
          m_positions(set.urls.Count(), UNSEEN)
    {
    }

    void Add(std::string_view url, uint64_t requests, uint64_t size)
    {
        const ObjectId object = m_set.urls.Intern(url);
        if (object == m_positions.size())
        {
            m_positions.push_back(UNSEEN);
            m_set.sizes.push_back(0);
        }
        if (m_positions[object] == UNSEEN)
        {
            m_positions[object] = static_cast<uint32_t>(interests.size());
            interests.push_back({object, 0});
        }
        interests[m_positions[object]].weight += requests;
        m_set.sizes[object] = std::max(m_set.sizes[object], size);
    }

    std::vector<Interest> interests;

  private:
    static constexpr uint32_t UNSEEN = UINT32_MAX;

    ProfileSet& m_set;
    std::vector<uint32_t> m_positions;
};

void
CollectFromLog(const AccessLog& log, ProfileCollector& profile)
{
    const Catalogue& catalogue = *log.GetCatalogue();
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        profile.Add(catalogue.Url(object), log.RequestCounts()[object], catalogue.Size(object));
    }
}

std::vector<TableColumn>
ProfileColumns(bool needsRequests, bool needsSize)
{
    return {{{"url", "object", "path"}},
            {{"requests", "hits", "count"}, needsRequests},
            {{"size", "bytes"}, needsSize}};
}

uint64_t
SizeInProfileTable(const TableReader& table, size_t column)
{
    const std::string quantity = table.Quantity(column);
    try
    {
        return ParseSize(quantity);
    }
    catch (const InputError& error)
    {
        table.Fail(column, error.GetCause());
    }
}

void
CollectFromTable(TableReader table, ProfileCollector& profile)
{
    constexpr size_t URL = 0;
    constexpr size_t REQUESTS = 1;
    constexpr size_t SIZE = 2;
    double totalBytes = 0;
    while (table.Next())
    {
        const double requests = table.Has(REQUESTS) ? table.Number(REQUESTS) : 1;
        if (requests < 0 || requests > MOST_PROFILE_REQUESTS || requests != std::floor(requests))
        {
            table.Fail(REQUESTS, "must be a whole number from 0 to 100 billion");
        }
        const uint64_t size = table.Text(SIZE).empty() ? 0 : SizeInProfileTable(table, SIZE);
        totalBytes += static_cast<double>(size);
        if (totalBytes > MOST_PROFILE_BYTES)
        {
            table.Fail(SIZE, "the sizes add up to more than 100 PB");
        }
        if (requests > 0)
        {
            profile.Add(table.Text(URL), static_cast<uint64_t>(requests), size);
        }
    }
}

/// A spreadsheet puts quotes around a line that holds its separator.
std::string_view
ListedUrl(std::string_view line)
{
    line = Trim(line);
    const bool quoted = line.size() >= 2 && line.front() == '"' && line.back() == '"';
    return quoted ? Trim(line.substr(1, line.size() - 2)) : line;
}

bool
IsListHeading(std::string_view line)
{
    return EqualsIgnoringCase(ListedUrl(line), "url");
}

bool
HasWhiteSpace(std::string_view text)
{
    return std::any_of(text.begin(), text.end(), [](unsigned char c) { return c <= ' '; });
}

/// A spreadsheet may have put title rows above the heading, but sorting a list puts URLs there.
void
SkipListTitles(LineReader& lines)
{
    const std::vector<std::string> first = lines.Peek(10);
    const auto heading = std::find_if(first.begin(), first.end(), IsListHeading);
    const auto isUrl = [](const std::string& line) {
        const std::string_view text = ListedUrl(line);
        return text.find_first_of("/.") != std::string_view::npos && !HasWhiteSpace(text);
    };
    if (heading != first.end() && std::none_of(first.begin(), heading, isUrl))
    {
        for (auto title = first.begin(); title != heading; ++title)
        {
            lines.Next();
        }
    }
}

/// Otherwise the whole rows of a table with unknown columns would pass for URLs.
bool
IsTableHeading(std::string_view line)
{
    const size_t separator = line.find_first_of(",;");
    return separator != std::string_view::npos &&
           (IsListHeading(line.substr(0, separator)) ||
            line.find_first_of("/.") == std::string_view::npos);
}

void
CollectFromList(LineReader& lines, ProfileCollector& profile)
{
    SkipListTitles(lines);
    while (const auto line = lines.Next())
    {
        const std::string_view url = ListedUrl(*line);
        if (url.empty() || url.front() == '#' || IsListHeading(url))
        {
            continue;
        }
        if (HasWhiteSpace(url) || IsTableHeading(*line))
        {
            throw lines.Error(Quote(url) +
                              " is not one URL; a profile is one URL a line, an access "
                              "log, or a table with 'url' and 'requests' or 'size'");
        }
        profile.Add(url, 1, 0);
    }
}

} // namespace

void
ReadProfile(LineReader& lines, ProfileSet& set, const LogOptions& logOptions)
{
    ProfileCollector profile(set);
    if (logOptions.format != "auto" || !logOptions.columns.empty() || LooksLikeAccessLog(lines))
    {
        if (std::error_code ignored; std::filesystem::is_other(lines.GetName(), ignored))
        {
            throw InputError(lines.GetName(),
                             0,
                             "a log is opened twice, so it must be a file, not a pipe");
        }
        const AccessLog log({lines.GetName()}, logOptions);
        CollectFromLog(log, profile);
        set.warnings.insert(set.warnings.end(), log.Warnings().begin(), log.Warnings().end());
    }
    else if (TableReader::HasHeader(lines, ProfileColumns(true, false)))
    {
        CollectFromTable(TableReader(lines, ProfileColumns(true, false)), profile);
    }
    else if (TableReader::HasHeader(lines, ProfileColumns(false, true)))
    {
        CollectFromTable(TableReader(lines, ProfileColumns(false, true)), profile);
    }
    else
    {
        CollectFromList(lines, profile);
    }
    if (profile.interests.empty())
    {
        throw InputError(lines.GetName(), 0, "the profile has no URL");
    }
    set.profiles.push_back({lines.GetName(), std::move(profile.interests)});
}

} // namespace ns3::cdn
