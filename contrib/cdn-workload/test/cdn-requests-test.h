// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_REQUESTS_TEST_H
#define CDN_REQUESTS_TEST_H

#include "ns3/cdn-test.h"
#include "ns3/cdn-workload.h"

#include <vector>

namespace ns3::cdn
{

inline bool
operator==(const Request& a, const Request& b)
{
    return a.timeNs == b.timeNs && a.group == b.group && a.object == b.object;
}

/// All of a stream, checked for time order and for staying at its end.
inline std::vector<Request>
Drain(const std::unique_ptr<RequestStream>& stream)
{
    std::vector<Request> requests;
    while (const auto request = stream->Next())
    {
        CDN_CHECK(request->timeNs >= (requests.empty() ? 0 : requests.back().timeNs));
        requests.push_back(*request);
    }
    CDN_CHECK(!stream->Next());
    return requests;
}

} // namespace ns3::cdn

#endif // CDN_REQUESTS_TEST_H
