// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-content-parts.h"
#include "cdn-machine-limits.h"
#include "cdn-shared-keys.h"

#include "ns3/cdn-catalogue-file.h"
#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-site-matching.h"
#include "ns3/cdn-site-reader.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>

namespace ns3::cdn
{

const TypedKey<std::string> SITE_FILE =
    FileKey("site.file", "A site graph; without one the site is generated.")
        .Replaces({"site.model", "site.pages", "site.links", "site.communities", "site.noise"});
const TypedKey<std::string> SITE_CATALOGUE =
    FileKey("site.catalogue",
            "A CSV file of objects and sizes, perhaps with popularity, lifetime and origin. With "
            "site.file, it must list every page, unless a log gives the requests.")
        .Replaces(WithSiteGeneratorKeys({}));
const TypedKey<Choice> SITE_MODEL =
    TextKey(
        "site.model",
        "rmat",
        "What to generate: R-MAT communities of pages, or a catalogue of objects without links.")
        .Choices({"rmat", "catalogue"})
        .Replaces({"site.file", "site.format", "site.catalogue"});

namespace
{

const auto SITE_FORMAT =
    TextKey("site.format", "auto", "The format of site.file.").Choices(SiteFormatNames());
const auto SITE_PAGES =
    CountKey("site.pages", "3000", "The number of pages or objects to generate.").Range(1, 1e8);
const auto SITE_LINKS =
    CountKey("site.links",
             "The links inside the communities, before noise is added; by default 10 a page.");
const auto SITE_COMMUNITIES =
    CountKey("site.communities",
             "The number of planted communities, equal in size; by default one for 150 pages.")
        .Range(1, 1e8);
const auto SITE_NOISE =
    FractionKey("site.noise",
                "10%",
                "Further links between the communities, as a share of site.links.")
        .Range(0, 10);
const auto SITE_SIZES =
    TextKey("site.sizes", "heavy-tailed", "How the sizes of objects are distributed.")
        .Choices<SizeSettings::Model>({{"heavy-tailed", SizeSettings::Model::HEAVY_TAILED},
                                       {"fixed", SizeSettings::Model::FIXED},
                                       {"uniform", SizeSettings::Model::UNIFORM}});
const auto SITE_SIZE = SizeKey("site.size", "20kB", "The mean size of an object.").Range(1, 1e12);
const auto SITE_MIN_SIZE = SizeKey("site.min_size", "1", "The smallest size.").Range(1, 1e12);
const auto SITE_MAX_SIZE =
    SizeKey(
        "site.max_size",
        "The largest size: by default 100 times the mean if heavy-tailed. Uniform sizes run up to "
        "it, or without it up to what gives the mean.")
        .Range(1, 1e15);

const ScenarioCheck g_siteCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    const bool fromFile = scenario.Has(SITE_FILE) || scenario.Has(SITE_CATALOGUE);
    if (fromFile && scenario.IsSet(SITE_MODEL))
    {
        errors.Add(scenario, SITE_MODEL, "give a file or a model, not both");
    }
    if (!fromFile && !scenario.Has(WORKLOAD_FILE) && scenario[SITE_MODEL] == "rmat")
    {
        BlamingKey(scenario, scenario.IsSet(SITE_LINKS) ? SITE_LINKS : SITE_COMMUNITIES, [&] {
            CheckRmatSettings(RmatSettingsOf(scenario));
        });
    }
});

const ScenarioCheck g_sizeCheck([](const Scenario& scenario, ScenarioErrors&) {
    BlamingKey(scenario, SITE_SIZE, [&] { CheckSizeSettings(SizeSettingsOf(scenario)); });
});

SiteGraph
ReadSiteFile(ContentDraft& draft)
{
    LineReader lines(draft.scenario[SITE_FILE]);
    SiteGraph site = ReadSite(lines, draft.scenario[SITE_FORMAT]);
    PassOnNotes(SITE_FILE, lines.Notes(), draft.content.notes);
    return site;
}

Catalogue
ReadCatalogueFile(ContentDraft& draft)
{
    LineReader lines(draft.scenario[SITE_CATALOGUE]);
    Catalogue catalogue = ReadCatalogue(lines, draft.originCount);
    PassOnNotes(SITE_CATALOGUE, lines.Notes(), draft.content.notes);
    return catalogue;
}

void
AddListedCatalogue(ContentDraft& draft)
{
    const std::string path = draft.scenario[SITE_CATALOGUE];
    draft.catalogue = std::make_shared<Catalogue>(ReadCatalogueFile(draft));
    draft.NoteUnused(WithSiteGeneratorKeys({}), "with site.catalogue");
    if (draft.scenario[SITE_EMBEDDED] == 0)
    {
        draft.NoteUnused({SITE_SIZES}, "with site.catalogue");
    }
    if (!draft.scenario.Has(SITE_FILE))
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

void
RequireSiteMemory(const Scenario& scenario, uint64_t links)
{
    constexpr double BYTES_PER_OBJECT = 200; // with its name, and its demand
    constexpr double BYTES_PER_LINK = 8;
    const uint64_t objects = scenario[SITE_PAGES];
    RequireMemory(scenario,
                  SITE_PAGES,
                  BYTES_PER_OBJECT * static_cast<double>(objects) +
                      BYTES_PER_LINK * static_cast<double>(links),
                  std::to_string(objects) + " objects" +
                      (links > 0 ? " and " + std::to_string(links) + " links" : ""));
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
                 "site.size",
                 "site.min_size",
                 "site.max_size"});
    return keys;
}

SizeSettings
SizeSettingsOf(const Scenario& scenario)
{
    SizeSettings sizes;
    sizes.model = scenario[SITE_SIZES];
    sizes.mean = scenario[SITE_SIZE];
    sizes.minimum = scenario[SITE_MIN_SIZE];
    sizes.maximum = scenario[SITE_MAX_SIZE];
    return sizes;
}

RmatSettings
RmatSettingsOf(const Scenario& scenario)
{
    const uint64_t pages = scenario[SITE_PAGES];
    const uint64_t communities =
        scenario[SITE_COMMUNITIES].value_or(std::max<uint64_t>(1, pages / 150));
    // Small communities have no room for 10 links a page.
    const uint64_t linksPerPage = std::clamp<uint64_t>(pages / communities, 1, 11) - 1;
    const uint64_t usualLinks =
        std::max(pages * linksPerPage, pages - std::min(pages, communities));
    return {static_cast<uint32_t>(pages),
            scenario[SITE_LINKS].value_or(usualLinks),
            static_cast<uint32_t>(communities),
            scenario[SITE_NOISE]};
}

void
AddSite(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    if (scenario.Has(SITE_CATALOGUE))
    {
        AddListedCatalogue(draft);
        return;
    }
    auto& site = draft.content.site;
    if (scenario.Has(SITE_FILE))
    {
        site = std::make_shared<SiteGraph>(ReadSiteFile(draft));
        draft.NoteUnused(KeysBetween(SITE_PAGES, SITE_NOISE), "with site.file");
    }
    else if (scenario[SITE_MODEL] == "rmat")
    {
        const RmatSettings settings = RmatSettingsOf(scenario);
        RequireSiteMemory(scenario, settings.links);
        site = std::make_shared<SiteGraph>(GenerateRmatSite(settings));
    }
    else
    {
        RequireSiteMemory(scenario, 0);
        draft.NoteUnused(KeysBetween(SITE_LINKS, SITE_NOISE), "on a plain catalogue");
    }
    const SizeSettings sizes = SizeSettingsOf(scenario);
    if (sizes.model == SizeSettings::Model::UNIFORM && sizes.maximum)
    {
        draft.NoteUnused({SITE_SIZE}, "on uniform sizes with site.max_size");
    }
    const auto objects = static_cast<uint32_t>(scenario[SITE_PAGES]);
    draft.catalogue = std::make_shared<Catalogue>(site ? GenerateCatalogue(*site, sizes)
                                                       : GenerateCatalogue(objects, sizes));
    SpreadOverOrigins(*draft.catalogue, draft.originCount);
}

std::vector<std::string>
AddSiteOverCatalogue(ContentDraft& draft)
{
    const SiteGraph site = ReadSiteFile(draft);
    MatchedSite matched = MatchSiteToCatalogue(site, *draft.catalogue);
    draft.content.site = std::make_shared<SiteGraph>(std::move(matched.site));
    if (matched.unmatched.size() == site.PageCount())
    {
        draft.scenario.Fail(SITE_FILE,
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
AddSiteBesideLog(ContentDraft& draft)
{
    const Scenario& scenario = draft.scenario;
    const SiteGraph site = ReadSiteFile(draft);
    const Catalogue listed = scenario.Has(SITE_CATALOGUE) ? ReadCatalogueFile(draft) : Catalogue();
    JoinedSite joined = BlamingKey(scenario, SITE_FILE, [&] {
        return JoinSiteToLog(site, *draft.catalogue, listed);
    });
    if (listed.Count() == 0 && MatchSiteToCatalogue(site, *draft.catalogue).site.LinkCount() == 0)
    {
        scenario.Fail(SITE_FILE,
                      "none of its links joins two objects of the log; is it the same site?");
    }
    SpreadOverOrigins(joined.catalogue, draft.originCount);
    for (ObjectId object = 0; object < listed.Count(); ++object)
    {
        joined.catalogue.SetOrigin(joined.catalogue.Find(listed.Url(object)).value_or(0),
                                   listed.Origin(object));
    }

    std::vector<std::string>& notes = draft.content.notes;
    if (!joined.unlogged.empty())
    {
        notes.push_back(std::to_string(joined.unlogged.size()) + " of the site's pages, such as " +
                        Quote(site.Url(joined.unlogged[0])) + ", are not in the log and are kept");
    }
    if (joined.estimatedCount > 0)
    {
        notes.push_back(std::to_string(joined.estimatedCount) +
                        " pages have no known size and get the median of the others, " +
                        FormatSize(static_cast<double>(joined.estimatedSize)) +
                        "; site.catalogue can give their sizes");
    }
    if (const uint32_t others = joined.catalogue.Count() - joined.site.PageCount(); others > 0)
    {
        notes.push_back(std::to_string(others) +
                        " of the log's objects are in neither site.file nor site.catalogue, so "
                        "they have no PageRank");
    }
    draft.catalogue = std::make_shared<Catalogue>(std::move(joined.catalogue));
    draft.content.site = std::make_shared<SiteGraph>(std::move(joined.site));
    draft.content.workload = RenumberObjects(draft.content.workload, std::move(joined.objects));
}

void
NoteUnusedSiteModel(ContentDraft& draft, const std::string& reason)
{
    draft.NoteUnused(WithSiteGeneratorKeys({"site.sizes"}), reason);
}

} // namespace ns3::cdn
