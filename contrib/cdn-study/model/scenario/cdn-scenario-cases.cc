// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-scenario-cases.h"

#include "cdn-scenario-reader.h"

#include "ns3/cdn-error.h"

namespace ns3::cdn
{

namespace
{

constexpr std::size_t MOST_POINTS = 100000;

using GridPoint = std::vector<const SweepValue*>;

std::vector<GridPoint>
ExpandGrid(const std::vector<std::vector<SweepValue>>& axes, const std::string& path)
{
    std::vector<GridPoint> points(1);
    for (const auto& axis : axes)
    {
        if (points.size() * axis.size() > MOST_POINTS)
        {
            throw InputError(path, 0, "the sweep has more than 100000 points; split it");
        }
        std::vector<GridPoint> longer;
        for (const GridPoint& point : points)
        {
            for (const SweepValue& value : axis)
            {
                longer.push_back(point);
                longer.back().push_back(&value);
            }
        }
        points = std::move(longer);
    }
    return points;
}

ScenarioCase
MakeCase(const Scenario& base, const GridPoint& point, const Variant& variant)
{
    ScenarioCase made{{}, variant.name, base};
    std::vector<Setting> swept;
    for (const SweepValue* value : point)
    {
        made.point.push_back({value->key, value->label});
        swept.insert(swept.end(), value->settings.begin(), value->settings.end());
    }
    made.scenario.Override(swept);
    made.scenario.Override(variant.settings);
    return made;
}

} // namespace

Scenario
Scenario::Load(const std::string& path, const std::vector<std::string>& overrides)
{
    ScenarioErrors errors;
    Scenario scenario = ReadScenarioLayers(path, overrides, errors).base;
    ScenarioCheck::RunAll(scenario, errors);
    errors.ThrowIfAny();
    return scenario;
}

std::vector<ScenarioCase>
ReadScenarioCases(const std::string& path, const std::vector<std::string>& overrides, Sweep sweep)
{
    ScenarioErrors errors;
    ScenarioLayers layers = ReadScenarioLayers(path, overrides, errors);
    if (sweep == Sweep::IGNORE)
    {
        layers.axes.clear();
    }
    if (layers.variants.empty())
    {
        layers.variants.emplace_back();
    }
    std::vector<ScenarioCase> cases;
    for (const GridPoint& point : ExpandGrid(layers.axes, path))
    {
        for (const Variant& variant : layers.variants)
        {
            cases.push_back(MakeCase(layers.base, point, variant));
            ScenarioCheck::RunAll(cases.back().scenario, errors);
        }
    }
    errors.ThrowIfAny();
    return cases;
}

} // namespace ns3::cdn
