// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-content-input.h"

#include "cdn-content-parts.h"
#include "cdn-network-plan.h"
#include "cdn-shared-keys.h"
#include "cdn-video-input.h"
#include "cdn-warm-up.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-video-workload.h"

namespace ns3::cdn
{

namespace
{

const auto WORKLOAD_WARM_UP =
    TextKey(
        "workload.warm_up",
        "0",
        "The first part of the workload, which is simulated but left out of the figures: a number "
        "of requests, a share of them such as 10%, or a time such as 5min. Embedded objects count "
        "as requests here.")
        .Check([](const std::string& text) { ParseWarmUp(text, 100); })
        .Reserves("ns3::cdn::WorkloadPlayer::WarmUp");

int64_t
WarmUpEndNs(const Scenario& scenario, const Workload& workload)
{
    const WarmUpLength length = ParseWarmUp(scenario[WORKLOAD_WARM_UP], workload.RequestCount());
    if (length.requests == 0 && length.timeNs == 0)
    {
        return 0;
    }
    const auto requests = workload.Open();
    for (uint64_t made = 0; const auto request = requests->Next(); ++made)
    {
        if (made >= length.requests && request->timeNs >= length.timeNs)
        {
            return length.requests > 0 ? request->timeNs : length.timeNs;
        }
    }
    scenario.Fail(WORKLOAD_WARM_UP,
                  "this leaves none of the " + std::to_string(workload.RequestCount()) +
                      " requests to measure");
}

Content
CompleteContent(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    if (scenario.Has(WORKLOAD_FILE))
    {
        AddLog(draft);
        NoteUnusedSiteModel(draft, "with a log, which gives the objects and their sizes");
        NoteUnusedDemandModel(draft, "with a log, which gives the requests");
        NoteUnusedRequestShapes(draft, "with a log, which gives the requests");
    }
    else if (IsVideo(scenario))
    {
        AddVideo(draft);
        NoteUnusedSiteModel(draft, "with video");
        NoteUnusedRequestShapes(draft, "with video");
        NoteUnusedLogKeys(draft, "without workload.file");
    }
    else
    {
        AddSite(draft);
        AddSyntheticWorkload(draft);
        AddRequestShapes(draft);
        NoteUnusedLogKeys(draft, "without workload.file");
    }
    NoteUnusedVideoKeys(draft);
    AddUpdates(draft);
    draft.content.catalogue = draft.catalogue;
    const auto& video = draft.content.video;
    draft.content.warmUpNs =
        WarmUpEndNs(scenario, video ? *video->GetArrivals() : *draft.content.workload);
    return std::move(draft.content);
}

} // namespace

void
PassOnNotes(const std::string& source,
            const std::vector<std::string>& from,
            std::vector<std::string>& to)
{
    for (std::string note : from)
    {
        to.push_back(
            note.insert(StartsWith(note, "warning: ") ? note.find(' ') + 1 : 0, source + ": "));
    }
}

void
ContentDraft::NoteUnused(const std::vector<std::string>& keys, const std::string& reason)
{
    for (const std::string& key : keys)
    {
        if (scenario.IsSet(key))
        {
            content.notes.push_back(std::string(key).append(" has no effect ").append(reason));
        }
    }
}

Content
BuildContent(const Scenario& scenario, uint32_t groupCount, uint32_t originCount)
{
    ContentDraft draft{scenario, groupCount, originCount};
    return CompleteContent(draft);
}

Content
BuildContent(const Scenario& scenario, const NetworkPlan& plan)
{
    ContentDraft draft{scenario,
                       static_cast<uint32_t>(plan.clientGroups.size()),
                       static_cast<uint32_t>(plan.origins.size())};
    draft.clientPlaces = ClientPlacesOf(plan);
    return CompleteContent(draft);
}

} // namespace ns3::cdn
