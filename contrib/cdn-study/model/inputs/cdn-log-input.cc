// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-client-locator.h"
#include "cdn-content-parts.h"
#include "cdn-shared-keys.h"

#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-log-fields.h"
#include "ns3/cdn-log-workload.h"
#include "ns3/cdn-referrer-site.h"
#include "ns3/cdn-site-matching.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-timestamp.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace ns3::cdn
{

const TypedKey<std::vector<std::string>> WORKLOAD_FILE =
    FileKey("workload.file",
            "Access logs to replay, merged by time, or folders or archives of them. They give the "
            "objects too, and their referrers the site graph unless site.file is set.")
        .List()
        .Replaces(WithSiteGeneratorKeys({"site.sizes",
                                         "workload.model",
                                         "workload.requests",
                                         "workload.rate",
                                         "site.catalogue"}));

namespace
{

/// An edge of the window, as a time from the log's first request.
int64_t
WindowEdgeNs(const std::string& text, int64_t logStartNs)
{
    if (const auto date = ParseDateTime(text))
    {
        return *date - logStartNs;
    }
    try
    {
        return std::llround(std::min(ParseDuration(text), 1.8e9) * 1e9);
    }
    catch (const InputError&)
    {
        throw InputError(Quote(text) + " is neither a date, such as 2024-02-01T08:00:00Z, nor a "
                                       "duration, such as 2h");
    }
}

const auto WORKLOAD_FORMAT =
    TextKey("workload.format", "auto", "The format of the logs.").Choices(LogFormatNames());
const auto WORKLOAD_LOG_FORMAT =
    TextKey("workload.log_format",
            "In place of workload.format, the server's own nginx log_format or Apache LogFormat.");
const auto WORKLOAD_COLUMNS =
    TextKey("workload.columns",
            "Where a log has its fields, if not under usual names: time=ts, url=3.")
        .List()
        .Check([](const std::string& mapping) {
            LogColumns({"auto", {mapping}});
        });
const auto WORKLOAD_TIME_UNIT =
    TextKey(
        "workload.time_unit",
        "The unit of logged times that are plain numbers; by default seconds, unless only a finer "
        "unit makes dates of them. d is for a spreadsheet's dates.")
        .Choices({"s", "ms", "us", "ns", "d"});
const auto WORKLOAD_DATE_ORDER =
    TextKey("workload.date_order",
            "auto",
            "How to read 01/02/2024; by default as another date in its file shows.")
        .Choices<DateOrder>({{"auto", DateOrder::UNKNOWN},
                             {"day-first", DateOrder::DAY_FIRST},
                             {"month-first", DateOrder::MONTH_FIRST}});
const auto WORKLOAD_QUERY =
    TextKey("workload.query",
            "keep",
            "Whether URLs that differ only in their query are distinct objects, or one.")
        .Choices({"keep", "ignore"});
const auto WORKLOAD_START =
    TextKey("workload.start",
            "Replays the log from this date, or from this long after its first request.")
        .Check([](const std::string& text) { WindowEdgeNs(text, 0); });
const auto WORKLOAD_END =
    TextKey("workload.end",
            "Replays the log up to this date, or up to this long after its first request.")
        .Check([](const std::string& text) { WindowEdgeNs(text, 0); });
const auto WORKLOAD_SPEEDUP =
    NumberKey("workload.speedup", "1", "Replays the log this many times as fast.").Positive();
const auto WORKLOAD_SPREAD =
    FlagKey("workload.spread",
            "true",
            "If the log has only whole seconds, spaces each second's requests evenly through it.");
const auto WORKLOAD_GROUP_BY =
    TextKey("workload.group_by",
            "network",
            "Which of the log's clients always share a client group.")
        .Choices<ClientGrouping>({{"network", ClientGrouping::NETWORK},
                                  {"domain", ClientGrouping::DOMAIN_NAME},
                                  {"client", ClientGrouping::CLIENT}});
const auto WORKLOAD_LOCATIONS =
    FileKey("workload.locations",
            "A MaxMind (.mmdb) or libloc database that places the log's addresses on the globe; by "
            "default Debian's libloc-database.");
const auto WORKLOAD_HOSTS =
    TextKey(
        "workload.hosts",
        "The host names whose referrers are links within the site; by default the likeliest one.")
        .List();

const ScenarioCheck g_logCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario.Has(WORKLOAD_FILE) && scenario.IsSet(WORKLOAD_MODEL))
    {
        errors.Add(scenario, WORKLOAD_MODEL, "give a file or a model, not both");
    }
    if (scenario.Has(WORKLOAD_FILE) && scenario.Has(SITE_CATALOGUE) && !scenario.Has(SITE_FILE))
    {
        errors.Add(scenario,
                   SITE_CATALOGUE,
                   "the log in workload.file gives the catalogue, unless site.file is set too");
    }
});

LogReplaySettings
ReplaySettingsOf(const Scenario& scenario, const AccessLog& log, uint32_t groupCount)
{
    LogReplaySettings replay;
    replay.groups = groupCount;
    replay.grouping = scenario[WORKLOAD_GROUP_BY];
    if (scenario.Has(WORKLOAD_START))
    {
        replay.fromNs = std::max<int64_t>(0, WindowEdgeNs(scenario[WORKLOAD_START], log.StartNs()));
    }
    if (scenario.Has(WORKLOAD_END))
    {
        replay.untilNs = WindowEdgeNs(scenario[WORKLOAD_END], log.StartNs());
    }
    if (scenario.IsSet(WORKLOAD_REQUESTS))
    {
        replay.requests = scenario[WORKLOAD_REQUESTS];
    }
    replay.speedup = scenario[WORKLOAD_SPEEDUP];
    replay.spread = scenario[WORKLOAD_SPREAD];
    return replay;
}

/// The time of the window's middle request, or of the first after the number to replay if that is
/// sooner.
int64_t
MiddleOfLogNs(const std::shared_ptr<const AccessLog>& log, LogReplaySettings replay)
{
    const uint64_t most = std::exchange(replay.requests, UINT64_MAX);
    replay.speedup = 1;
    replay.spread = false;
    const LogWorkload whole(log, replay);
    const auto firstHalf =
        FirstRequests(whole.Open(), std::min(most, whole.RequestCount() / 2) + 1);
    int64_t timeNs = 0;
    while (const auto request = firstHalf->Next())
    {
        timeNs = request->timeNs;
    }
    return timeNs;
}

/// A log numbers its objects as they first appear. Policies break ties by number, and would so
/// learn which of the objects that they have not seen comes next.
void
NumberObjectsByUrl(ContentDraft& draft, const Catalogue& logged)
{
    std::vector<ObjectId> order(logged.Count());
    std::iota(order.begin(), order.end(), 0);
    std::sort(order.begin(), order.end(), [&logged](ObjectId left, ObjectId right) {
        return logged.Url(left) < logged.Url(right);
    });
    draft.catalogue = std::make_shared<Catalogue>();
    std::vector<ObjectId> numbers(order.size());
    for (const ObjectId object : order)
    {
        numbers[object] = draft.catalogue->Add(logged.Url(object), logged.Size(object));
    }
    SpreadOverOrigins(*draft.catalogue, draft.originCount);
    draft.content.workload = RenumberObjects(draft.content.workload, std::move(numbers));
}

void
AddSiteOfLog(ContentDraft& draft, const AccessLog& log)
{
    auto& notes = draft.content.notes;
    if (draft.scenario.Has(SITE_FILE))
    {
        AddSiteBesideLog(draft);
        draft.NoteUnused({WORKLOAD_HOSTS}, "with site.file");
    }
    else if (auto found = SiteFromReferrers(log, draft.scenario[WORKLOAD_HOSTS]))
    {
        notes.push_back("the site graph has " + std::to_string(found->site.LinkCount()) +
                        " links from the log's referrers" +
                        (found->hosts.empty() ? "" : " on " + Quote(Join(found->hosts, ", "))));
        if (draft.scenario[PLACEMENT_DEMAND] == "earlier")
        {
            notes.emplace_back("those links come from the measured requests too; for a site graph "
                               "without foresight, set site.file");
        }
        draft.content.site =
            std::make_shared<SiteGraph>(MatchSiteToCatalogue(found->site, *draft.catalogue).site);
    }
    else if (draft.scenario.Has(WORKLOAD_HOSTS))
    {
        draft.scenario.Fail(WORKLOAD_HOSTS, "no referrer there names an object of the log");
    }
}

std::vector<std::string>
MessagesOf(const AccessLog& log)
{
    std::vector<std::string> notes = log.Notes();
    for (const std::string& warning : log.Warnings())
    {
        notes.push_back("warning: " + warning);
    }
    notes.push_back("the log has " + std::to_string(log.ClientCount()) +
                    " distinct clients; read " + DescribeFieldUse(log.FieldUse()));
    return notes;
}

} // namespace

void
AddLog(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    const auto log = std::make_shared<AccessLog>(scenario[WORKLOAD_FILE],
                                                 LogOptions{scenario[WORKLOAD_FORMAT],
                                                            scenario[WORKLOAD_COLUMNS],
                                                            scenario[WORKLOAD_TIME_UNIT],
                                                            scenario[WORKLOAD_LOG_FORMAT],
                                                            scenario[WORKLOAD_DATE_ORDER],
                                                            scenario[WORKLOAD_QUERY] == "ignore"});
    LogReplaySettings replay = ReplaySettingsOf(scenario, *log, draft.groupCount);
    std::vector<std::string> whereabouts;
    if (!draft.clientPlaces.empty())
    {
        const auto locator = std::make_shared<ClientLocator>(draft.clientPlaces,
                                                             replay.grouping,
                                                             scenario[WORKLOAD_LOCATIONS]);
        whereabouts = locator->Survey(*log);
        replay.groupOf = [locator](const LogRecord& record) { return locator->GroupOf(record); };
    }
    const bool isSplit = !scenario.Has(WORKLOAD_START) && scenario[PLACEMENT_DEMAND] == "earlier";
    draft.content.workload = BlamingKey(scenario, WORKLOAD_FILE, [&] {
        replay.fromNs = isSplit ? MiddleOfLogNs(log, replay) : replay.fromNs;
        return std::make_shared<LogWorkload>(log, replay);
    });
    NumberObjectsByUrl(draft, *log->GetCatalogue());
    draft.clock = ReplayClock{log->StartNs() + replay.fromNs, replay.speedup};

    draft.content.notes = MessagesOf(*log);
    draft.content.notes.push_back("replaying " +
                                  std::to_string(draft.content.workload->RequestCount()) +
                                  " of the log's " + std::to_string(log->RequestCount()) +
                                  " requests; lines skipped: " + DescribeSkipped(log->Skipped()));
    if (isSplit)
    {
        draft.content.notes.push_back(
            "the log is split at " + FormatIsoTime(log->StartNs() + replay.fromNs) +
            ": policies learn from what came before, and the rest is replayed; workload.start "
            "moves the split");
    }
    draft.content.notes.insert(draft.content.notes.end(), whereabouts.begin(), whereabouts.end());
    if (draft.clientPlaces.empty())
    {
        draft.NoteUnused({WORKLOAD_LOCATIONS}, "on a network that is not on the globe");
    }
    AddSiteOfLog(draft, *log);
}

void
NoteUnusedLogKeys(ContentDraft& draft, const std::string& reason)
{
    draft.NoteUnused(KeysBetween(WORKLOAD_FORMAT, WORKLOAD_HOSTS), reason);
}

} // namespace ns3::cdn
