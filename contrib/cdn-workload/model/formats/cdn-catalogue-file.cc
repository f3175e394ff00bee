// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-catalogue-file.h"

#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <cmath>

namespace ns3::cdn
{

namespace
{

enum CatalogueColumn
{
    URL_COLUMN,
    SIZE_COLUMN,
    POPULARITY_COLUMN,
    LIFETIME_COLUMN,
    ORIGIN_COLUMN,
};

constexpr uint32_t MOST_ORIGINS = 1000000;

uint64_t
SizeInRow(const TableReader& table)
{
    const std::string text = table.Quantity(SIZE_COLUMN);
    const auto bytes = ParseNumber(EndsWith(text, "B") ? text.substr(0, text.size() - 1) : text);
    if (bytes && *bytes != std::floor(*bytes))
    {
        table.Fail(SIZE_COLUMN,
                   Quote(table.Text(SIZE_COLUMN)) + " is not a whole number of bytes; name its "
                                                    "unit, or leave out the thousands mark");
    }
    return ParseSize(text);
}

double
LifetimeInRow(const TableReader& table)
{
    const std::string text = ToLower(table.Text(LIFETIME_COLUMN));
    const bool never = text.empty() || text == "never" || text == "inf" || text == "infinity";
    return never ? NEVER_CHANGES : ParseDuration(table.Quantity(LIFETIME_COLUMN));
}

double
PopularityInRow(const TableReader& table)
{
    // Weights are scaled to sum to 1, so a per cent sign matters only beside plain fractions.
    const std::string text = table.Quantity(POPULARITY_COLUMN);
    const auto percent =
        EndsWith(text, "%") ? ParseNumber(Trim(text.substr(0, text.size() - 1))) : std::nullopt;
    const double weight = percent ? *percent / 100 : table.Number(POPULARITY_COLUMN);
    if (weight < 0)
    {
        table.Fail(POPULARITY_COLUMN, Quote(table.Text(POPULARITY_COLUMN)) + " is negative");
    }
    return weight;
}

/// Origins are all numbers from 0, or all names, which are numbered as they appear.
class OriginNumbers
{
  public:
    explicit OriginNumbers(uint32_t limit)
        : m_limit(limit)
    {
    }

    uint32_t InRow(const TableReader& table)
    {
        const std::string_view text = table.Text(ORIGIN_COLUMN);
        const auto number = ParseNumber(text);
        m_seenNumber = m_seenNumber || number;
        const double origin = number ? *number : m_names.Intern(text);
        if (text.empty() || (m_seenNumber && m_names.Count() > 0) || origin < 0 ||
            origin != std::floor(origin))
        {
            table.Fail(ORIGIN_COLUMN, "give every object a number from 0, or every object a name");
        }
        if (origin >= m_limit)
        {
            table.Fail(ORIGIN_COLUMN,
                       Quote(text) + " would be origin " + FormatNumber(origin) +
                           ", counting from 0, but the number of origins is " +
                           std::to_string(m_limit));
        }
        return static_cast<uint32_t>(origin);
    }

  private:
    uint32_t m_limit;
    NameIndex m_names;
    bool m_seenNumber{false};
};

} // namespace

Catalogue
ReadCatalogue(LineReader& lines, std::optional<uint32_t> originCount)
{
    TableReader table(lines,
                      {{{"url",
                         "uri",
                         "path",
                         "id",
                         "object",
                         "object id",
                         "name",
                         "address",
                         "page",
                         "page path",
                         "file"}},
                       {{"size", "bytes", "object size", "file size", "length", "content length"},
                        true,
                        {},
                        true},
                       {{"popularity",
                         "probability",
                         "weight",
                         "requests",
                         "hits",
                         "views",
                         "page views",
                         "request count",
                         "view count",
                         "count",
                         "downloads",
                         "visits",
                         "accesses",
                         "frequency"},
                        false,
                        {"popul",
                         "prob",
                         "request",
                         "hit",
                         "view",
                         "count",
                         "download",
                         "visit",
                         "access",
                         "freq",
                         "share",
                         "rate",
                         "click",
                         "play",
                         "session",
                         "traffic",
                         "rank",
                         "demand"}},
                       {{"lifetime", "mean lifetime"}, false, {"life", "ttl", "maxage"}},
                       {{"origin"}, false}});
    Catalogue catalogue;
    std::vector<double> weights;
    OriginNumbers origins(originCount.value_or(MOST_ORIGINS));
    try
    {
        while (table.Next())
        {
            const uint64_t size = SizeInRow(table);
            const uint32_t origin = table.Has(ORIGIN_COLUMN) ? origins.InRow(table) : 0;
            catalogue.Add(table.Text(URL_COLUMN), size, origin, LifetimeInRow(table));
            if (table.Has(POPULARITY_COLUMN))
            {
                weights.push_back(PopularityInRow(table));
            }
        }
        if (catalogue.Count() == 0)
        {
            throw InputError("the catalogue lists no object");
        }
        if (!weights.empty())
        {
            catalogue.SetPopularity(std::move(weights));
        }
    }
    catch (const InputError& error)
    {
        throw error.GetFile().empty() ? lines.Error(error.GetCause()) : error;
    }
    if (originCount && !table.Has(ORIGIN_COLUMN))
    {
        SpreadOverOrigins(catalogue, *originCount);
    }
    return catalogue;
}

Catalogue
ReadCatalogue(const std::string& path, std::optional<uint32_t> originCount)
{
    LineReader lines(path);
    return ReadCatalogue(lines, originCount);
}

} // namespace ns3::cdn
