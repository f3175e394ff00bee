// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-content-parts.h"

#include "ns3/cdn-catalogue-generator.h"

namespace ns3::cdn
{

namespace
{

const ScenarioKeys g_updateKeys{
    Key("updates.model",
        KeyType::TEXT,
        "auto",
        "How the objects' lifetimes are distributed; each object then changes at random, once a "
        "lifetime on average. auto is fixed if updates.lifetime is set, and otherwise takes the "
        "catalogue's lifetimes, if any.")
        .Choices({"auto", "none", "fixed", "uniform", "exponential"})
        .Replaces({"updates.file"}),
    Key("updates.lifetime", KeyType::DURATION, "1h", "The mean of the objects' lifetimes.")
        .Range(1e-6)
        .Replaces({"updates.file"}),
    Key("updates.min_lifetime",
        KeyType::DURATION,
        "1s",
        "The shortest of uniform or exponential lifetimes.")
        .Range(1e-6),
    Key("updates.file", KeyType::FILE, "", "A CSV file of the time and the URL of every change.")
        .Replaces({"updates.*"}),
};

const ScenarioCheck g_updateCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    const std::string model = scenario.GetText("updates.model");
    if (scenario.Has("updates.file") && (model != "auto" || scenario.IsSet("updates.lifetime")))
    {
        errors.Add(scenario, "updates.file", "give a file or a model of lifetimes, not both");
    }
    if ((model == "uniform" || model == "exponential") &&
        scenario.GetNumber("updates.lifetime") < scenario.GetNumber("updates.min_lifetime"))
    {
        errors.Add(scenario, "updates.lifetime", "the mean is below updates.min_lifetime");
    }
});

bool
AnyObjectChanges(const Catalogue& catalogue)
{
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        if (catalogue.Lifetime(object) != NEVER_CHANGES)
        {
            return true;
        }
    }
    return false;
}

LifetimeSettings
LifetimeSettingsOf(const Scenario& scenario)
{
    const std::string model = scenario.GetText("updates.model");
    LifetimeSettings lifetimes;
    if (model == "uniform" || model == "exponential")
    {
        lifetimes.model = model == "uniform" ? LifetimeSettings::Model::UNIFORM
                                             : LifetimeSettings::Model::EXPONENTIAL;
    }
    lifetimes.mean = model == "none" ? NEVER_CHANGES : scenario.GetNumber("updates.lifetime");
    lifetimes.minimum = scenario.GetNumber("updates.min_lifetime");
    return lifetimes;
}

} // namespace

void
AddUpdates(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    Catalogue& catalogue = *draft.catalogue;
    if (scenario.Has("updates.file"))
    {
        LineReader lines(scenario.GetText("updates.file"));
        std::vector<Update> updates = ReadUpdates(lines, catalogue, draft.clock);
        if (!AnyObjectChanges(catalogue))
        {
            EstimateLifetimes(catalogue, updates);
        }
        draft.content.updates = std::make_shared<ListedUpdates>(std::move(updates));
        return;
    }
    if (scenario.GetText("updates.model") != "auto" || scenario.IsSet("updates.lifetime"))
    {
        DrawLifetimes(catalogue, LifetimeSettingsOf(scenario));
    }
    if (AnyObjectChanges(catalogue))
    {
        draft.content.updates = std::make_shared<LifetimeUpdates>(catalogue);
    }
}

} // namespace ns3::cdn
