// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-content-parts.h"
#include "cdn-shared-keys.h"

#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-line-reader.h"

namespace ns3::cdn
{

namespace
{

const auto UPDATES_MODEL =
    TextKey(
        "updates.model",
        "auto",
        "How the objects' lifetimes are distributed; each object then changes at random, once a "
        "lifetime on average. auto is fixed if updates.lifetime is set, and otherwise takes the "
        "catalogue's lifetimes, if any.")
        .Choices({"auto", "none", "fixed", "uniform", "exponential"})
        .Replaces({"updates.file"});
const auto UPDATES_LIFETIME =
    DurationKey("updates.lifetime", "1h", "The mean of the objects' lifetimes.")
        .Range(1e-6)
        .Replaces({"updates.file"});
const auto UPDATES_MIN_LIFETIME =
    DurationKey("updates.min_lifetime", "1s", "The shortest of uniform or exponential lifetimes.")
        .Range(1e-6);
const auto UPDATES_FILE =
    FileKey("updates.file", "A CSV file of the time and the URL of every change.")
        .Replaces({"updates.*"});

const ScenarioCheck g_updateCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    const Choice model = scenario[UPDATES_MODEL];
    if (scenario.Has(UPDATES_FILE) && (model != "auto" || scenario.IsSet(UPDATES_LIFETIME)))
    {
        errors.Add(scenario, UPDATES_FILE, "give a file or a model of lifetimes, not both");
    }
    if ((model == "uniform" || model == "exponential") &&
        scenario[UPDATES_LIFETIME] < scenario[UPDATES_MIN_LIFETIME])
    {
        errors.Add(scenario, UPDATES_LIFETIME, "the mean is below updates.min_lifetime");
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
    const Choice model = scenario[UPDATES_MODEL];
    LifetimeSettings lifetimes;
    if (model == "uniform" || model == "exponential")
    {
        lifetimes.model = model == "uniform" ? LifetimeSettings::Model::UNIFORM
                                             : LifetimeSettings::Model::EXPONENTIAL;
    }
    lifetimes.mean = model == "none" ? NEVER_CHANGES : scenario[UPDATES_LIFETIME];
    lifetimes.minimum = scenario[UPDATES_MIN_LIFETIME];
    return lifetimes;
}

} // namespace

void
AddUpdates(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    Catalogue& catalogue = *draft.catalogue;
    if (scenario.Has(UPDATES_FILE))
    {
        LineReader lines(scenario[UPDATES_FILE]);
        std::vector<Update> updates = ReadUpdates(lines, catalogue, draft.clock);
        PassOnNotes(UPDATES_FILE, lines.Notes(), draft.content.notes);
        if (!AnyObjectChanges(catalogue))
        {
            EstimateLifetimes(catalogue, updates);
        }
        draft.content.updates = std::make_shared<ListedUpdates>(std::move(updates));
        return;
    }
    if (scenario[UPDATES_MODEL] != "auto" || scenario.IsSet(UPDATES_LIFETIME))
    {
        DrawLifetimes(catalogue, LifetimeSettingsOf(scenario));
    }
    if (AnyObjectChanges(catalogue))
    {
        draft.content.updates = std::make_shared<LifetimeUpdates>(catalogue);
    }
}

} // namespace ns3::cdn
