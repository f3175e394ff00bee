// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SCENARIO_READER_H
#define CDN_SCENARIO_READER_H

#include "ns3/cdn-scenario.h"

namespace ns3::cdn
{

/// One value that a sweep gives to a key.
struct SweepValue
{
    std::string key;
    std::string label; ///< short, and unique among the key's values
    std::vector<Setting> settings;
};

struct Variant
{
    std::string name;
    std::vector<Setting> settings;
};

/// All that a scenario file and the command line say, each value checked by itself.
struct ScenarioLayers
{
    Scenario base;
    std::vector<Variant> variants;
    std::vector<std::vector<SweepValue>> axes; ///< the values of each swept key, in file order
};

/// Mistakes go to `errors` and are left out of the layers. A file that cannot be read or is not
/// TOML throws InputError.
ScenarioLayers ReadScenarioLayers(const std::string& path,
                                  const std::vector<std::string>& overrides,
                                  ScenarioErrors& errors);

} // namespace ns3::cdn

#endif // CDN_SCENARIO_READER_H
