// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-video-library.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

VideoLibrary::VideoLibrary(std::vector<Video> videos, const Settings& settings)
    : m_videos(std::move(videos)),
      m_settings(settings),
      m_catalogue(std::make_shared<Catalogue>())
{
    constexpr uint64_t MOST_OBJECTS = 100'000'000;
    if (m_videos.empty() || settings.titles == 0 || settings.origins == 0)
    {
        throw InputError("a library needs a video, a title and an origin");
    }
    for (const Video& video : m_videos)
    {
        CheckVideo(video);
        std::vector<int64_t>& starts = m_starts.emplace_back(1, 0);
        for (const double duration : video.durations)
        {
            starts.push_back(starts.back() + std::llround(duration * 1e9));
            m_longestSegment = std::max<int64_t>(m_longestSegment, std::llround(duration * 1e9));
        }
    }
    if (settings.liveDelay && std::llround(*settings.liveDelay * 1e9) <= m_longestSegment)
    {
        throw InputError("the live delay must be longer than a segment's duration, " +
                         FormatDuration(static_cast<double>(m_longestSegment) / 1e9));
    }
    uint64_t objects = 0;
    for (uint32_t title = 0; title < settings.titles; ++title)
    {
        m_firstObjects.push_back(static_cast<ObjectId>(objects));
        objects += uint64_t{VideoOf(title).SegmentCount()} * VideoOf(title).LevelCount();
        if (objects > MOST_OBJECTS)
        {
            throw InputError("the titles have over 100 million segments, counting each bitrate");
        }
    }
    for (ObjectId object = 0; object < objects; ++object)
    {
        const auto [title, segment, level] = PlaceOf(object);
        m_catalogue->Add("/title-" + std::to_string(title) + "/level-" + std::to_string(level) +
                             "/segment-" + std::to_string(segment),
                         VideoOf(title).sizes[segment][level],
                         title % settings.origins);
    }
}

const VideoLibrary::Settings&
VideoLibrary::GetSettings() const
{
    return m_settings;
}

const std::shared_ptr<Catalogue>&
VideoLibrary::GetCatalogue() const
{
    return m_catalogue;
}

const Video&
VideoLibrary::VideoOf(uint32_t title) const
{
    return m_videos[title % m_videos.size()];
}

ObjectId
VideoLibrary::ObjectAt(const Place& place) const
{
    return m_firstObjects.at(place.title) + place.level * VideoOf(place.title).SegmentCount() +
           place.segment;
}

VideoLibrary::Place
VideoLibrary::PlaceOf(ObjectId object) const
{
    const auto title = static_cast<uint32_t>(
        std::upper_bound(m_firstObjects.begin(), m_firstObjects.end(), object) -
        m_firstObjects.begin() - 1);
    const uint32_t within = object - m_firstObjects[title];
    const uint32_t segments = VideoOf(title).SegmentCount();
    return {title, within % segments, within / segments};
}

int64_t
VideoLibrary::GetLongestSegment() const
{
    return m_longestSegment;
}

int64_t
VideoLibrary::StartOf(uint32_t title, uint32_t segment) const
{
    return m_starts[title % m_videos.size()].at(segment);
}

uint32_t
VideoLibrary::SegmentAt(uint32_t title, int64_t position) const
{
    const std::vector<int64_t>& starts = m_starts[title % m_videos.size()];
    return static_cast<uint32_t>(std::upper_bound(starts.begin() + 1, starts.end() - 1, position) -
                                 starts.begin() - 1);
}

int64_t
VideoLibrary::ReleaseOf(uint32_t title, uint32_t segment) const
{
    return m_settings.liveDelay
               ? StartOf(title, segment + 1) - std::llround(*m_settings.liveDelay * 1e9)
               : 0;
}

uint32_t
VideoLibrary::FirstSegmentAt(uint32_t title, int64_t time) const
{
    return m_settings.liveDelay ? SegmentAt(title, time) : 0;
}

} // namespace ns3::cdn
