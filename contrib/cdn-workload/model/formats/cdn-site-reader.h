// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SITE_READER_H
#define CDN_SITE_READER_H

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-site-graph.h"

#include <string>
#include <vector>

namespace ns3::cdn
{

/// The values that `format` can take below, "auto" first.
std::vector<std::string> SiteFormatNames();

/// The format that the first lines suggest. Consumes nothing.
std::string RecogniseSiteFormat(LineReader& lines);

/// Reads a site file, or builds the site from the referrers of an access log. Throws InputError if
/// the file is malformed, or holds other counts than it declares.
SiteGraph ReadSite(const std::string& path, const std::string& format = "auto");

/// A log is read more than once, so this goes back to the file of that name for one.
SiteGraph ReadSite(LineReader& lines, const std::string& format = "auto");

} // namespace ns3::cdn

#endif // CDN_SITE_READER_H
