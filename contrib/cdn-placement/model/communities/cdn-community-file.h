// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COMMUNITY_FILE_H
#define CDN_COMMUNITY_FILE_H

#include "ns3/cdn-communities.h"

#include <string>

namespace ns3::cdn
{

/// Reads communities that another program found: a table with a row for each page and community
/// that it is in. A page goes by its URL or its id, and a community by any name. Throws InputError
/// for a page that the site lacks, or a file without rows.
Communities ReadCommunities(const std::string& path, const SiteGraph& site);

} // namespace ns3::cdn

#endif // CDN_COMMUNITY_FILE_H
