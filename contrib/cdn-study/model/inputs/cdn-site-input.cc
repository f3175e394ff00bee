// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-content-parts.h"

#include "ns3/cdn-catalogue-file.h"
#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-site-matching.h"
#include "ns3/cdn-site-reader.h"
#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

const ScenarioKeys g_siteKeys{
    Key("site.file", KeyType::FILE, "", "A site graph; without one the site is generated.")
        .Replaces({"site.model", "site.pages", "site.links", "site.communities", "site.noise"}),
    Key("site.format", KeyType::TEXT, "auto", "The format of site.file.")
        .Choices(SiteFormatNames()),
    Key("site.catalogue",
        KeyType::FILE,
        "",
        "A CSV file of objects and sizes, perhaps with popularity, lifetime and origin. With "
        "site.file, it must list every page.")
        .Replaces(WithSiteGeneratorKeys({})),
    Key("site.model",
        KeyType::TEXT,
        "rmat",
        "What to generate: R-MAT communities of pages, or a catalogue of objects without links.")
        .Choices({"rmat", "catalogue"})
        .Replaces({"site.file", "site.format", "site.catalogue"}),
    Key("site.pages", KeyType::INTEGER, "3000", "The number of pages or objects to generate.")
        .Range(1, 1e8),
    Key("site.links",
        KeyType::INTEGER,
        "",
        "The links inside the communities, before noise is added; by default 10 a page."),
    Key("site.communities",
        KeyType::INTEGER,
        "",
        "The number of planted communities, equal in size; by default one for 150 pages.")
        .Range(1, 1e8),
    Key("site.noise",
        KeyType::FRACTION,
        "10%",
        "Further links between the communities, as a share of site.links.")
        .Range(0, 10),
    Key("site.sizes", KeyType::TEXT, "heavy-tailed", "How the sizes of objects are distributed.")
        .Choices({"heavy-tailed", "fixed", "uniform"}),
    Key("site.size", KeyType::SIZE, "20kB", "The mean size of an object.").Range(1, 1e12),
    Key("site.min_size", KeyType::SIZE, "1", "The smallest size.").Range(1, 1e12),
    Key("site.max_size",
        KeyType::SIZE,
        "",
        "The largest size: by default 100 times the mean if heavy-tailed. Uniform sizes run up to "
        "it, or without it up to what gives the mean.")
        .Range(1, 1e15),
};

SizeSettings
SizeSettingsOf(const Scenario& scenario)
{
    const auto bytes = [&](const char* key) {
        return static_cast<uint64_t>(scenario.GetNumber(key));
    };
    SizeSettings sizes;
    if (const std::string model = scenario.GetText("site.sizes"); model != "heavy-tailed")
    {
        sizes.model = model == "fixed" ? SizeSettings::Model::FIXED : SizeSettings::Model::UNIFORM;
    }
    sizes.mean = bytes("site.size");
    sizes.minimum = bytes("site.min_size");
    if (scenario.Has("site.max_size"))
    {
        sizes.maximum = bytes("site.max_size");
    }
    return sizes;
}

void
CheckSiteKeys(const Scenario& scenario, ScenarioErrors& errors)
{
    const bool fromFile = scenario.Has("site.file") || scenario.Has("site.catalogue");
    if (fromFile && scenario.IsSet("site.model"))
    {
        errors.Add(scenario, "site.model", "give a file or a model, not both");
    }
    if (!fromFile && !scenario.Has("workload.file") && scenario.GetText("site.model") == "rmat")
    {
        BlamingKey(scenario, scenario.IsSet("site.links") ? "site.links" : "site.communities", [&] {
            CheckRmatSettings(RmatSettingsOf(scenario));
        });
    }
}

const ScenarioCheck g_siteCheck(CheckSiteKeys);

const ScenarioCheck g_sizeCheck([](const Scenario& scenario, ScenarioErrors&) {
    BlamingKey(scenario, "site.size", [&] { CheckSizeSettings(SizeSettingsOf(scenario)); });
});

SiteGraph
ReadSiteFile(const Scenario& scenario)
{
    return ReadSite(scenario.GetText("site.file"), scenario.GetText("site.format"));
}

void
AddListedCatalogue(ContentDraft& draft)
{
    const std::string path = draft.scenario.GetText("site.catalogue");
    draft.catalogue = std::make_shared<Catalogue>(ReadCatalogue(path, draft.originCount));
    NoteUnusedSiteModel(draft, "with site.catalogue");
    if (!draft.scenario.Has("site.file"))
    {
        return;
    }
    if (const auto missing = AddSiteOverCatalogue(draft); !missing.empty())
    {
        throw InputError(path,
                         0,
                         "the catalogue lacks " + std::to_string(missing.size()) +
                             " of the site's pages, such as " + Quote(missing[0]));
    }
}

} // namespace

std::vector<std::string>
WithSiteGeneratorKeys(std::vector<std::string> keys)
{
    keys.insert(keys.end(),
                {"site.model",
                 "site.pages",
                 "site.links",
                 "site.communities",
                 "site.noise",
                 "site.sizes",
                 "site.size",
                 "site.min_size",
                 "site.max_size"});
    return keys;
}

RmatSettings
RmatSettingsOf(const Scenario& scenario)
{
    const uint64_t pages = scenario.GetInteger("site.pages");
    const uint64_t communities = scenario.Has("site.communities")
                                     ? scenario.GetInteger("site.communities")
                                     : std::max<uint64_t>(1, pages / 150);
    // Small communities have no room for 10 links a page.
    const uint64_t linksPerPage = std::clamp<uint64_t>(pages / communities, 1, 11) - 1;
    const uint64_t usualLinks =
        std::max(pages * linksPerPage, pages - std::min(pages, communities));
    return {static_cast<uint32_t>(pages),
            scenario.Has("site.links") ? scenario.GetInteger("site.links") : usualLinks,
            static_cast<uint32_t>(communities),
            scenario.GetNumber("site.noise")};
}

void
AddSite(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    if (scenario.Has("site.catalogue"))
    {
        AddListedCatalogue(draft);
        return;
    }
    auto& site = draft.content.site;
    if (scenario.Has("site.file"))
    {
        site = std::make_shared<SiteGraph>(ReadSiteFile(scenario));
        draft.NoteUnused({"site.pages", "site.links", "site.communities", "site.noise"},
                         "with site.file");
    }
    else if (scenario.GetText("site.model") == "rmat")
    {
        site = std::make_shared<SiteGraph>(GenerateRmatSite(RmatSettingsOf(scenario)));
    }
    else
    {
        draft.NoteUnused({"site.links", "site.communities", "site.noise"}, "on a plain catalogue");
    }
    const SizeSettings sizes = SizeSettingsOf(scenario);
    if (sizes.model == SizeSettings::Model::UNIFORM && sizes.maximum)
    {
        draft.NoteUnused({"site.size"}, "on uniform sizes with site.max_size");
    }
    const auto objects = static_cast<uint32_t>(scenario.GetInteger("site.pages"));
    draft.catalogue = std::make_shared<Catalogue>(site ? GenerateCatalogue(*site, sizes)
                                                       : GenerateCatalogue(objects, sizes));
    SpreadOverOrigins(*draft.catalogue, draft.originCount);
}

std::vector<std::string>
AddSiteOverCatalogue(ContentDraft& draft)
{
    const SiteGraph site = ReadSiteFile(draft.scenario);
    MatchedSite matched = MatchSiteToCatalogue(site, *draft.catalogue);
    draft.content.site = std::make_shared<SiteGraph>(std::move(matched.site));
    if (matched.unmatched.size() == site.PageCount())
    {
        draft.scenario.Fail("site.file",
                            "none of its pages, such as " + Quote(site.Url(0)) +
                                ", is among the objects, such as " +
                                Quote(draft.catalogue->Url(0)));
    }
    std::vector<std::string> missing;
    missing.reserve(matched.unmatched.size());
    for (const ObjectId page : matched.unmatched)
    {
        missing.push_back(site.Url(page));
    }
    return missing;
}

void
NoteUnusedSiteModel(ContentDraft& draft, const std::string& reason)
{
    draft.NoteUnused(WithSiteGeneratorKeys({}), reason);
}

} // namespace ns3::cdn
