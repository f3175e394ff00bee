// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-site-reader.h"
#include "ns3/cdn-site-writer.h"

#include <cstdlib>
#include <sstream>

using namespace ns3::cdn;

namespace
{

std::optional<SiteGraph>
TryToRead(const std::string& bytes)
{
    try
    {
        LineReader lines = LineReader::FromBytes("/no/such/file", bytes);
        return ReadSite(lines);
    }
    catch (const InputError&)
    {
        return std::nullopt;
    }
}

} // namespace

/// A site that is accepted must have distinct URLs, and must survive being written and read again.
extern "C" int
LLVMFuzzerTestOneInput(const char* data, size_t size)
{
    const auto site = TryToRead({data, size});
    if (!site || site->PageCount() > 1000)
    {
        return 0;
    }
    GenerateCatalogue(*site, {SizeSettings::Model::FIXED});
    std::ostringstream out;
    WriteSite(out, *site, size % 2 == 0 ? "gml" : "pajek");
    const auto again = TryToRead(out.str());
    if (!again || again->Out().offsets != site->Out().offsets ||
        again->Out().pages != site->Out().pages)
    {
        std::abort();
    }
    return 0;
}
