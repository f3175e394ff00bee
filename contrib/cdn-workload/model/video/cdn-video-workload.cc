// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-video-workload.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-units.h"

#include <cmath>
#include <queue>
#include <tuple>

namespace ns3::cdn
{

class VideoWorkload::Forecast : public RequestStream
{
  public:
    Forecast(const VideoWorkload& workload, std::unique_ptr<RequestStream> arrivals)
        : m_workload(workload),
          m_library(*workload.m_library),
          m_arrivals(std::move(arrivals)),
          m_coming(m_arrivals->Next())
    {
    }

    std::optional<Request> Next() override
    {
        if (m_coming && (m_watching.empty() || m_coming->timeNs <= m_watching.top().timeNs))
        {
            const Viewing viewing = m_workload.ViewingOf(*m_coming);
            const Viewer viewer{m_coming->timeNs,
                                m_coming->group,
                                viewing.title,
                                viewing.firstSegment,
                                m_workload.LastSegmentOf(viewing)};
            m_coming = m_arrivals->Next();
            return Ask(viewer, 0);
        }
        if (m_watching.empty())
        {
            return std::nullopt;
        }
        const Viewer viewer = m_watching.top();
        m_watching.pop();
        const Video& video = m_library.VideoOf(viewer.title);
        return Ask(viewer, video.LevelWithin(m_workload.m_settings.plannedBitrate));
    }

  private:
    struct Viewer
    {
        bool operator>(const Viewer& other) const
        {
            return std::tie(timeNs, group, title, segment, last) >
                   std::tie(other.timeNs, other.group, other.title, other.segment, other.last);
        }

        int64_t timeNs;
        uint32_t group;
        uint32_t title;
        uint32_t segment;
        uint32_t last;
    };

    Request Ask(Viewer viewer, uint32_t level)
    {
        const Request request{viewer.timeNs,
                              viewer.group,
                              m_library.ObjectAt({viewer.title, viewer.segment, level})};
        if (viewer.segment < viewer.last)
        {
            viewer.timeNs += m_library.StartOf(viewer.title, viewer.segment + 1) -
                             m_library.StartOf(viewer.title, viewer.segment);
            ++viewer.segment;
            m_watching.push(viewer);
        }
        return request;
    }

    const VideoWorkload& m_workload;
    const VideoLibrary& m_library;
    std::unique_ptr<RequestStream> m_arrivals;
    std::optional<Request> m_coming;
    std::priority_queue<Viewer, std::vector<Viewer>, std::greater<>> m_watching;
};

VideoWorkload::VideoWorkload(std::shared_ptr<const VideoLibrary> library,
                             std::shared_ptr<const Workload> viewers,
                             const Settings& settings)
    : WorkloadWrapper(std::move(viewers)),
      m_library(std::move(library)),
      m_settings(settings),
      m_salt(Random(settings.stream).Index(UINT32_MAX))
{
    if (settings.watchTime && (!std::isfinite(*settings.watchTime) || *settings.watchTime <= 0))
    {
        throw InputError("the watching time must be positive");
    }
    std::vector<ObjectId> firstObjects;
    for (uint32_t title = 0; title < m_library->GetSettings().titles; ++title)
    {
        firstObjects.push_back(m_library->ObjectAt({title, 0, 0}));
    }
    const std::unique_ptr<RequestStream> arrivals = m_base->Open();
    while (std::optional<Request> arrival = arrivals->Next())
    {
        const uint32_t title = arrival->object;
        if (title >= firstObjects.size())
        {
            throw InputError("a viewer asks for title " + std::to_string(title) + ", of " +
                             std::to_string(firstObjects.size()));
        }
        const int64_t end = m_library->StartOf(title, m_library->VideoOf(title).SegmentCount());
        if (m_library->GetSettings().liveDelay && arrival->timeNs >= end)
        {
            throw InputError("viewers still arrive when the live stream has ended, after " +
                             FormatDuration(static_cast<double>(end) / 1e9) +
                             "; make it longer, or have them arrive sooner");
        }
        arrival->object = firstObjects[title];
        const Viewing viewing = ViewingOf(*arrival);
        m_requestCount += LastSegmentOf(viewing) - viewing.firstSegment + 1;
    }
    m_base = RenumberObjects(m_base, std::move(firstObjects));
}

const std::shared_ptr<const VideoLibrary>&
VideoWorkload::GetLibrary() const
{
    return m_library;
}

const std::shared_ptr<const Workload>&
VideoWorkload::GetArrivals() const
{
    return m_base;
}

Viewing
VideoWorkload::ViewingOf(const Request& arrival) const
{
    const uint32_t title = m_library->PlaceOf(arrival.object).title;
    Viewing viewing{title, m_library->FirstSegmentAt(title, arrival.timeNs)};
    if (m_settings.watchTime)
    {
        // A hash, and not a stream, so that a flash crowd changes no other viewer.
        const uint64_t bits =
            MixBits(MixBits(MixBits(m_salt + arrival.group) + title) + arrival.timeNs);
        const double uniform = std::ldexp(static_cast<double>(bits >> 12) + 0.5, -52);
        const double seconds = -std::log(uniform) * *m_settings.watchTime;
        viewing.watchNs = 1 + std::llround(std::min(seconds, 4e9) * 1e9);
    }
    return viewing;
}

uint32_t
VideoWorkload::LastSegmentOf(const Viewing& viewing) const
{
    const int64_t start = m_library->StartOf(viewing.title, viewing.firstSegment);
    return m_library->SegmentAt(viewing.title,
                                start + std::min(viewing.watchNs - 1, INT64_MAX - start));
}

uint64_t
VideoWorkload::RequestCount() const
{
    return m_requestCount;
}

std::unique_ptr<RequestStream>
VideoWorkload::Wrap(std::unique_ptr<RequestStream> requests, bool /*isEarlier*/) const
{
    return std::make_unique<Forecast>(*this, std::move(requests));
}

} // namespace ns3::cdn
