// SPDX-License-Identifier: GPL-2.0-only

#include "../../inputs/cdn-shared-keys.h"
#include "cdn-notes.h"

#include "ns3/cdn-command.h"
#include "ns3/cdn-content-parts.h"
#include "ns3/cdn-output-file.h"
#include "ns3/cdn-site-reader.h"
#include "ns3/cdn-site-writer.h"
#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

Value
DescribeSite(const SiteGraph& site, const std::string& format)
{
    uint32_t deadEnds = 0;
    uint32_t isolated = 0;
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        deadEnds += site.OutLinks(page).empty() ? 1 : 0;
        isolated += site.OutLinks(page).empty() && site.InLinks(page).empty() ? 1 : 0;
    }
    Value result = Value::Record({{"format", format},
                                  {"pages", site.PageCount()},
                                  {"links", site.LinkCount()},
                                  {"directed", site.IsDirected()},
                                  {"dead_ends", deadEnds},
                                  {"isolated", isolated}});
    if (const auto& known = site.KnownCommunities(); !known.empty())
    {
        result.Set("known_communities", *std::max_element(known.begin(), known.end()) + 1);
    }
    return result;
}

class InspectSiteCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("FILE", m_path, "A site graph, or an access log with referrers");
        options.Add("--format", m_format, "The file's format").Choices(SiteFormatNames());
    }

    Value Run() override
    {
        LineReader lines(m_path);
        const std::string format = m_format == "auto" ? RecogniseSiteFormat(lines) : m_format;
        const SiteGraph site = ReadSite(lines, format);
        PrintNotes(lines.Notes());
        return DescribeSite(site, format);
    }

  private:
    std::string m_path;
    std::string m_format{"auto"};
};

class GenerateSiteCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options
            .Add("SCENARIO", m_scenario, "Its [site] gives the site; the options below win over it")
            .Required(false);
        options.AddOverrides(m_overrides);
        options.Add("-o,--out", m_path, "The file to write").Required().ValueName("FILE");
        options.Add("--format", m_format, "By default that of the file's extension, or else edges")
            .Choices(WritableSiteFormats());
        for (auto& [key, value] : m_keys)
        {
            const Key& declared = DeclaredKeys().at(key);
            options.Add("--" + key.substr(key.find('.') + 1), value, declared.help)
                .ValueName("N")
                .defaultValue = declared.defaultValue;
        }
        options.Add("--force", m_force, "Replace the file if it exists");
    }

    Value Run() override
    {
        std::vector<std::string> overrides = m_overrides;
        for (const auto& [key, value] : m_keys)
        {
            if (!value.empty())
            {
                overrides.push_back(Join({key, value}, "="));
            }
        }
        const Scenario scenario = Scenario::Load(m_scenario, overrides);
        RequireGeneratedSite(scenario);
        scenario.Activate();
        OutputFile file(m_path, m_force ? Overwrite::YES : Overwrite::NO);
        const SiteGraph site = GenerateRmatSite(RmatSettingsOf(scenario));
        WriteSite(file.Stream(), site, ChosenFormat());
        file.Commit();
        return DescribeSite(site, ChosenFormat()).Set("file", m_path);
    }

  private:
    static void RequireGeneratedSite(const Scenario& scenario)
    {
        for (const std::string& key :
             std::vector<std::string>{SITE_FILE, SITE_CATALOGUE, WORKLOAD_FILE})
        {
            if (scenario.Has(key))
            {
                scenario.Fail(key, "with this file, the scenario generates no site");
            }
        }
        if (scenario[SITE_MODEL] != "rmat")
        {
            scenario.Fail(SITE_MODEL, "only rmat has links to write");
        }
    }

    std::string ChosenFormat() const
    {
        for (const auto& [extension, format] : {std::pair(".dat", "crawl"),
                                                std::pair(".gml", "gml"),
                                                std::pair(".mtx", "matrix-market"),
                                                std::pair(".net", "pajek")})
        {
            if (m_format.empty() && EndsWith(ToLower(m_path), extension))
            {
                return format;
            }
        }
        return m_format.empty() ? "edges" : m_format;
    }

    std::string m_scenario;
    std::vector<std::string> m_overrides;
    std::string m_path;
    std::string m_format;
    /// The options are these scenario keys, so that a scenario with them generates the same site.
    std::vector<std::pair<std::string, std::string>> m_keys{{"site.pages", ""},
                                                            {"site.links", ""},
                                                            {"site.communities", ""},
                                                            {"site.noise", ""},
                                                            {"seed", ""}};
    bool m_force{false};
};

const CommandRegistrar<InspectSiteCommand> g_inspectSite("inspect site",
                                                         "Count the pages and links of a site");
const CommandRegistrar<GenerateSiteCommand> g_generateSite(
    "generate site",
    "Write an R-MAT site with planted communities");

} // namespace

} // namespace ns3::cdn
