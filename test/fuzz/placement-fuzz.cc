// SPDX-License-Identifier: GPL-2.0-only

// Placement files. What is accepted must fit the problem, and survive being written and read again.

#include "ns3/cdn-placement-file.h"

#include <cstdlib>
#include <sstream>

using namespace ns3::cdn;

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    auto catalogue = std::make_shared<Catalogue>();
    for (const char* url : {"/a", "/b,c", "7"})
    {
        catalogue->Add(url, 2);
    }
    PlacementProblem problem;
    problem.catalogue = catalogue;
    problem.stores = {{"surrogate:0", 4}, {"surrogate:1", 6}};
    Placement placement;
    try
    {
        LineReader lines = LineReader::FromBytes("fuzz", std::string(data, data + size));
        placement = ReadPlacement(lines, problem);
    }
    catch (const InputError&)
    {
        return 0;
    }
    CheckPlacement(problem, placement);
    std::ostringstream text;
    WritePlacement(text, problem, placement);
    LineReader again = LineReader::FromBytes("again", text.str());
    if (ReadPlacement(again, problem).objects != placement.objects)
    {
        std::abort();
    }
    return 0;
}
