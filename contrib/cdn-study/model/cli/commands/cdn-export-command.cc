// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-command.h"
#include "ns3/cdn-error.h"
#include "ns3/cdn-output-file.h"
#include "ns3/cdn-result-folder.h"
#include "ns3/cdn-schema.h"
#include "ns3/cdn-table-syntax.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <filesystem>
#include <list>
#include <ostream>

namespace ns3::cdn
{

namespace
{

/// A spreadsheet would run text that starts like a formula, and URLs come from strangers' logs.
std::string
SpreadsheetField(const Value& value)
{
    const std::string text = value.AsText();
    return CsvField(value.GetKind() == Value::Kind::TEXT && LooksLikeFormula(text) ? "'" + text
                                                                                   : text);
}

uint64_t
WriteRowsAsCsv(Statement& rows, std::ostream& out)
{
    std::vector<std::string> fields = rows.ColumnNames();
    std::transform(fields.begin(), fields.end(), fields.begin(), SpreadsheetField);
    out << Join(fields, ",") << '\n';
    uint64_t count = 0;
    for (; rows.Step(); ++count)
    {
        for (std::size_t i = 0; i < fields.size(); ++i)
        {
            fields[i] = SpreadsheetField(rows.Column(static_cast<int>(i)));
        }
        out << Join(fields, ",") << '\n';
    }
    return count;
}

uint64_t
WriteRowsAsJson(Statement& rows, std::ostream& out)
{
    uint64_t count = 0;
    out << '[';
    for (; rows.Step(); ++count)
    {
        out << (count == 0 ? "\n" : ",\n") << ToJson(rows.Row());
    }
    out << "\n]\n";
    return count;
}

class ExportCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add("DIR", m_folder, "An output folder");
        options.Add("--format", m_format, "The files' format")
            .Choices({"csv", "json"})
            .ValueName("FORMAT");
        options
            .Add("--table",
                 m_tables,
                 "Tables or views to write; by default summary, curves and every table with rows")
            .CommaSeparated()
            .ValueName("NAME,...");
        options.Add("--out", m_out, "Where the files go; by default DIR/export").ValueName("DIR");
        options.Add("--force", m_force, "Replace files that exist");
    }

    Value Run() override
    {
        const std::filesystem::path source = ResultFolder::DatabaseIn(m_folder);
        Database database = OpenResults(source.string(), Database::Mode::READ);
        database.ExecuteScript("BEGIN"); // all files show one moment of a sweep that is under way
        const std::filesystem::path out =
            m_out.empty() ? source.parent_path() / "export" : std::filesystem::path(m_out);
        std::list<OutputFile> files;
        Value written = Value::List();
        for (const std::string& table : ChooseTables(database))
        {
            const std::string path = (out / (table + "." + m_format)).string();
            std::ostream& stream =
                files.emplace_back(path, m_force ? Overwrite::YES : Overwrite::NO).Stream();
            Statement rows(database, "SELECT * FROM " + SqlName(table));
            const uint64_t count =
                m_format == "csv" ? WriteRowsAsCsv(rows, stream) : WriteRowsAsJson(rows, stream);
            written.Append(Value::Record({{"file", path}, {"rows", count}}));
        }
        for (OutputFile& file : files)
        {
            file.Commit();
        }
        return Value::Record({{"files", written}});
    }

  private:
    std::vector<std::string> ChooseTables(const Database& database) const
    {
        std::vector<std::string> known;
        std::vector<std::string> chosen;
        for (const Value& row :
             database.Query("SELECT name, type FROM sqlite_master WHERE type IN "
                            "('table', 'view') AND name NOT LIKE '%/%' ORDER BY name"))
        {
            const std::string name = row["name"].AsText();
            known.push_back(name);
            const bool isUsual =
                name == "summary" || name == "curves" ||
                (row["type"].AsText() == "table" &&
                 !database.QueryOne("SELECT 1 FROM " + SqlName(name) + " LIMIT 1").IsNone());
            if (m_tables.empty() ? isUsual : std::count(m_tables.begin(), m_tables.end(), name) > 0)
            {
                chosen.push_back(name);
            }
        }
        for (const std::string& name : m_tables)
        {
            if (std::count(known.begin(), known.end(), name) == 0)
            {
                throw InputError("--table: " + Quote(name) + " is not one of " + Join(known, ", ") +
                                 Suggest(name, known));
            }
        }
        return chosen;
    }

    std::string m_folder;
    std::string m_format{"csv"};
    std::vector<std::string> m_tables;
    std::string m_out;
    bool m_force{false};
};

const CommandRegistrar<ExportCommand> g_exportCommand(
    "export",
    "Write a folder's results as CSV or JSON files");

} // namespace

} // namespace ns3::cdn
