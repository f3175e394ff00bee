// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CONTENT_PARTS_H
#define CDN_CONTENT_PARTS_H

#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-content-input.h"
#include "ns3/cdn-graph.h"
#include "ns3/cdn-rmat.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-update-file.h"

#include <optional>

// The steps of BuildContent, one file for each group of keys.

namespace ns3::cdn
{

/// The content while its catalogue can still change.
struct ContentDraft
{
    const Scenario& scenario;
    uint32_t groupCount;
    uint32_t originCount;
    Content content{};
    std::shared_ptr<Catalogue> catalogue{};
    std::optional<ReplayClock> clock{}; ///< If the workload is a log.
    std::vector<Router> clientPlaces{}; ///< By group, if the network is on the globe.

    /// Tells the user about those of the keys that were set, since they will do nothing.
    void NoteUnused(const std::vector<std::string>& keys, const std::string& reason);
};

/// These keys, followed by those that only a generated site and its sizes use. That leaves out
/// site.sizes, which embedded objects use too.
std::vector<std::string> WithSiteGeneratorKeys(std::vector<std::string> keys);

/// The generated site that the [site] keys describe.
RmatSettings RmatSettingsOf(const Scenario& scenario);
SizeSettings SizeSettingsOf(const Scenario& scenario);

/// The catalogue and the site graph, from [site].
void AddSite(ContentDraft& draft);
/// The site graph from site.file, over a catalogue that is already there. Gives the URLs of the
/// pages that the catalogue lacks.
std::vector<std::string> AddSiteOverCatalogue(ContentDraft& draft);
/// Joins site.file, and site.catalogue if set, to a log's catalogue and workload.
void AddSiteBesideLog(ContentDraft& draft);
void NoteUnusedSiteModel(ContentDraft& draft, const std::string& reason);

void AddSyntheticWorkload(ContentDraft& draft);
void NoteUnusedDemandModel(ContentDraft& draft, const std::string& reason);

/// Gives a modelled workload its embedded objects, ranges and conditional requests.
void AddRequestShapes(ContentDraft& draft);
void NoteUnusedRequestShapes(ContentDraft& draft, const std::string& reason);

/// The catalogue, the site graph and the workload, from workload.file.
void AddLog(ContentDraft& draft);
void NoteUnusedLogKeys(ContentDraft& draft, const std::string& reason);

void AddUpdates(ContentDraft& draft);

/// Runs `work`, and blames the key for an InputError that names no file.
template <typename Work>
auto
BlamingKey(const Scenario& scenario, const std::string& key, const Work& work)
{
    try
    {
        return work();
    }
    catch (const InputError& error)
    {
        if (error.GetFile().empty())
        {
            scenario.Fail(key, error.GetCause());
        }
        throw;
    }
}

} // namespace ns3::cdn

#endif // CDN_CONTENT_PARTS_H
