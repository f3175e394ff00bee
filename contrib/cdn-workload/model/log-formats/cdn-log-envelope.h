// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LOG_ENVELOPE_H
#define CDN_LOG_ENVELOPE_H

#include "ns3/cdn-line-reader.h"

namespace ns3::cdn
{

/// What surrounds the records of a log.
struct LogEnvelope
{
    /// JSON records that are not one to a line: in an array, or spread over lines.
    bool isJsonDocument{false};
    /// Each record has a prefix from syslog, Docker, Compose or Kubernetes, or is a JSON string.
    bool isWrapped{false};
    /// How many JSON objects around it to open. A record may have a "message" of its own.
    int jsonLayers{0};
};

bool LooksLikeJsonDocument(const std::vector<std::string>& head);

/// The records among the first lines of a file.
std::vector<std::string> OpenEnvelope(const std::vector<std::string>& head, LogEnvelope envelope);

/// A reader of the bare records, one to a line, which draws on `lines`. A record keeps the number
/// of its line unless several share one.
LineReader OpenEnvelope(LineReader& lines, LogEnvelope envelope);

} // namespace ns3::cdn

#endif // CDN_LOG_ENVELOPE_H
