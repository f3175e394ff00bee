// SPDX-License-Identifier: GPL-2.0-only

// The keys of [video] that say what there is to watch, and for how long.

#include "cdn-video-input.h"

#include "cdn-shared-keys.h"

#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-video-workload.h"

namespace ns3::cdn
{

namespace
{

const auto VIDEO_MANIFEST =
    FileKey("video.manifest",
            "DASH manifests, HLS playlists or Sabre's JSON, which the titles take in turn.")
        .List()
        .Replaces({"video.ladder"});
const auto VIDEO_LADDER = RateKey("video.ladder",
                                  "400kbps,800kbps,1.6Mbps,3Mbps,6Mbps",
                                  "The bitrates, without a manifest.")
                              .List()
                              .Range(1, 1e12)
                              .Replaces({"video.manifest"});
const auto VIDEO_SEGMENT_DURATION =
    DurationKey("video.segment_duration", "4s", "How long a segment plays, unless a manifest says.")
        .Range(0.001, 3600);
const auto VIDEO_DURATION =
    DurationKey("video.duration",
                "How long a title plays: by default as its manifest says, or 10min. A manifest's "
                "segments are repeated or cut to fit.")
        .Range(0.001, 1e8);
const auto VIDEO_TITLES =
    SmallCountKey("video.titles",
                  "The titles among which viewers choose by workload.zipf; by default one, or one "
                  "for each manifest.")
        .Range(1, 1e7);
const auto VIDEO_WATCH_TIME =
    DurationKey("video.watch_time",
                "The mean of an exponential time of playback, after which a viewer leaves. By "
                "default all watch to the end.")
        .Positive();
const auto VIDEO_LIVE =
    FlagKey("video.live",
            "false",
            "Whether each title is a live stream that starts with the workload. A segment then "
            "exists only once it has been recorded.");
const auto VIDEO_LIVE_DELAY =
    DurationKey("video.live_delay",
                "How far behind the recording a live viewer starts; by default three segments.")
        .Range(0.001, 1e6);
const auto VIDEO_PLANNED_BITRATE =
    RateKey("video.planned_bitrate",
            "Placement and prefetching expect viewers to take the highest bitrate up to this; by "
            "default the highest of all.")
        .Positive();

const ScenarioCheck g_videoCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    if (!IsVideo(scenario))
    {
        return;
    }
    if (scenario.Has(VIDEO_MANIFEST) && scenario.IsSet(VIDEO_LADDER))
    {
        errors.Add(scenario, VIDEO_LADDER, "give this or video.manifest, not both");
    }
    if (!scenario.IsSet(WORKLOAD_REQUESTS))
    {
        errors.Add(scenario,
                   WORKLOAD_MODEL,
                   "video needs workload.requests, the number of viewings");
    }
    for (const std::string key : {"site.file", "site.catalogue", "workload.site_drift"})
    {
        if (scenario.IsSet(key))
        {
            errors.Add(scenario, key, "does not go with video, whose objects are its segments");
        }
    }
    const bool ranksByLinks = scenario.GetText("workload.ranking") == "links";
    if (ranksByLinks || scenario.GetNumber("workload.home_community") > 0)
    {
        errors.Add(scenario,
                   ranksByLinks ? "workload.ranking" : "workload.home_community",
                   "needs a site graph, which video does not have");
    }
});

std::vector<Video>
VideosOf(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    const std::optional<double> duration = scenario[VIDEO_DURATION];
    std::vector<Video> videos;
    for (const std::string& path : scenario[VIDEO_MANIFEST])
    {
        LineReader lines(path);
        Video video = ReadManifest(lines, scenario[VIDEO_SEGMENT_DURATION]);
        if (scenario.IsSet(VIDEO_SEGMENT_DURATION) &&
            video.durations[0] != scenario[VIDEO_SEGMENT_DURATION])
        {
            draft.NoteUnused({VIDEO_SEGMENT_DURATION}, "with a manifest that times its segments");
        }
        PassOnNotes(VIDEO_MANIFEST, lines.Notes(), draft.content.notes);
        videos.push_back(duration ? BlamingKey(scenario,
                                               VIDEO_DURATION,
                                               [&] { return WithDuration(video, *duration); })
                                  : std::move(video));
    }
    if (videos.empty())
    {
        videos.push_back(BlamingKey(scenario, VIDEO_LADDER, [&] {
            return VideoOfLadder(scenario[VIDEO_LADDER],
                                 scenario[VIDEO_SEGMENT_DURATION],
                                 duration.value_or(600));
        }));
    }
    return videos;
}

std::shared_ptr<const VideoLibrary>
LibraryOf(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    std::vector<Video> videos = VideosOf(draft);
    VideoLibrary::Settings settings{scenario[VIDEO_TITLES].value_or(videos.size()),
                                    draft.originCount};
    if (settings.titles < videos.size())
    {
        scenario.Fail(VIDEO_TITLES, "is less than the number of manifests");
    }
    if (scenario[VIDEO_LIVE])
    {
        double longest = 0;
        for (const Video& video : videos)
        {
            longest = std::max(longest,
                               *std::max_element(video.durations.begin(), video.durations.end()));
        }
        settings.liveDelay = scenario[VIDEO_LIVE_DELAY].value_or(3 * longest);
    }
    else
    {
        draft.NoteUnused({VIDEO_LIVE_DELAY}, "without video.live");
    }
    const bool blamesDelay = settings.liveDelay && scenario.IsSet(VIDEO_LIVE_DELAY);
    return BlamingKey(
        scenario,
        blamesDelay ? std::string(VIDEO_LIVE_DELAY) : std::string(VIDEO_TITLES),
        [&] { return std::make_shared<const VideoLibrary>(std::move(videos), settings); });
}

} // namespace

bool
IsVideo(const Scenario& scenario)
{
    const bool hasTitles = scenario.Has(VIDEO_MANIFEST) || scenario.IsSet(VIDEO_LADDER);
    const Choice model = scenario[WORKLOAD_MODEL];
    return !scenario.Has(WORKLOAD_FILE) && (model == "video" || (model == "auto" && hasTitles));
}

void
AddVideo(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    const std::shared_ptr<const VideoLibrary> library = LibraryOf(draft);
    // Viewers choose among titles as independent requests do among objects.
    draft.catalogue = std::make_shared<Catalogue>(GenerateCatalogue(library->GetSettings().titles));
    AddSyntheticWorkload(draft);

    VideoWorkload::Settings settings{scenario[VIDEO_WATCH_TIME]};
    settings.plannedBitrate = scenario[VIDEO_PLANNED_BITRATE].value_or(settings.plannedBitrate);
    draft.content.video = BlamingKey(scenario, VIDEO_LIVE, [&] {
        return std::make_shared<const VideoWorkload>(library, draft.content.workload, settings);
    });
    draft.content.workload = draft.content.video;
    draft.catalogue = library->GetCatalogue();
    if (HasCdn(scenario) && CacheShareOf(scenario) < 1 && !scenario.IsSet(VIDEO_PLANNED_BITRATE))
    {
        draft.content.notes.emplace_back(
            "placement and its cost expect every viewer to take the highest bitrate; "
            "video.planned_bitrate sets another");
    }
}

void
NoteUnusedVideoKeys(ContentDraft& draft)
{
    if (draft.content.video)
    {
        return;
    }
    std::vector<std::string> keys;
    for (const auto& [name, key] : DeclaredKeys())
    {
        if (StartsWith(name, "video."))
        {
            keys.push_back(name);
        }
    }
    draft.NoteUnused(keys, "without workload.model = \"video\"");
}

} // namespace ns3::cdn
