// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_VIDEO_WORKLOAD_H
#define CDN_VIDEO_WORKLOAD_H

#include "ns3/cdn-random.h"
#include "ns3/cdn-video-library.h"
#include "ns3/cdn-workload.h"

namespace ns3::cdn
{

/// One viewer's visit to one title.
struct Viewing
{
    uint32_t title{0};
    uint32_t firstSegment{0};
    int64_t watchNs{INT64_MAX}; ///< The viewer leaves after so much playback, or at the end.
};

/// Viewers and what they watch.
///
/// Which segments they ask for is known only as they play, so VideoHelper plays GetArrivals(). As a
/// Workload, this is the forecast that placement and prefetching go by: each viewer asks for the
/// first segment at the lowest bitrate, and for the others at the planned one as they are due.
class VideoWorkload : public WorkloadWrapper
{
  public:
    struct Settings
    {
        /// If set, viewers leave after an exponential time of playback, with this mean in seconds.
        std::optional<double> watchTime{};
        double plannedBitrate{1e12}; ///< The forecast takes the highest bitrate up to this.
        int64_t stream{streams::REQUESTS + 100};
    };

    /// `viewers` has a request for each viewing, whose object is the number of a title. Throws
    /// InputError if there is no such title, or it is live and already over.
    VideoWorkload(std::shared_ptr<const VideoLibrary> library,
                  std::shared_ptr<const Workload> viewers,
                  const Settings& settings);

    const std::shared_ptr<const VideoLibrary>& GetLibrary() const;
    /// A request for each viewing, for the first object of its title.
    const std::shared_ptr<const Workload>& GetArrivals() const;
    /// The viewing that starts with a request for any object of a title.
    Viewing ViewingOf(const Request& arrival) const;

    uint64_t RequestCount() const override;

  private:
    class Forecast;

    std::unique_ptr<RequestStream> Wrap(std::unique_ptr<RequestStream> requests,
                                        bool isEarlier) const override;
    uint32_t LastSegmentOf(const Viewing& viewing) const;

    std::shared_ptr<const VideoLibrary> m_library;
    Settings m_settings;
    uint64_t m_salt;
    uint64_t m_requestCount{0};
};

} // namespace ns3::cdn

#endif // CDN_VIDEO_WORKLOAD_H
