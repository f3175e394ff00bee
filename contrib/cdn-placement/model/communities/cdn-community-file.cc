// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-community-file.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-page-cluster.h"
#include "ns3/cdn-table-reader.h"
#include "ns3/cdn-text.h"

#include <map>
#include <set>
#include <unordered_map>

namespace ns3::cdn
{

Communities
ReadCommunities(const std::string& path, const SiteGraph& site)
{
    std::unordered_map<std::string, ObjectId> pagesByName;
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        pagesByName.emplace(site.Url(page), page);
        pagesByName[site.Id(page)] = page;
    }
    LineReader lines(path);
    TableReader table(lines,
                      {{{"page", "id", "node", "vertex", "url", "name"}},
                       {{"community", "cluster", "module", "membership", "modularity class"}}},
                      TableReader::Header::OPTIONAL);
    std::map<std::string, std::set<ObjectId>> members;
    while (table.Next())
    {
        const auto page = pagesByName.find(std::string(table.Text(0)));
        if (page == pagesByName.end())
        {
            table.Fail(0,
                       "the site has no page " + Quote(table.Text(0)) +
                           "; name pages by id or URL, such as " + Quote(site.Id(0)) + " or " +
                           Quote(site.Url(0)));
        }
        members[std::string(table.Text(1))].insert(page->second);
    }
    if (members.empty())
    {
        throw InputError(path, 0, "there is no row of a page and its community");
    }

    const LinkRows links = UndirectedLinks(site);
    PageCluster cluster(links);
    std::vector<Community> communities;
    for (const auto& [name, pages] : members)
    {
        cluster.Clear();
        for (const ObjectId page : pages)
        {
            cluster.Add(page);
        }
        communities.push_back({{pages.begin(), pages.end()}, cluster.Tally().Cohesion()});
    }
    return ArrangeCommunities(std::move(communities), site.PageCount());
}

} // namespace ns3::cdn
