// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LOAD_SAMPLER_H
#define CDN_LOAD_SAMPLER_H

#include "ns3/cdn-helper.h"
#include "ns3/cdn-network-types.h"

#include <map>
#include <utility>
#include <vector>

namespace ns3::cdn
{

class Recorder;
class ScenarioNetwork;
struct LinkRow;

/// Looks at servers and links from time to time, for what totals over a whole run hide. It goes by
/// the requests that end, so it looks most often when there is most to see.
class LoadSampler
{
  public:
    LoadSampler(const CdnHelper& cdn,
                ScenarioNetwork& network,
                WorkloadPlayer& player,
                Recorder& recorder);

    /// For a part of a run, which counts only between these calls.
    void StartCounting();
    void StopCounting();
    /// After the run: records the links' totals, and warns if one was saturated, throughout or
    /// between two looks.
    void RecordLinks(bool isPart) const;

  private:
    struct Peak
    {
        double utilisation = 0;
        uint32_t link = 0;
        Time from;
        Time to;
    };

    void SampleServers() const;
    void SampleLinks();
    void WarnOfSaturation(const std::vector<LinkRow>& links) const;

    ScenarioNetwork& m_network;
    Recorder& m_recorder;
    std::vector<Ptr<Server>> m_limitedServers;
    uint32_t m_requestsSinceLook = 0;
    Time m_lastLook;
    std::vector<std::pair<uint64_t, uint64_t>> m_bytesAtLastLook; ///< by link, each way
    Time m_start;
    std::map<LinkId, LinkTotals> m_atStart;
    std::optional<std::vector<LinkTotals>> m_atEnd;
    Peak m_peak;
};

} // namespace ns3::cdn

#endif // CDN_LOAD_SAMPLER_H
