// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-referrer-site.h"

#include "ns3/cdn-site-matching.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-url.h"

#include <algorithm>
#include <map>
#include <unordered_set>

namespace ns3::cdn
{

namespace
{

struct HostLinks
{
    std::unordered_set<ObjectId> sources;
    std::unordered_set<uint64_t> links; ///< The source in the upper half.
};

/// The links under "" need no host: their referrers are logged just as the objects are.
using LinksByHost = std::map<std::string, HostLinks>;

std::string
ComparableHost(std::string_view host)
{
    const std::string lower = ToLower(host);
    return StartsWith(lower, "www.") ? lower.substr(4) : lower;
}

std::optional<ObjectId>
FindWithOrWithoutQuery(const Catalogue& catalogue, std::string_view url)
{
    const auto object = catalogue.Find(url);
    return object ? object : catalogue.Find(url.substr(0, url.find('?')));
}

void
AddReferral(const LogRecord& record, const AccessLog& log, LinksByHost& byHost)
{
    const Catalogue& catalogue = *log.GetCatalogue();
    const auto to = log.FindObject(record);
    if (!to || record.referrer.empty() || record.referrer == "-")
    {
        return;
    }
    auto from = FindWithOrWithoutQuery(catalogue, record.referrer);
    if (const UrlParts on = SplitUrl(record.referrer); !from && log.Hosts().size() > 1)
    {
        from = FindWithOrWithoutQuery(catalogue, UrlOnHost(on.host, on.path));
    }
    const UrlParts parts = from ? UrlParts{} : SplitUrl(record.referrer);
    from = from ? from : FindWithOrWithoutQuery(catalogue, parts.path);
    if (from && *from != *to)
    {
        HostLinks& host = byHost[ComparableHost(parts.host)];
        host.sources.insert(*from);
        host.links.insert(uint64_t{*from} << 32 | *to);
    }
}

std::vector<std::string>
LikeliestOwnHost(const LinksByHost& byHost)
{
    const auto best = std::max_element(byHost.begin(), byHost.end(), [](auto& a, auto& b) {
        return std::pair(a.second.sources.size(), a.second.links.size()) <
               std::pair(b.second.sources.size(), b.second.links.size());
    });
    if (best == byHost.end() || best->first.empty())
    {
        return {};
    }
    return {best->first};
}

} // namespace

std::optional<ReferrerSite>
SiteFromReferrers(const AccessLog& log, std::vector<std::string> hosts)
{
    if (!log.HasReferrers())
    {
        return std::nullopt;
    }
    const Catalogue& catalogue = *log.GetCatalogue();
    LinksByHost byHost;
    InputFileOpener opener;
    for (const LogFile& file : log.Files())
    {
        LogRereader reader(file, log.Options(), &opener);
        for (LogRecord record; reader.Next(record);)
        {
            AddReferral(record, log, byHost);
        }
    }
    if (hosts.empty())
    {
        const bool isNamed =
            log.Hosts().size() == 1 && byHost.count(ComparableHost(log.Hosts()[0])) > 0;
        hosts = isNamed ? log.Hosts() : LikeliestOwnHost(byHost);
    }
    std::vector<PageLink> links;
    const auto addLinksOf = [&](std::string_view host) {
        for (const uint64_t link : byHost[ComparableHost(host)].links)
        {
            links.push_back({static_cast<ObjectId>(link >> 32), static_cast<ObjectId>(link)});
        }
    };
    addLinksOf("");
    std::for_each(hosts.begin(), hosts.end(), addLinksOf);
    if (links.empty())
    {
        return std::nullopt;
    }
    return ReferrerSite{{catalogue.Count(),
                         std::move(links),
                         SiteGraph::Direction::DIRECTED,
                         LabelsFromCatalogue(catalogue)},
                        std::move(hosts)};
}

} // namespace ns3::cdn
