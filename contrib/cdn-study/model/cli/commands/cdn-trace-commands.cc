// SPDX-License-Identifier: GPL-2.0-only

#include "../../inputs/cdn-shared-keys.h"
#include "../../results/cdn-quantities.h"
#include "cdn-log-options.h"

#include "ns3/cdn-access-log.h"
#include "ns3/cdn-command.h"
#include "ns3/cdn-content-input.h"
#include "ns3/cdn-log-writer.h"
#include "ns3/cdn-output-file.h"
#include "ns3/cdn-scenario.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-timestamp.h"

#include <algorithm>
#include <map>

namespace ns3::cdn
{

namespace
{

class InspectTraceCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("FILE", m_paths, "Access logs or traces, or folders or archives of them");
        m_flags.Declare(options);
    }

    Value Run() override
    {
        const AccessLog log = m_flags.Read(m_paths);
        const SkippedLines& skipped = log.Skipped();
        return Value::Record(
            {{"format", Formats(log)},
             {"requests", log.RequestCount()},
             {"objects", log.GetCatalogue()->Count()},
             {"clients", log.ClientCount()},
             {"bytes", log.RequestedBytes()},
             {"logged_bytes", log.LoggedBytes()},
             {"catalogue_bytes", log.GetCatalogue()->TotalBytes()},
             {"start", FormatIsoTime(log.StartNs())},
             {"duration_s", static_cast<double>(log.EndNs() - log.StartNs()) / 1e9},
             {"range_requests", log.RangeCount()},
             {"conditional_requests", log.ConditionalCount()},
             {"uncacheable_requests", log.UncacheableCount()},
             {"referrers", log.HasReferrers()},
             {"skipped",
              Value::Record({{"malformed", skipped.malformed},
                             {"method", skipped.method},
                             {"status", skipped.status},
                             {"no_size", skipped.noSize}})},
             {"fields", Fields(log.FieldUse())},
             {"unused_fields", log.FieldUse().unused},
             {"warnings", log.Warnings()},
             {"notes", log.Notes()}});
    }

    /// The messages have gone to standard error.
    std::string Format(const Value& result) const override
    {
        Value counts = WithoutFields(result, {"fields", "unused_fields", "warnings", "notes"});
        Value fields = Value::List();
        for (const std::string& name : result["fields"].Names())
        {
            fields.Append(Value::Record({{"field", name}, {"from", result["fields"][name]}}));
        }
        const bool hasUnused = !result["unused_fields"].Items().empty();
        return ToTable(counts.Set("fields", fields)) +
               (hasUnused ? "\nNot used: " + ToCell(result["unused_fields"]) + "\n" : "");
    }

  private:
    static Value Fields(const LogFieldUse& use)
    {
        Value fields = Value::Record();
        std::map<std::string, std::vector<std::string>> sources;
        for (const auto& [field, source] : use.used)
        {
            sources[field].push_back(source);
            fields.Set(field, Join(sources[field], ", "));
        }
        return fields;
    }

    static std::string Formats(const AccessLog& log)
    {
        std::vector<std::string> formats;
        for (const LogFile& file : log.Files())
        {
            if (std::find(formats.begin(), formats.end(), file.format) == formats.end())
            {
                formats.push_back(file.format);
            }
        }
        return Join(formats, ", ");
    }

    std::vector<std::string> m_paths;
    LogFlags m_flags;
};

class GenerateTraceCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("SCENARIO", m_scenario, "Its [site] and [workload] give the requests")
            .Required(false);
        options.AddOverrides(m_overrides);
        options.Add("-o,--out", m_path, "The file to write").Required().ValueName("FILE");
        options.Add("--format", m_format, "By default that of the file's extension, or else csv")
            .Choices(WritableLogFormats());
        options.Add("--groups", m_groups, "The number of client groups");
        options.Add("--force", m_force, "Replace the file if it exists");
    }

    Value Run() override
    {
        if (m_groups == 0 || m_groups > 1000000)
        {
            throw InputError("--groups must lie between 1 and 1000000");
        }
        const Scenario scenario = Scenario::Load(m_scenario, m_overrides);
        scenario.Activate();
        for (const char* suffix : {".gz", ".bz2", ".xz", ".zst"})
        {
            if (EndsWith(m_path, suffix))
            {
                throw InputError(m_path,
                                 0,
                                 "a trace is written as plain text; compress it afterwards");
            }
        }
        OutputFile file(m_path, m_force ? Overwrite::YES : Overwrite::NO);
        // A trace has no origins, so a catalogue may name as many as it likes.
        const Content content = BuildContent(scenario, m_groups, 1000000);
        PrintNotes(content.notes);
        if (scenario.Has(WORKLOAD_FILE) && ChosenFormat() != "jsonl")
        {
            PrintNotice("note: " + ChosenFormat() +
                        " is written with plain requests for whole objects; jsonl keeps ranges, "
                        "conditional requests and what is uncacheable");
        }
        const uint64_t requests =
            WriteLog(file.Stream(), *content.workload->Open(), *content.catalogue, ChosenFormat());
        file.Commit();
        return Value::Record(
            {{"format", ChosenFormat()}, {"requests", requests}, {"file", m_path}});
    }

  private:
    std::string ChosenFormat() const
    {
        for (const auto& [extension, format] :
             {std::pair(".jsonl", "jsonl"), std::pair(".log", "clf"), std::pair(".tr", "trace")})
        {
            if (m_format.empty() && EndsWith(ToLower(m_path), extension))
            {
                return format;
            }
        }
        return m_format.empty() ? "csv" : m_format;
    }

    std::string m_scenario;
    std::vector<std::string> m_overrides;
    std::string m_path;
    std::string m_format;
    uint32_t m_groups{20};
    bool m_force{false};
};

const CommandRegistrar<InspectTraceCommand> g_inspectTrace(
    "inspect trace",
    "Count the requests, objects and skipped lines of access logs");
const CommandRegistrar<GenerateTraceCommand> g_generateTrace(
    "generate trace",
    "Write a scenario's requests as an access log");

} // namespace

} // namespace ns3::cdn
