// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-site-matching.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-url.h"

#include <algorithm>
#include <array>

namespace ns3::cdn
{

namespace
{

/// What a catalogue may call a page, best first.
using PageNames = std::array<std::string, 4>;

PageNames
NamesOfPage(const SiteGraph& site, ObjectId page)
{
    const std::string url = site.Url(page);
    const UrlParts parts = SplitUrl(url);
    return {url, site.Id(page), UrlOnHost(parts.host, parts.path), std::string(parts.path)};
}

std::optional<ObjectId>
FindPage(const PageNames& names, const Catalogue& catalogue)
{
    for (const std::string& name : names)
    {
        if (const auto object = catalogue.Find(name))
        {
            return object;
        }
    }
    return std::nullopt;
}

/// The site's links between the objects that its pages are.
SiteGraph
RelinkSite(const SiteGraph& site,
           const std::vector<std::optional<ObjectId>>& objects,
           PageLabels labels)
{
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
    const auto count = static_cast<uint32_t>(labels.urls.size());
    const auto direction =
        site.IsDirected() ? SiteGraph::Direction::DIRECTED : SiteGraph::Direction::UNDIRECTED;
    return {count, std::move(links), direction, std::move(labels)};
}

/// What the pages that a catalogue knows suggest about the others.
struct TypicalPage
{
    size_t naming; ///< The position in PageNames that most of them go by.
    uint64_t size; ///< Their median, or 0 if there are none.
};

TypicalPage
TypicalPageOf(const SiteGraph& site, const Catalogue& logged, const Catalogue& listed)
{
    std::array<size_t, std::tuple_size_v<PageNames>> uses{};
    std::vector<uint64_t> sizes;
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        const PageNames names = NamesOfPage(site, page);
        const Catalogue& source = FindPage(names, listed) ? listed : logged;
        if (const auto object = FindPage(names, source))
        {
            ++uses[std::find(names.begin(), names.end(), source.Url(*object)) - names.begin()];
            sizes.push_back(source.Size(*object));
        }
    }
    std::sort(sizes.begin(), sizes.end());
    return {static_cast<size_t>(std::max_element(uses.begin(), uses.end()) - uses.begin()),
            sizes.empty() ? 0 : sizes[sizes.size() / 2]};
}

/// Copies an object unless its URL is there already.
ObjectId
AdoptObject(Catalogue& into, const Catalogue& from, ObjectId object)
{
    const std::string& url = from.Url(object);
    const std::optional<ObjectId> known = into.Find(url);
    return known ? *known
                 : into.Add(url, from.Size(object), from.Origin(object), from.Lifetime(object));
}

} // namespace

MatchedSite
MatchSiteToCatalogue(const SiteGraph& site, const Catalogue& catalogue)
{
    std::vector<std::optional<ObjectId>> objects(site.PageCount());
    std::vector<ObjectId> unmatched;
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        objects[page] = FindPage(NamesOfPage(site, page), catalogue);
        if (!objects[page])
        {
            unmatched.push_back(page);
        }
    }
    return {RelinkSite(site, objects, LabelsFromCatalogue(catalogue)), std::move(unmatched)};
}

JoinedSite
JoinSiteToLog(const SiteGraph& site, const Catalogue& logged, const Catalogue& listed)
{
    const TypicalPage typical = TypicalPageOf(site, logged, listed);
    Catalogue joined;
    std::vector<std::optional<ObjectId>> ofPage(site.PageCount());
    std::vector<std::optional<ObjectId>> ofLogged(logged.Count());
    std::vector<std::string> ids;
    std::vector<ObjectId> unlogged;
    uint32_t estimated = 0;
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        const PageNames names = NamesOfPage(site, page);
        const auto inLog = FindPage(names, logged);
        if (const auto inList = FindPage(names, listed))
        {
            ofPage[page] = AdoptObject(joined, listed, *inList);
        }
        else if (inLog)
        {
            ofPage[page] = AdoptObject(joined, logged, *inLog);
        }
        else
        {
            const std::string& name = names[typical.naming];
            const auto twin = joined.Find(name);
            ofPage[page] = twin ? *twin : joined.Add(name, std::max<uint64_t>(typical.size, 1));
            ++estimated;
        }
        if (inLog)
        {
            ofLogged[*inLog] = ofPage[page];
        }
        else
        {
            unlogged.push_back(page);
        }
        ids.resize(joined.Count(), site.Id(page));
    }
    if (site.PageCount() > 0 && unlogged.size() == site.PageCount())
    {
        throw InputError("none of its pages, such as " + Quote(site.Url(0)) +
                         ", is among the objects, such as " + Quote(logged.Url(0)));
    }
    for (ObjectId object = 0; object < listed.Count(); ++object)
    {
        AdoptObject(joined, listed, object);
    }
    PageLabels labels = LabelsFromCatalogue(joined);
    std::move(ids.begin(), ids.end(), labels.ids.begin());

    std::vector<ObjectId> objects;
    for (ObjectId object = 0; object < logged.Count(); ++object)
    {
        const std::optional<ObjectId> page = ofLogged[object];
        objects.push_back(page ? *page : AdoptObject(joined, logged, object));
    }
    return {std::move(joined),
            RelinkSite(site, ofPage, std::move(labels)),
            std::move(objects),
            std::move(unlogged),
            estimated,
            typical.size};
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
