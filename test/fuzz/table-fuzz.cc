// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-catalogue-file.h"
#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-update-file.h"

using namespace ns3::cdn;

/// Catalogues and lists of updates, and with them the layers that decompress, decode and split.
extern "C" int
LLVMFuzzerTestOneInput(const char* data, size_t size)
{
    static const Catalogue objects = GenerateCatalogue(10);
    try
    {
        LineReader lines = LineReader::FromBytes("table", {data, size});
        if (std::string_view(data, size).find("/object/") == std::string_view::npos)
        {
            ReadCatalogue(lines);
        }
        else
        {
            ReadUpdates(lines, objects, ReplayClock{1000000000, 2});
        }
    }
    catch (const InputError&)
    {
        return 0;
    }
    return 0;
}
