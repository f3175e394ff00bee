// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-study-plan.h"

#include "../inputs/cdn-shared-keys.h"
#include "../simulation/cdn-fidelity.h"

#include "ns3/cdn-archive.h"
#include "ns3/cdn-database.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-placement-task.h"
#include "ns3/cdn-process.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-value.h"
#include "ns3/cdn-version.h"

#include <algorithm>
#include <boost/crc.hpp>
#include <cctype>
#include <filesystem>

namespace ns3::cdn
{

namespace
{

constexpr std::size_t MOST_RUNS = 1000000;
constexpr std::size_t LONGEST_FOLDER_NAME = 100;

const auto SWEEP_REPLICATIONS =
    CountKey("sweep.replications",
             "1",
             "How often `sweep` repeats each point with independent random numbers. Confidence "
             "intervals need at least 2.")
        .Range(1, 100000);
const auto SWEEP_MODE =
    TextKey("sweep.mode",
            "run",
            "Whether `sweep` simulates requests, as `run` does, or only computes costs, as `place` "
            "does.")
        .Choices<RunKind>({{"run", RunKind::PACKETS}, {"place", RunKind::PLACEMENT}});
const auto OUTPUT_REPORT =
    FlagKey("output.report", "true", "Whether to write report.html and the figures.");
const auto OUTPUT_METRICS =
    TextKey("output.metrics",
            "Metrics to show beside the usual ones, as columns of the comparison and as a sweep's "
            "curves.")
        .List();

/// Keys of the study as a whole, which change no run.
const std::vector<std::string> STUDY_KEYS = KeysBetween(SWEEP_REPLICATIONS, OUTPUT_METRICS);

const ScenarioCheck g_policyListCheck([](const Scenario& scenario, ScenarioErrors& errors) {
    const std::vector<std::string> policies = scenario[PLACEMENT_POLICIES];
    if (policies.empty())
    {
        errors.Add(scenario, PLACEMENT_POLICIES, "list a policy, if only \"none\"");
    }
    if (std::set<std::string>(policies.begin(), policies.end()).size() < policies.size())
    {
        errors.Add(scenario, PLACEMENT_POLICIES, "a policy is listed twice");
    }
});

std::vector<std::string>
InputFilesOf(const Setting& setting)
{
    const Key* key = FindKey(setting.key);
    std::vector<std::string> files;
    for (const std::string& item : setting.items)
    {
        if (key != nullptr && key->type == KeyType::FILE && StartsWith(item, "/"))
        {
            const std::vector<std::string> inside = FilesOnDisk(item);
            files.insert(files.end(), inside.begin(), inside.end());
        }
    }
    return files;
}

std::string
ChecksumOf(const std::string& path)
{
    constexpr std::size_t DIGITS = 64;
    if (!std::filesystem::is_regular_file(path))
    {
        throw InputError(path,
                         0,
                         "is not a regular file, and a study reads its inputs more than once");
    }
    const ProgramResult result = FindProgram("sha256sum")
                                     ? RunProgram({"sha256sum", path})
                                     : RunProgram({"shasum", "-a", "256", path});
    if (result.status != 0 || result.output.size() <= DIGITS)
    {
        throw InputError(path,
                         0,
                         "cannot be read for its checksum: " + std::string(Trim(result.output)));
    }
    return result.output.substr(result.output[0] == '\\' ? 1 : 0, DIGITS);
}

void
WarnIfOverruled(const std::string& key, const std::vector<ScenarioCase>& cases)
{
    std::set<std::string> variants;
    for (const ScenarioCase& each : cases)
    {
        const auto setting = each.scenario.GetSettings().find(key);
        if (!each.variant.empty() && setting != each.scenario.GetSettings().end() &&
            setting->second.place != "--set")
        {
            variants.insert(each.variant);
        }
    }
    if (!variants.empty())
    {
        PrintNotice("warning: --set " + key +
                    " does not change the variants that set it themselves: " +
                    Join({variants.begin(), variants.end()}, ", ") + "; use variants.NAME." + key);
    }
}

std::string
PointName(const std::vector<Parameter>& point)
{
    std::vector<std::string> parts;
    parts.reserve(point.size());
    for (const Parameter& parameter : point)
    {
        parts.push_back(parameter.key + "=" + parameter.label);
    }
    return Join(parts, ", ");
}

Value
PointRow(const std::vector<Parameter>& point)
{
    Value row = Value::Record({{"point", PointName(point)}});
    for (const auto& [key, label] : point)
    {
        const auto number = ParseNumber(label);
        const auto integer = ParseInteger(label);
        const bool isNumber = number && FormatNumber(*number) == label;
        row.Set(key, !isNumber ? Value(label) : integer ? Value(integer) : Value(number));
    }
    return row;
}

} // namespace

StudyPlan::StudyPlan(const char* command,
                     std::string path,
                     const std::vector<std::string>& overrides,
                     Sweep sweep)
    : m_path(std::move(path)),
      m_arguments{command, m_path},
      m_cases(ReadScenarioCases(m_path, overrides, sweep))
{
    for (const std::string& text : overrides)
    {
        m_arguments.insert(m_arguments.end(), {"--set", text});
        WarnIfOverruled(text.substr(0, text.find('=')), m_cases);
    }
    for (const ScenarioCase& each : m_cases)
    {
        for (const std::string& key : STUDY_KEYS)
        {
            if (!each.scenario.Agrees(m_cases.front().scenario, {key}))
            {
                (each.scenario.IsSet(key) ? each : m_cases.front())
                    .scenario.Fail(key, "applies to the whole study, so it cannot vary");
            }
        }
        for (const auto& [key, setting] : each.scenario.GetSettings())
        {
            for (const std::string& file : InputFilesOf(setting))
            {
                if (m_checksums.count(file) == 0)
                {
                    m_checksums[file] = ChecksumOf(file);
                }
            }
        }
    }
}

StudyPlan
StudyPlan::OfRuns(const std::string& path, const std::vector<std::string>& overrides, RunKind kind)
{
    StudyPlan plan(kind == RunKind::PACKETS ? "run" : "place", path, overrides, Sweep::IGNORE);
    plan.m_kind = kind;
    plan.AddRuns(1);
    return plan;
}

StudyPlan
StudyPlan::OfSweep(const std::string& path, const std::vector<std::string>& overrides)
{
    StudyPlan plan("sweep", path, overrides, Sweep::EXPAND);
    const Scenario& first = plan.m_cases.front().scenario;
    plan.m_kind = first[SWEEP_MODE];
    plan.AddRuns(first[SWEEP_REPLICATIONS]);
    return plan;
}

void
StudyPlan::AddRuns(uint64_t replications)
{
    std::vector<PlannedRun> once;
    std::set<std::pair<std::string, std::string>> names;
    for (std::size_t index = 0; index < m_cases.size(); ++index)
    {
        const auto& [point, variant, scenario] = m_cases[index];
        const std::vector<std::string> placements = PlacementPoliciesOf(scenario);
        for (const std::string& placement : placements)
        {
            std::string name = variant;
            if (variant.empty() || placements.size() > 1)
            {
                name += (variant.empty() ? "" : "/") + placement;
            }
            once.push_back(
                {0, index, scenario[REPLICATION], placement, name, PointName(point), ""});
            if (!names.emplace(once.back().point, name).second)
            {
                throw InputError(m_path,
                                 0,
                                 "two runs would be named " + Quote(name) + "; rename a variant");
            }
        }
    }
    if (once.size() * replications > MOST_RUNS)
    {
        throw InputError(m_path, 0, "the sweep has more than a million runs; split it");
    }
    for (uint64_t done = 0; done < replications; ++done)
    {
        for (PlannedRun run : once)
        {
            run.id = static_cast<int64_t>(m_runs.size()) + 1;
            run.replication += done;
            run.fingerprint = Fingerprint(run);
            run.parts = m_kind == RunKind::PACKETS ? PartsOf(CaseOf(run).scenario) : 1;
            run.partsBefore = PartCount();
            m_runs.push_back(std::move(run));
        }
    }
}

std::string
StudyPlan::Fingerprint(const PlannedRun& run) const
{
    boost::crc_optimal<64, 0x42f0e1eba9ea3693, ~0ULL, ~0ULL, true, true> crc;
    const auto add = [&crc](const std::string& text) {
        crc.process_bytes(text.c_str(), text.size() + 1);
    };
    add(Join({m_kind == RunKind::PACKETS ? "run" : "place",
              SuiteVersion(),
              Ns3Version(),
              run.policy,
              run.point},
             "\n"));
    const Scenario scenario = ScenarioOf(run);
    for (const auto& [key, setting] : scenario.GetSettings())
    {
        add(key);
        for (const std::string& item : setting.items)
        {
            const std::vector<std::string> files = InputFilesOf({setting.key, {item}, ""});
            if (files.empty())
            {
                add(item);
            }
            for (const std::string& file : files)
            {
                add(m_checksums.at(file));
            }
        }
    }
    std::string digits;
    for (int shift = 60; shift >= 0; shift -= 4)
    {
        digits += "0123456789abcdef"[(crc.checksum() >> shift) & 0xf];
    }
    return digits;
}

RunKind
StudyPlan::GetKind() const
{
    return m_kind;
}

bool
StudyPlan::WantsReport() const
{
    return m_cases.front().scenario[OUTPUT_REPORT];
}

const std::vector<PlannedRun>&
StudyPlan::GetRuns() const
{
    return m_runs;
}

uint64_t
StudyPlan::PartCount() const
{
    return m_runs.empty() ? 0 : m_runs.back().partsBefore + m_runs.back().parts;
}

const ScenarioCase&
StudyPlan::CaseOf(const PlannedRun& run) const
{
    return m_cases[run.caseIndex];
}

const std::vector<std::string>&
StudyPlan::GetArguments() const
{
    return m_arguments;
}

Scenario
StudyPlan::SharedScenarioOf(const PlannedRun& run) const
{
    std::vector<Setting> changes{{"replication", {std::to_string(run.replication)}, m_path}};
    for (const std::string& key : STUDY_KEYS)
    {
        changes.push_back({key, {}, m_path});
    }
    Scenario scenario = CaseOf(run).scenario;
    scenario.Override(changes);
    return scenario;
}

Scenario
StudyPlan::ScenarioOf(const PlannedRun& run) const
{
    Scenario scenario = SharedScenarioOf(run);
    if (scenario[PLACEMENT_POLICIES] != std::vector{run.placement})
    {
        const std::string place = scenario.IsSet(PLACEMENT_POLICIES)
                                      ? scenario.GetSettings().at(PLACEMENT_POLICIES).place
                                      : m_path;
        scenario.Override({{PLACEMENT_POLICIES, {run.placement}, place}});
    }
    return scenario;
}

std::string
StudyPlan::FolderOf(const PlannedRun& run) const
{
    std::string name = run.policy;
    for (const Parameter& parameter : CaseOf(run).point)
    {
        name += " " + parameter.label;
    }
    name += run.replication == 1 ? "" : " r" + std::to_string(run.replication);
    std::string safe = name.substr(0, LONGEST_FOLDER_NAME);
    std::replace_if(
        safe.begin(),
        safe.end(),
        [](char c) { return std::isalnum(static_cast<unsigned char>(c)) == 0 && c != '-'; },
        '_');
    return "runs/" + (safe == name ? safe : safe + "." + run.fingerprint.substr(0, 8));
}

Value
StudyPlan::Describe(const PlannedRun& run, const std::string& status) const
{
    const Scenario scenario = ScenarioOf(run);
    Value checksums = Value::Record();
    for (const auto& [key, setting] : scenario.GetSettings())
    {
        for (const std::string& file : InputFilesOf(setting))
        {
            checksums.Set(file, "sha256:" + m_checksums.at(file));
        }
    }
    return Value::Record(
        {{"id", run.id},
         {"policy", run.policy},
         {"status", status},
         {"variant", CaseOf(run).variant},
         {"placement", run.placement},
         {"point", run.point},
         {"replication", run.replication},
         {"seed", scenario[SEED]},
         {"scenario", scenario.ToToml()},
         {"input_checksums", checksums},
         {"version", SuiteVersion()},
         {"ns3_version", Ns3Version()},
         {"folder", FolderOf(run)},
         {"fidelity", m_kind == RunKind::PACKETS ? FidelityOf(scenario) : Value()}});
}

Value
StudyPlan::DescribeStudy() const
{
    std::string command = "ns3-cdn";
    for (const std::string& argument : m_arguments)
    {
        command += " " + ShellWord(argument);
    }
    const bool canReadAgain = std::filesystem::is_regular_file(m_path);
    return Value::Record({{"kind", m_kind == RunKind::PACKETS ? "run" : "place"},
                          {"command", command},
                          {"directory", std::filesystem::current_path().string()},
                          {"scenario_file", m_path},
                          {"scenario_text", canReadAgain ? LineReader(m_path).ReadRest() : ""},
                          {"extra_metrics", Join(m_cases.front().scenario[OUTPUT_METRICS], " ")}});
}

void
StudyPlan::Store(Database& database) const
{
    database.Transact([&] {
        database.ExecuteScript("DELETE FROM study; DELETE FROM points; DELETE FROM plan");
        database.Insert("study", DescribeStudy());
        database.EnsureColumns("points", PointRow(m_cases.front().point).Names());
        for (const ScenarioCase& each : m_cases)
        {
            if (each.variant == m_cases.front().variant)
            {
                database.Insert("points", PointRow(each.point));
            }
        }
        Statement insert(database, SqlInsert("plan", database.ColumnsOf("plan")));
        for (const PlannedRun& run : m_runs)
        {
            insert.Bind(run.id)
                .Bind(run.policy)
                .Bind(run.point)
                .Bind(run.replication)
                .Bind(run.fingerprint)
                .Run();
        }
    });
}

} // namespace ns3::cdn
