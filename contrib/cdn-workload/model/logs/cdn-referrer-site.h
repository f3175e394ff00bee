// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_REFERRER_SITE_H
#define CDN_REFERRER_SITE_H

#include "ns3/cdn-access-log.h"
#include "ns3/cdn-site-graph.h"

#include <optional>
#include <string>
#include <vector>

namespace ns3::cdn
{

struct ReferrerSite
{
    SiteGraph site;                 ///< Over the log's catalogue.
    std::vector<std::string> hosts; ///< Those taken for the site's own.
};

/// Links each request's referrer to its object, where the referrer is an object of the log too.
/// A log of paths does not say which hosts are its own, and a search engine's "/" is not ours:
/// without `hosts`, it is the host whose referrers name the most objects, with or without "www.".
/// Gives nothing if there is no link.
std::optional<ReferrerSite> SiteFromReferrers(const AccessLog& log,
                                              std::vector<std::string> hosts = {});

} // namespace ns3::cdn

#endif // CDN_REFERRER_SITE_H
