// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-log-requests.h"
#include "ns3/cdn-output-file.h"
#include "ns3/cdn-referrer-site.h"

#include <cstdlib>
#include <fstream>

using namespace ns3::cdn;

/// A log that is accepted must replay as many requests as it counted, in time order and within
/// their objects.
extern "C" int
LLVMFuzzerTestOneInput(const char* data, size_t size)
{
    static const TemporaryDirectory folder;
    const std::string path = folder.GetPath() + "/log";
    std::ofstream(path, std::ios::binary).write(data, static_cast<std::streamsize>(size));
    std::optional<AccessLog> log;
    try
    {
        LogOptions options;
        options.ignoreQuery = size % 4 == 0;
        log.emplace(std::vector{path}, options);
    }
    catch (const InputError&)
    {
        return 0;
    }
    const auto requests = OpenLogRequests(*log, 7, static_cast<ClientGrouping>(size % 3));
    uint64_t count = 0;
    for (int64_t lastNs = 0; const auto request = requests->Next(); ++count)
    {
        if (request->timeNs < lastNs ||
            request->offset + request->length > log->GetCatalogue()->Size(request->object))
        {
            std::abort();
        }
        lastNs = request->timeNs;
    }
    if (count != log->RequestCount())
    {
        std::abort();
    }
    SiteFromReferrers(*log);
    return 0;
}
