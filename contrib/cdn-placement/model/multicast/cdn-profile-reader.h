// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PROFILE_READER_H
#define CDN_PROFILE_READER_H

#include "ns3/cdn-log-parser.h"
#include "ns3/cdn-multicast-problem.h"
#include "ns3/cdn-name-index.h"

#include <cstdint>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// Subscribers' profiles over one numbering of their URLs.
struct ProfileSet
{
    NameIndex urls;
    std::vector<uint64_t> sizes; ///< By object: the largest that a file gave, or else 0.
    std::vector<SubscriberProfile> profiles;
    std::vector<std::string> warnings;
};

/// Adds one subscriber, named after the file, with its URLs weighted by their requests. The file is
/// recognised by its content as one of:
/// - an access log, which is opened again by its name (always, if `logOptions` name a format);
/// - a table with the column `url`, and `requests` or `size` or both;
/// - one URL a line, each line counting as a request.
/// Throws InputError if it is none of these, has no URL, or is a log in a pipe.
void ReadProfile(LineReader& lines, ProfileSet& set, const LogOptions& logOptions = {});

} // namespace ns3::cdn

#endif // CDN_PROFILE_READER_H
