// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LOG_WRITER_H
#define CDN_LOG_WRITER_H

#include "ns3/cdn-workload.h"

#include <iosfwd>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// The formats that WriteLog knows.
std::vector<std::string> WritableLogFormats();

/// Writes requests as AccessLog reads them, and gives their number. Group 3 becomes the client
/// "group-3", except in "trace", which has no clients. "clf" keeps only whole seconds, from the
/// start of the year 2000. Only "jsonl" keeps ranges, conditions and the uncacheable mark.
uint64_t WriteLog(std::ostream& out,
                  RequestStream& requests,
                  const Catalogue& catalogue,
                  const std::string& format);

} // namespace ns3::cdn

#endif // CDN_LOG_WRITER_H
