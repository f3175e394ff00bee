// SPDX-License-Identifier: GPL-2.0-only
//
// Subscribers' profiles as lists and tables. Access logs have a target of their own.

#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-profile-reader.h"

#include <cstdlib>

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    using namespace ns3::cdn;
    try
    {
        LineReader lines = LineReader::FromBytes("", std::string(data, data + size));
        ProfileSet set;
        ReadProfile(lines, set);
        if (set.profiles.at(0).interests.size() != set.urls.Count() ||
            set.sizes.size() != set.urls.Count())
        {
            std::abort();
        }
    }
    catch (const InputError&)
    {
        return 0;
    }
    return 0;
}
