// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-requests-test.h"

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-video-workload.h"
#include "ns3/cdn-zipf-workload.h"

namespace ns3::cdn::test
{
namespace
{

using SegmentSizes = std::vector<std::vector<uint64_t>>;

Video
ManifestFrom(const std::string& text)
{
    LineReader lines(WriteFile("manifest", text));
    return ReadManifest(lines);
}

std::string
MpdAround(const std::string& set, const std::string& duration = "PT0H0M5.000S")
{
    return "<?xml version='1.0'?>\n<MPD xmlns='urn:mpeg:dash:schema:mpd:2011' "
           "mediaPresentationDuration='" +
           duration +
           "'><Period>\n"
           "<AdaptationSet mimeType='audio/mp4'><Representation bandwidth='1'/></AdaptationSet>\n"
           "<AdaptationSet contentType='video'>\n" +
           set + "</AdaptationSet></Period></MPD>\n";
}

const std::string TWO_STREAMS = "<Representation id='hi' bandwidth='1600'/>\n"
                                "<Representation id='lo' bandwidth='800'/>\n";
const std::string MEDIA_PLAYLIST =
    "#EXTM3U\n#EXTINF:2.0,\na.ts\n#EXTINF:2,b\nb.ts\n#EXTINF:1,\nc.ts\n";
const std::string MASTER_PLAYLIST =
    "#EXTM3U\n"
    "#EXT-X-STREAM-INF:BANDWIDTH=2000,CODECS=\"avc1.4d,mp4a.40.2\",AVERAGE-BANDWIDTH=1600\nhi."
    "m3u8\n"
    "#EXT-X-STREAM-INF:BANDWIDTH=64,CODECS=\"mp4a.40.2\"\nsound.m3u8\n"
    "#EXT-X-STREAM-INF:BANDWIDTH=800\nlo.m3u8?token=1\n";

CDN_TEST("cdn-video", "each kind of manifest gives the video of its ladder")
{
    const Video ladder = VideoOfLadder({1600, 800}, 2, 5);
    CDN_CHECK_EQ(ladder.sizes, SegmentSizes{{200, 400}, {200, 400}, {100, 200}});
    WriteFile("lo.m3u8", MEDIA_PLAYLIST + "#EXT-X-ENDLIST");
    WriteFile("hi.m3u8", MEDIA_PLAYLIST + "#EXT-X-ENDLIST");
    const auto timeline = [](const std::string& runs) {
        return MpdAround("<SegmentTemplate timescale='10'><SegmentTimeline>" + runs +
                         "</SegmentTimeline></SegmentTemplate>" + TWO_STREAMS);
    };
    for (const std::string& text :
         {MASTER_PLAYLIST,
          MpdAround("<SegmentTemplate timescale='90000' duration='180000'/>" + TWO_STREAMS),
          timeline("<S t='0' d='20' r='1'/><S d='10'/>"),
          timeline("<S d='20' r='-1'/>")})
    {
        const Context context(text);
        const Video video = ManifestFrom(text);
        CDN_CHECK_EQ(video.bitrates, ladder.bitrates);
        CDN_CHECK_EQ(video.durations, ladder.durations);
        CDN_CHECK_EQ(video.sizes, ladder.sizes);
    }
    CDN_CHECK_EQ(ManifestFrom(MpdAround(TWO_STREAMS)).durations, std::vector<double>{4, 1});
    CDN_CHECK_EQ(WithDuration(ladder, 8).durations, std::vector<double>{2, 2, 1, 2, 2});
}

CDN_TEST("cdn-video", "real sizes come from byte ranges, from files and from Sabre's JSON")
{
    const SegmentSizes sizes{{30}, {7}};
    CDN_CHECK_EQ(ManifestFrom("#EXTM3U\n#EXTINF:2,\n#EXT-X-BYTERANGE:30@0\nall.ts\n"
                              "#EXT-X-BYTERANGE:7\n#EXTINF:2,\nall.ts\n#EXT-X-ENDLIST")
                     .sizes,
                 sizes);
    CDN_CHECK_EQ(
        ManifestFrom(MpdAround("<Representation bandwidth='9'><SegmentList duration='3'>"
                               "<SegmentURL mediaRange='10-39'/><SegmentURL mediaRange='40-46'/>"
                               "</SegmentList></Representation>"))
            .sizes,
        sizes);
    CDN_CHECK_EQ(
        ManifestFrom(
            R"({"segment_duration_ms": 2000, "bitrates_kbps": [1], "segment_sizes_bits": [[240], [56]]})")
            .sizes,
        sizes);
    const std::string templated = MpdAround("<SegmentTemplate duration='3' startNumber='9' "
                                            "media='$RepresentationID$-$Number%03d$.m4s'/>"
                                            "<Representation id='v' bandwidth='9'/>");
    WriteFile("v-009.m4s", std::string(30, 'x'));
    CDN_CHECK_THROWS(ManifestFrom(templated), "v-010.m4s is missing");
    WriteFile("v-010.m4s", std::string(7, 'x'));
    CDN_CHECK_EQ(ManifestFrom(templated).sizes, sizes);
}

CDN_TEST("cdn-video", "a manifest that is cut short anywhere is refused")
{
    for (const std::string& whole :
         {MpdAround("<SegmentTemplate duration='2'/>" + TWO_STREAMS),
          std::string("#EXTM3U\n#EXT-X-BITRATE:8\n#EXTINF:2,\na.ts\n#EXT-X-ENDLIST\n"),
          std::string("{\"segment_duration_ms\": 2, \"bitrates_kbps\": "
                      "[1],\n\"segment_sizes_bits\": [[8], [8]]}\n")})
    {
        CDN_CHECK_LE(1, ManifestFrom(whole).SegmentCount());
        for (std::size_t size = 0; size + 1 < whole.size(); ++size)
        {
            LineReader lines = LineReader::FromBytes("cut", whole.substr(0, size));
            const Context context(whole.substr(0, size));
            CDN_CHECK_THROWS(ReadManifest(lines), "cut:");
        }
    }
}

CDN_TEST("cdn-video", "an inconsistent manifest is refused with its place and cause")
{
    CDN_CHECK_THROWS(ManifestFrom(MASTER_PLAYLIST), "manifest:3: the playlist 'hi.m3u8' is not");
    WriteFile("lo.m3u8", MEDIA_PLAYLIST + "#EXT-X-ENDLIST");
    WriteFile("hi.m3u8", MEDIA_PLAYLIST);
    CDN_CHECK_THROWS(ManifestFrom(MASTER_PLAYLIST), "hi.m3u8:7: there is no #EXT-X-ENDLIST");
    WriteFile("hi.m3u8", MEDIA_PLAYLIST + "#EXTINF:1,\nd.ts\n#EXT-X-ENDLIST");
    CDN_CHECK_THROWS(ManifestFrom(MASTER_PLAYLIST), "has 4 segments, against 3");
    WriteFile("hi.m3u8", "#EXTM3U\n#EXTINF:2,\na\n#EXTINF:1,\nb\n#EXTINF:2,\nc\n#EXT-X-ENDLIST");
    CDN_CHECK_THROWS(ManifestFrom(MASTER_PLAYLIST), "ends segment 2 at another time");
    CDN_CHECK_THROWS(ManifestFrom("#EXTM3U\n#EXT-X-STREAM-INF:BANDWIDTH=8"), "has no URL");
    CDN_CHECK_THROWS(ManifestFrom(MEDIA_PLAYLIST + "#EXT-X-ENDLIST"), "neither a bitrate");

    CDN_CHECK_THROWS(ManifestFrom(MpdAround("<Representation id='a'/>")),
                     "manifest:5: this Representation has no bandwidth");
    CDN_CHECK_THROWS(ManifestFrom(MpdAround(TWO_STREAMS, "5 s")), "manifest:2: '5 s' is not a");
    CDN_CHECK_THROWS(ManifestFrom(MpdAround("<SegmentTemplate><SegmentTimeline><S d='2'/>"
                                            "</SegmentTimeline></SegmentTemplate>" +
                                            TWO_STREAMS)),
                     "the segments last 2 s, but the manifest says 5 s");

    const std::string start = "{\"segment_duration_ms\": 2000,\n\"bitrates_kbps\": ";
    CDN_CHECK_THROWS(ManifestFrom(start + "[1, 2], \"segment_sizes_bits\": [[8, 8],\n[8]]}"),
                     "manifest:3: this segment has 1 sizes for 2 bitrates");
    CDN_CHECK_THROWS(ManifestFrom(start + "[2, 1], \"segment_sizes_bits\": [[8, 8]]}"),
                     "manifest:2: each bitrate must be higher");
    CDN_CHECK_THROWS(ManifestFrom(start + "[1], \"segment_sizes_bits\": [[0]]}"), "a size must be");
    CDN_CHECK_THROWS(ManifestFrom(start + "[1], \"segment_sizes_bits\": []}"), "needs 1 to");
}

CDN_TEST("cdn-video", "viewers leave at the exponential time, and the forecast follows them")
{
    const auto library = std::make_shared<VideoLibrary>(
        std::vector{VideoOfLadder({1e3, 2e3, 4e3}, 2, 60), VideoOfLadder({1e3, 3e3}, 3, 60)},
        VideoLibrary::Settings{5});
    for (ObjectId object = 0; object < library->GetCatalogue()->Count(); ++object)
    {
        CDN_CHECK_EQ(library->ObjectAt(library->PlaceOf(object)), object);
    }
    const VideoWorkload workload(library,
                                 std::make_shared<ZipfWorkload>(5, DemandSettings{3, 4000}),
                                 {30.0, 2500});
    double finishers = 0;
    for (const Request& arrival : Drain(workload.GetArrivals()->Open()))
    {
        finishers += workload.ViewingOf(arrival).watchNs >= 60e9 ? 1 : 0;
    }
    CDN_CHECK_NEAR(finishers / 4000, 0.1353, 0.02); // e^-2
    const std::vector<Request> requests = Drain(workload.Open());
    for (const Request& request : requests)
    {
        const auto [title, segment, level] = library->PlaceOf(request.object);
        CDN_CHECK_EQ(level, segment > 0 && title % 2 == 0 ? 1 : 0);
    }
    CDN_CHECK_EQ(requests.size(), workload.RequestCount());
}

} // namespace
} // namespace ns3::cdn::test
