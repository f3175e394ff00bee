// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-update-file.h"

#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-timestamp.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

/// As a duration this would be 16 years, so larger numbers are dates.
constexpr double EARLIEST_DATE_SECONDS = 5e8;

double
UpdateTimeNs(const TableReader& table, const std::optional<ReplayClock>& clock)
{
    auto date = ParseDateTime(table.Text(0));
    if (!date)
    {
        const double seconds = ParseDuration(table.Quantity(0));
        if (seconds < EARLIEST_DATE_SECONDS)
        {
            return seconds * 1e9;
        }
        date = TimestampReader().Read(table.Text(0));
    }
    if (!date || !clock)
    {
        table.Fail(0, "give the time since the start; a date needs a log as the workload");
    }
    return static_cast<double>(*date - clock->zeroNs) / clock->speedup;
}

} // namespace

std::vector<Update>
ReadUpdates(LineReader& lines, const Catalogue& catalogue, const std::optional<ReplayClock>& clock)
{
    TableReader table(lines,
                      {{{"time", "timestamp", "at"}}, {{"url", "uri", "path", "object", "id"}}},
                      TableReader::Header::OPTIONAL);
    std::vector<Update> updates;
    try
    {
        while (table.Next())
        {
            const double timeNs = std::min(UpdateTimeNs(table, clock), 0x1p62);
            const auto object = catalogue.Find(table.Text(1));
            if (!object)
            {
                table.Fail(1, Quote(table.Text(1)) + " is not in the catalogue");
            }
            if (timeNs >= 0)
            {
                updates.push_back({std::llround(timeNs), *object});
            }
        }
    }
    catch (const InputError& error)
    {
        throw error.GetFile().empty() ? lines.Error(error.GetCause()) : error;
    }
    if (updates.empty())
    {
        throw InputError(lines.GetName(), 0, "the file lists no update from time 0 on");
    }
    return updates;
}

void
EstimateLifetimes(Catalogue& catalogue, const std::vector<Update>& updates)
{
    std::vector<double> counts(catalogue.Count(), 0.0);
    int64_t spanNs = 1;
    for (const Update& update : updates)
    {
        ++counts.at(update.object);
        spanNs = std::max(spanNs, update.timeNs);
    }
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        const double span = static_cast<double>(spanNs) / 1e9;
        catalogue.SetLifetime(object, counts[object] > 0 ? span / counts[object] : NEVER_CHANGES);
    }
}

} // namespace ns3::cdn
