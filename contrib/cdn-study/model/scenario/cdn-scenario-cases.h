// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SCENARIO_CASES_H
#define CDN_SCENARIO_CASES_H

#include "ns3/cdn-scenario.h"

namespace ns3::cdn
{

/// The value that a sweep gave a key.
struct Parameter
{
    std::string key;
    std::string label;
};

/// A scenario under one variant, at one point of a sweep.
struct ScenarioCase
{
    std::vector<Parameter> point;
    std::string variant; ///< empty when the file has none
    Scenario scenario;
};

enum class Sweep
{
    IGNORE,
    EXPAND,
};

/// Every variant at every point, the last swept key varying fastest. A variant's keys win over
/// the sweep's, and those over the rest. Throws one InputError that lists every mistake.
std::vector<ScenarioCase> ReadScenarioCases(const std::string& path,
                                            const std::vector<std::string>& overrides,
                                            Sweep sweep);

} // namespace ns3::cdn

#endif // CDN_SCENARIO_CASES_H
