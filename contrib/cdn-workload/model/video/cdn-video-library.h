// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_VIDEO_LIBRARY_H
#define CDN_VIDEO_LIBRARY_H

#include "ns3/cdn-catalogue.h"
#include "ns3/cdn-video.h"

#include <memory>

namespace ns3::cdn
{

/// Titles, and a catalogue in which each segment of each, at each level, is an object with a URL
/// such as /title-0/level-2/segment-17. Times are in nanoseconds.
class VideoLibrary
{
  public:
    struct Settings
    {
        uint32_t titles{1};  ///< They take the videos in turn.
        uint32_t origins{1}; ///< These own the titles in turn.
        /// If set, each title is a live stream, which viewers join this many seconds behind what is
        /// being recorded. It has run for that long when the workload starts.
        std::optional<double> liveDelay{};
    };

    struct Place
    {
        uint32_t title;
        uint32_t segment;
        uint32_t level;
    };

    /// Throws InputError for a bad video, or a live delay that is no longer than a segment.
    VideoLibrary(std::vector<Video> videos, const Settings& settings);

    const Settings& GetSettings() const;
    /// Its lifetimes and origins may be changed before it is used.
    const std::shared_ptr<Catalogue>& GetCatalogue() const;
    const Video& VideoOf(uint32_t title) const;
    ObjectId ObjectAt(const Place& place) const;
    Place PlaceOf(ObjectId object) const;

    int64_t GetLongestSegment() const;
    /// How far into its title a segment starts. That of SegmentCount() is the title's duration.
    int64_t StartOf(uint32_t title, uint32_t segment) const;
    /// The segment that plays this far into the title; the last one from there on.
    uint32_t SegmentAt(uint32_t title, int64_t position) const;
    /// From when, on the workload's clock, a segment exists. It is 0 or less unless the title is
    /// live.
    int64_t ReleaseOf(uint32_t title, uint32_t segment) const;
    /// Where a viewer starts who comes at this time of the workload.
    uint32_t FirstSegmentAt(uint32_t title, int64_t time) const;

  private:
    std::vector<Video> m_videos;
    Settings m_settings;
    std::vector<std::vector<int64_t>> m_starts; ///< By video.
    std::vector<ObjectId> m_firstObjects;       ///< By title.
    int64_t m_longestSegment{0};
    std::shared_ptr<Catalogue> m_catalogue;
};

} // namespace ns3::cdn

#endif // CDN_VIDEO_LIBRARY_H
