// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-command.h"
#include "ns3/cdn-figure.h"
#include "ns3/cdn-line-reader.h"
#include "ns3/cdn-table-reader.h"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <map>

namespace ns3::cdn
{

namespace
{

class PlotCommand : public Command
{
  public:
    void Declare(CommandOptions& options) override
    {
        options.Add(
            "CSV",
            m_file,
            "A row for each point, with the columns series, x, y and optionally low and high");
        options.Add("--out", m_out, "The figure's files are NAME.svg, .pdf, .dat and .gp")
            .ValueName("NAME")
            .Required();
        options.Add("--kind", m_kind, "How to draw the points")
            .Choices({"lines", "curves", "points", "bars"})
            .ValueName("KIND");
        options.Add("--x-label", m_figure.x.label, "With its unit");
        options.Add("--y-label", m_figure.y.label, "With its unit");
        options.Add("--log-x", m_figure.x.isLogarithmic, "A logarithmic x axis");
        options.Add("--log-y", m_figure.y.isLogarithmic, "A logarithmic y axis");
        options
            .Add("--series",
                 m_seriesNames,
                 "Series in the order of their colours, to keep those the same across figures")
            .CommaSeparated()
            .ValueName("NAME,...");
        options.Add("--force", m_force, "Replace files that exist");
    }

    Value Run() override
    {
        const std::filesystem::path out = m_out;
        m_figure.name = out.filename().string();
        const auto isPlain = [](char c) {
            return std::isalnum(static_cast<unsigned char>(c)) != 0 || c == '-' || c == '_';
        };
        if (m_figure.name.empty() ||
            !std::all_of(m_figure.name.begin(), m_figure.name.end(), isPlain))
        {
            throw InputError(
                "--out: name the figure with letters, digits, '-' and '_', and no extension");
        }
        Value files = Value::List();
        for (const char* extension : {".svg", ".pdf", ".dat", ".gp"})
        {
            if (!m_force && std::filesystem::exists(m_out + extension))
            {
                throw InputError(
                    m_out + extension,
                    0,
                    "exists already; choose another name or overwrite it with --force");
            }
            files.Append(m_out + extension);
        }
        ReadPoints();
        const std::string trouble =
            WriteDrawings(out.has_parent_path() ? out.parent_path().string() : ".",
                          {Draw(m_figure)});
        if (!trouble.empty())
        {
            throw std::runtime_error(trouble);
        }
        return Value::Record({{"files", files}});
    }

  private:
    enum Column : uint8_t
    {
        SERIES,
        X,
        Y,
        LOW,
        HIGH,
    };

    void ReadPoints()
    {
        const std::map<std::string, FigureKind> kinds{{"lines", FigureKind::LINES},
                                                      {"curves", FigureKind::CURVES},
                                                      {"points", FigureKind::POINTS},
                                                      {"bars", FigureKind::BARS}};
        m_figure.kind = kinds.at(m_kind);
        LineReader lines(m_file);
        TableReader table(lines,
                          {{{"series", "policy"}, false},
                           {{"x"}},
                           {{"y", "mean"}},
                           {{"low"}, false},
                           {{"high"}, false}});
        m_figure.hasLegend = table.Has(SERIES);
        while (table.Next())
        {
            FigurePoint point{ReadX(table), table.Number(Y)};
            if (!table.Text(LOW).empty() || !table.Text(HIGH).empty())
            {
                point = {point.x, point.y, table.Number(LOW), table.Number(HIGH)};
            }
            if ((m_figure.x.isLogarithmic && point.x <= 0) ||
                (m_figure.y.isLogarithmic && point.y <= 0))
            {
                throw lines.Error("a logarithmic axis has no place for zero or less");
            }
            SeriesNamed(std::string(table.Text(SERIES))).points.push_back(point);
        }
        if (m_figure.series.empty())
        {
            throw InputError(m_file, 0, "has no points");
        }
    }

    /// Points and bars stand at names, in the order in which those appear.
    double ReadX(const TableReader& table)
    {
        if (m_figure.kind == FigureKind::LINES || m_figure.kind == FigureKind::CURVES)
        {
            return table.Number(X);
        }
        auto& ticks = m_figure.x.ticks;
        const auto tick = std::find_if(ticks.begin(), ticks.end(), [&](const FigureTick& known) {
            return known.label == table.Text(X);
        });
        if (tick != ticks.end())
        {
            return tick->position;
        }
        ticks.push_back({static_cast<double>(ticks.size()), std::string(table.Text(X))});
        return ticks.back().position;
    }

    FigureSeries& SeriesNamed(const std::string& name)
    {
        const auto style = static_cast<std::size_t>(
            std::find(m_seriesNames.begin(), m_seriesNames.end(), name) - m_seriesNames.begin());
        if (style == m_seriesNames.size())
        {
            m_seriesNames.push_back(name);
        }
        m_figure.series.resize(m_seriesNames.size());
        m_figure.series[style].name = name;
        m_figure.series[style].style = style;
        return m_figure.series[style];
    }

    std::string m_file;
    std::string m_out;
    std::string m_kind{"lines"};
    std::vector<std::string> m_seriesNames;
    bool m_force{false};
    Figure m_figure;
};

const CommandRegistrar<PlotCommand> g_plotCommand(
    "plot",
    "Draw a CSV file of points in the style of a report's figures");

} // namespace

} // namespace ns3::cdn
