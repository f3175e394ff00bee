// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-page-workload.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <numeric>

namespace ns3::cdn
{

namespace
{

class PageStream : public RequestStream
{
  public:
    PageStream(std::unique_ptr<RequestStream> pages, const EmbeddedObjects& embedded)
        : m_pages(std::move(pages)),
          m_embedded(embedded)
    {
    }

    std::optional<Request> Next() override
    {
        if (m_page && m_given < m_embedded[m_page->object].size())
        {
            Request request{m_page->timeNs, m_page->group, m_embedded[m_page->object][m_given++]};
            request.part = Request::Part::EMBEDDED;
            request.user = m_page->user;
            return request;
        }
        m_given = 0;
        if ((m_page = m_pages->Next()))
        {
            if (m_page->object >= m_embedded.size())
            {
                throw InputError("the lists of embedded objects end before the page " +
                                 std::to_string(m_page->object));
            }
            m_page->part = Request::Part::PAGE;
        }
        return m_page;
    }

  private:
    std::unique_ptr<RequestStream> m_pages;
    const EmbeddedObjects& m_embedded;
    std::optional<Request> m_page;
    std::size_t m_given{0};
};

} // namespace

EmbeddedObjects
AddEmbeddedObjects(Catalogue& catalogue, const EmbeddingSettings& settings)
{
    if (settings.perPage > settings.pool || settings.pool == 0)
    {
        throw InputError("a pool of " + std::to_string(settings.pool) +
                         " objects cannot give a page " + std::to_string(settings.perPage));
    }
    const uint32_t pages = catalogue.Count();
    const uint32_t origins = catalogue.OriginCount();
    std::vector<double> popularity = catalogue.Popularity();
    SizeSettings sizes = settings.sizes;
    sizes.stream = settings.stream;
    const Catalogue pool = GenerateCatalogue(settings.pool, sizes);
    for (ObjectId object = 0; object < pool.Count(); ++object)
    {
        catalogue.Add("/embedded/" + std::to_string(object),
                      pool.Size(object),
                      object % std::max(origins, 1U));
    }
    if (!popularity.empty())
    {
        popularity.resize(catalogue.Count());
        catalogue.SetPopularity(std::move(popularity));
    }

    Random random(settings.stream + 1);
    const AliasTable ranks(ZipfProbabilities(settings.pool, 1));
    EmbeddedObjects embedded(catalogue.Count());
    std::vector<ObjectId> lastPageOf(settings.pool, pages);
    for (ObjectId page = 0; page < pages; ++page)
    {
        while (embedded[page].size() < settings.perPage)
        {
            if (const uint32_t rank = ranks.Draw(random); lastPageOf[rank] != page)
            {
                lastPageOf[rank] = page;
                embedded[page].push_back(pages + rank);
            }
        }
    }
    return embedded;
}

PageWorkload::PageWorkload(std::shared_ptr<const Workload> pages, EmbeddedObjects embedded)
    : WorkloadWrapper(std::move(pages)),
      m_embedded(std::move(embedded))
{
    for (PageStream stream(m_base->Open(), m_embedded); stream.Next();)
    {
        ++m_requestCount;
    }
}

uint64_t
PageWorkload::RequestCount() const
{
    return m_requestCount;
}

std::unique_ptr<RequestStream>
PageWorkload::Wrap(std::unique_ptr<RequestStream> requests, bool /*isEarlier*/) const
{
    return std::make_unique<PageStream>(std::move(requests), m_embedded);
}

std::optional<ExpectedDemand>
PageWorkload::Expected() const
{
    std::optional<ExpectedDemand> demand = m_base->Expected();
    if (!demand)
    {
        return demand;
    }
    std::vector<double> requestsPerPage;
    for (std::vector<double>& profile : demand->profiles)
    {
        profile.resize(m_embedded.size());
        const std::vector<double> asPages = profile;
        for (ObjectId page = 0; page < asPages.size(); ++page)
        {
            for (const ObjectId object : m_embedded[page])
            {
                profile.at(object) += asPages[page];
            }
        }
        requestsPerPage.push_back(std::accumulate(profile.begin(), profile.end(), 0.0));
        for (double& share : profile)
        {
            share /= requestsPerPage.back();
        }
    }
    for (std::size_t group = 0; group < demand->groupRates.size(); ++group)
    {
        demand->groupRates[group] *= requestsPerPage[demand->groupProfiles[group]];
    }
    return demand;
}

} // namespace ns3::cdn
