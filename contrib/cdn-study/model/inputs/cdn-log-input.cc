// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-content-parts.h"

#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-log-fields.h"
#include "ns3/cdn-log-workload.h"
#include "ns3/cdn-referrer-site.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-timestamp.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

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

const ScenarioKeys g_logKeys{
    Key("workload.file",
        KeyType::FILE,
        "",
        "Access logs to replay, merged by time. They give the objects too, and their referrers the "
        "site graph unless site.file is set.")
        .List()
        .Replaces(WithSiteGeneratorKeys(
            {"workload.model", "workload.requests", "workload.rate", "site.catalogue"})),
    Key("workload.format", KeyType::TEXT, "auto", "The format of the logs.")
        .Choices(LogFormatNames()),
    Key("workload.columns",
        KeyType::TEXT,
        "",
        "Where a table or JSON log has its fields, if not under usual names: time=ts, url=3.")
        .List()
        .Check([](const std::string& mapping) {
            LogColumns({"auto", {mapping}});
        }),
    Key("workload.time_unit",
        KeyType::TEXT,
        "",
        "The unit of logged times that are plain numbers; by default seconds, unless only a finer "
        "unit makes dates of them.")
        .Choices({"s", "ms", "us", "ns"}),
    Key("workload.start",
        KeyType::TEXT,
        "",
        "Replays the log from this date, or from this long after its first request.")
        .Check([](const std::string& text) { WindowEdgeNs(text, 0); }),
    Key("workload.end",
        KeyType::TEXT,
        "",
        "Replays the log up to this date, or up to this long after its first request.")
        .Check([](const std::string& text) { WindowEdgeNs(text, 0); }),
    Key("workload.speedup", KeyType::NUMBER, "1", "Replays the log this many times as fast.")
        .Positive(),
    Key("workload.spread",
        KeyType::BOOLEAN,
        "true",
        "If the log has only whole seconds, spaces each second's requests evenly through it."),
    Key("workload.group_by",
        KeyType::TEXT,
        "network",
        "Which of the log's clients always share a client group.")
        .Choices({"network", "domain", "client"}),
    Key("workload.hosts",
        KeyType::TEXT,
        "",
        "The host names whose referrers are links within the site; by default the likeliest one.")
        .List(),
};

const ScenarioCheck g_logCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (scenario.Has("workload.file") && scenario.IsSet("workload.model"))
    {
        errors.Add(scenario, "workload.model", "give a file or a model, not both");
    }
    if (scenario.Has("workload.file") && scenario.Has("site.catalogue"))
    {
        errors.Add(scenario, "site.catalogue", "the log in workload.file gives the catalogue");
    }
});

LogReplaySettings
ReplaySettingsOf(const Scenario& scenario, const AccessLog& log, uint32_t groupCount)
{
    LogReplaySettings replay;
    replay.groups = groupCount;
    if (const std::string by = scenario.GetText("workload.group_by"); by != "network")
    {
        replay.grouping = by == "domain" ? ClientGrouping::DOMAIN_NAME : ClientGrouping::CLIENT;
    }
    if (scenario.Has("workload.start"))
    {
        replay.fromNs =
            std::max<int64_t>(0, WindowEdgeNs(scenario.GetText("workload.start"), log.StartNs()));
    }
    if (scenario.Has("workload.end"))
    {
        replay.untilNs = WindowEdgeNs(scenario.GetText("workload.end"), log.StartNs());
    }
    if (scenario.IsSet("workload.requests"))
    {
        replay.requests = scenario.GetInteger("workload.requests");
    }
    replay.speedup = scenario.GetNumber("workload.speedup");
    replay.spread = scenario.GetBoolean("workload.spread");
    return replay;
}

void
AddSiteOfLog(ContentDraft& draft, const AccessLog& log)
{
    auto& notes = draft.content.notes;
    if (draft.scenario.Has("site.file"))
    {
        if (const auto missing = AddSiteOverCatalogue(draft); !missing.empty())
        {
            notes.push_back(std::to_string(missing.size()) + " of the site's pages, such as " +
                            Quote(missing[0]) + ", are not in the log and are left out");
        }
        if (draft.content.site->LinkCount() == 0)
        {
            draft.scenario.Fail(
                "site.file",
                "none of its links joins two objects of the log; is it the same site?");
        }
        draft.NoteUnused({"workload.hosts"}, "with site.file");
    }
    else if (auto found = SiteFromReferrers(log, draft.scenario.GetList("workload.hosts")))
    {
        notes.push_back("the site graph has " + std::to_string(found->site.LinkCount()) +
                        " links from the log's referrers" +
                        (found->hosts.empty() ? "" : " on " + Quote(Join(found->hosts, ", "))));
        draft.content.site = std::make_shared<SiteGraph>(std::move(found->site));
    }
    else if (draft.scenario.Has("workload.hosts"))
    {
        draft.scenario.Fail("workload.hosts", "no referrer there names an object of the log");
    }
}

} // namespace

void
AddLog(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    const auto log =
        std::make_shared<AccessLog>(scenario.GetList("workload.file"),
                                    LogOptions{scenario.GetText("workload.format"),
                                               scenario.GetList("workload.columns"),
                                               scenario.GetText("workload.time_unit")});
    draft.catalogue = std::make_shared<Catalogue>(*log->GetCatalogue());
    SpreadOverOrigins(*draft.catalogue, draft.originCount);

    const LogReplaySettings replay = ReplaySettingsOf(scenario, *log, draft.groupCount);
    draft.content.workload = BlamingKey(scenario, "workload.file", [&] {
        return std::make_shared<LogWorkload>(log, replay);
    });
    draft.clock = ReplayClock{log->StartNs() + replay.fromNs, replay.speedup};

    draft.content.notes = log->Warnings();
    draft.content.notes.push_back("replaying " +
                                  std::to_string(draft.content.workload->RequestCount()) +
                                  " of the log's " + std::to_string(log->RequestCount()) +
                                  " requests; lines skipped: " + DescribeSkipped(log->Skipped()));
    AddSiteOfLog(draft, *log);
}

void
NoteUnusedLogKeys(ContentDraft& draft, const std::string& reason)
{
    draft.NoteUnused({"workload.format",
                      "workload.columns",
                      "workload.time_unit",
                      "workload.start",
                      "workload.end",
                      "workload.speedup",
                      "workload.spread",
                      "workload.group_by",
                      "workload.hosts"},
                     reason);
}

} // namespace ns3::cdn
