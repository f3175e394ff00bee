// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-site-matching.h"

#include "ns3/cdn-url.h"

namespace ns3::cdn
{

MatchedSite
MatchSiteToCatalogue(const SiteGraph& site, const Catalogue& catalogue)
{
    std::vector<std::optional<ObjectId>> objects(site.PageCount());
    std::vector<ObjectId> unmatched;
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        const std::string url = site.Url(page);
        for (const std::string& name : {url, site.Id(page), std::string(SplitUrl(url).path)})
        {
            objects[page] = objects[page] ? objects[page] : catalogue.Find(name);
        }
        if (!objects[page])
        {
            unmatched.push_back(page);
        }
    }
    std::vector<PageLink> links;
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        for (const ObjectId other : site.OutLinks(page))
        {
            if (const auto from = objects[page], to = objects[other]; from && to)
            {
                links.push_back({*from, *to});
            }
        }
    }
    const auto direction =
        site.IsDirected() ? SiteGraph::Direction::DIRECTED : SiteGraph::Direction::UNDIRECTED;
    return {{catalogue.Count(), std::move(links), direction, LabelsFromCatalogue(catalogue)},
            std::move(unmatched)};
}

PageLabels
LabelsFromCatalogue(const Catalogue& catalogue)
{
    PageLabels labels;
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        labels.urls.push_back(catalogue.Url(object));
    }
    labels.ids = labels.urls;
    return labels;
}

} // namespace ns3::cdn
