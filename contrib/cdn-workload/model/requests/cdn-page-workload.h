// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PAGE_WORKLOAD_H
#define CDN_PAGE_WORKLOAD_H

#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-workload.h"

namespace ns3::cdn
{

/// For each object of a catalogue, those that are embedded in it.
using EmbeddedObjects = std::vector<std::vector<ObjectId>>;

struct EmbeddingSettings
{
    uint32_t perPage{10};
    uint32_t pool{1000}; ///< How many distinct objects all pages draw theirs from.
    SizeSettings sizes{};
    int64_t stream{streams::CONTENT + 16}; ///< The first of two, whatever `sizes` names.
};

/// Takes the catalogue's objects for pages, and adds a pool of objects named /embedded/0,
/// /embedded/1... Each page draws its own from them without repeats, by Zipf's law with the
/// exponent 1, so that a few are on most pages, as a logo or a style sheet is.
EmbeddedObjects AddEmbeddedObjects(Catalogue& catalogue, const EmbeddingSettings& settings);

/// Makes a page of each request of another workload, and has its embedded objects follow it.
class PageWorkload : public WorkloadWrapper
{
  public:
    /// `embedded` has an entry for every object of the catalogue, or else throws InputError.
    PageWorkload(std::shared_ptr<const Workload> pages, EmbeddedObjects embedded);

    /// The embedded objects included.
    uint64_t RequestCount() const override;
    std::optional<ExpectedDemand> Expected() const override;

  private:
    std::unique_ptr<RequestStream> Wrap(std::unique_ptr<RequestStream> requests,
                                        bool isEarlier) const override;

    EmbeddedObjects m_embedded;
    uint64_t m_requestCount{0};
};

} // namespace ns3::cdn

#endif // CDN_PAGE_WORKLOAD_H
