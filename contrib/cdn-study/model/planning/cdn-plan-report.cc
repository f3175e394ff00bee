// SPDX-License-Identifier: GPL-2.0-only

#include "../report/cdn-map-layers.h"
#include "../results/cdn-text-file.h"
#include "cdn-plan-answer.h"

#include "ns3/cdn-figure.h"
#include "ns3/cdn-gazetteer.h"
#include "ns3/cdn-html-page.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <cmath>

namespace ns3::cdn
{

namespace
{

constexpr size_t MOST_REGIONS_DRAWN = 10;

/// The part of the globe that a map shows, in degrees.
struct MapFrame
{
    void Cover(const Position& position)
    {
        west = std::min(west, position.x);
        east = std::max(east, position.x);
        south = std::min(south, position.y);
        north = std::max(north, position.y);
    }

    /// Adds a margin, and keeps the shape between those of a screen and of the world.
    void Widen()
    {
        const double margin = std::max(0.07 * (east - west), 2.0);
        const double height = north - south + 2 * margin;
        const double width = std::max(east - west + 2 * margin, 1.5 * height / Shrinkage());
        const Position middle{(west + east) / 2, (south + north) / 2};
        const double tall = std::max(height, 0.4 * width * Shrinkage());
        *this = {std::max(middle.x - width / 2, -180.0),
                 std::min(middle.x + width / 2, 180.0),
                 std::max(middle.y - tall / 2, std::min(south, -58.0)),
                 std::min(middle.y + tall / 2, std::max(north, 78.0))};
    }

    /// The length of a degree of longitude in the middle, in degrees of latitude.
    double Shrinkage() const
    {
        return std::max(std::cos((south + north) / 2 * M_PI / 180), 0.3);
    }

    double west{180};
    double east{-180};
    double south{90};
    double north{-90};
};

std::string
PointText(const Position& position)
{
    return ToCell(position.x) + " " + ToCell(position.y);
}

/// GeoNames' cities draw the land, at most one to each cell of a grid.
std::string
LandDots(const MapFrame& frame)
{
    const double step = (frame.east - frame.west) / 220;
    std::set<std::pair<int64_t, int64_t>> cells;
    std::string rows;
    for (const Router& city : Gazetteer::Installed().Cities())
    {
        const auto [x, y] = city.position.value_or(Position{});
        if (x > frame.west && x < frame.east && y > frame.south && y < frame.north &&
            cells.emplace(std::llround(x / step), std::llround(y / step)).second)
        {
            rows += PointText({x, y}) + "\n";
        }
    }
    return rows;
}

Drawing
DrawWorld(const PlanAnswer& answer)
{
    const NetworkPlan& network = *answer.setting.network;
    const Design& design = answer.outcome.Recommended().design;
    const std::vector<double>& requests = answer.model.GetFacts().judgedByGroup;
    const double most = *std::max_element(requests.begin(), requests.end());
    const std::vector<uint32_t> homes = answer.model.HomesOf(design);
    const std::vector<std::string> names = answer.SiteNames(design);
    MapFrame frame;
    const auto at = [&](RouterId router) {
        const Position position = network.graph.GetRouter(router).position.value_or(Position{});
        frame.Cover(position);
        return position;
    };
    std::vector<Position> sites;
    for (const uint32_t site : design.sites)
    {
        sites.push_back(at(answer.setting.candidates[site].router));
    }
    std::string origins;
    for (const RouterId origin : network.origins)
    {
        origins += PointText(at(origin)) + "\n";
    }
    std::string lines;
    std::string clients;
    for (size_t group = 0; group < requests.size(); ++group)
    {
        if (requests[group] == 0)
        {
            continue;
        }
        const Position from = at(network.clientGroups[group]);
        const Position to = sites.empty() ? at(network.origins[0]) : sites[homes[group]];
        const std::string colour = " 0x" + StyleColour(homes[group]).substr(1) + "\n";
        clients +=
            PointText(from) + " " + ToCell(0.35 + 1.5 * std::sqrt(requests[group] / most)) + colour;
        // A line across the date line leaves at one edge and comes back at the other.
        const double turn = 360 * std::round((from.x - to.x) / 360);
        lines += PointText(from) + " " + PointText({to.x + turn, to.y}) + colour;
        lines += turn == 0 ? "" : PointText(to) + " " + PointText({from.x - turn, from.y}) + colour;
    }
    frame.Widen();
    const double ratio =
        (frame.north - frame.south) / (frame.east - frame.west) / frame.Shrinkage();
    std::string commands = "unset xtics\nunset ytics\nset border lc rgb '#bbbbbb'\nset lmargin "
                           "0.5\nset rmargin 0.5\nset clip two\nset size ratio " +
                           ToCell(ratio) + "\nset xrange [" + ToCell(frame.west) + ":" +
                           ToCell(frame.east) + "]\nset yrange [" + ToCell(frame.south) + ":" +
                           ToCell(frame.north) +
                           "]\nset key outside bottom center horizontal Left reverse samplen 1\n";
    std::string marks;
    for (size_t site = 0; site < sites.size(); ++site)
    {
        marks += PointText(sites[site]) + " 0x" + StyleColour(site).substr(1) + "\n";
        const bool isEast = sites[site].x > frame.east - 0.1 * (frame.east - frame.west);
        commands += "set label " + GnuplotText(names[site]) + " at " + ToCell(sites[site].x) + "," +
                    ToCell(sites[site].y) + (isEast ? " right" : " center") +
                    " front offset 0,-0.9\n";
    }
    MapLayers layers;
    layers.Add("cities: longitude latitude",
               LandDots(frame),
               "1:2 with points pt 7 ps 0.3 lc rgb '#d8d8d8' notitle");
    layers.Add("from clients to their site: two places and a colour",
               lines,
               "1:2:($3 - $1):($4 - $2):5 with vectors nohead lw 0.7 lc rgb variable notitle");
    layers.Add("clients: place, size and colour",
               clients,
               "1:2:3:4 with points pt 6 lw 1.5 ps variable lc rgb variable title 'clients'");
    layers.Add("sites: place and colour",
               marks,
               "1:2:3 with points pt 5 ps 1.3 lc rgb variable title 'site'");
    layers.Add("origins", origins, "1:2 with points pt 9 ps 1.2 lc rgb '#000000' title 'origin'");
    return {"world",
            "The sites, and the clients that each serves. Larger rings make more requests. Grey "
            "dots are GeoNames' cities.",
            layers.data,
            commands + "plot " + Join(layers.plots, ", \\\n  ") + "\n",
            ratio + 0.08};
}

Drawing
DrawFrontier(const PlanAnswer& answer)
{
    const PlanOutcome& outcome = answer.outcome;
    Figure figure{"frontier",
                  "Cost against response time, at flow level.",
                  FigureKind::LINES,
                  {"Cost in " + answer.CostHeading()},
                  {"p95 response time (ms)"},
                  {{"frontier", 0}, {"no CDN", 10}, {"chosen", 1}}};
    for (const size_t index : outcome.shown)
    {
        const DesignFigures& figures = outcome.trials[index].figures;
        const FigurePoint point{figures.cost, 1000 * figures.P95()};
        figure.series[index == 0 ? 1 : 0].points.push_back(point);
        if (index == outcome.recommended)
        {
            figure.series[2].points.push_back(point);
        }
    }
    return Draw(figure);
}

Drawing
DrawRegions(std::vector<Value> regions)
{
    regions.resize(std::min(regions.size(), MOST_REGIONS_DRAWN));
    Figure figure{"regions",
                  "The p95 in the regions with the most requests, at flow level.",
                  FigureKind::BARS,
                  {""},
                  {"p95 response time (ms)"},
                  {{"chosen", 1}, {"no CDN", 10}}};
    for (size_t i = 0; i < regions.size(); ++i)
    {
        const double row = 2 * static_cast<double>(i);
        figure.x.ticks.push_back({row + 0.35, regions[i]["region"].AsText()});
        figure.series[0].points.push_back({row, 1000 * regions[i]["p95_response_s"].AsNumber()});
        figure.series[1].points.push_back(
            {row + 0.7, 1000 * regions[i]["p95_without_a_CDN_s"].AsNumber()});
    }
    Drawing drawing = Draw(figure);
    drawing.aspect = 0.16 + 0.06 * static_cast<double>(regions.size());
    return drawing;
}

std::vector<Drawing>
DrawSizing(const PlanOutcome& outcome)
{
    Figure time{
        "sizing-time",
        "The p95 at the chosen sites as their storage grows, as the screening estimates it.",
        FigureKind::LINES,
        {"Storage per site", true},
        {"p95 response time (ms)"},
        {{"pull", 0}, {"push", 2}}};
    Figure offload = time;
    offload.name = "sizing-offload";
    offload.caption = "The share of its bytes that the origin is spared, likewise.";
    offload.y.label = "Origin offload (%)";
    std::vector<std::pair<Design, DesignFigures>> points = outcome.sizing;
    std::stable_sort(points.begin(), points.end(), [](const auto& a, const auto& b) {
        return a.first.Capacity() < b.first.Capacity();
    });
    for (const auto& [design, figures] : points)
    {
        const auto bytes = static_cast<double>(design.Capacity());
        time.series[design.isPush ? 1 : 0].points.push_back({bytes, 1000 * figures.P95()});
        offload.series[design.isPush ? 1 : 0].points.push_back({bytes, 100 * figures.offload});
        if (time.x.ticks.empty() || bytes > 1.9 * time.x.ticks.back().position)
        {
            time.x.ticks.push_back({bytes, FormatSize(bytes)});
        }
    }
    offload.x = time.x;
    return points.empty() ? std::vector<Drawing>{} : std::vector{Draw(time), Draw(offload)};
}

} // namespace

std::string
WritePlanReport(const PlanAnswer& answer, const std::string& title, const std::string& folder)
{
    const PlanOutcome& outcome = answer.outcome;
    const std::vector<Value> regions = answer.RegionTable();
    std::vector<Drawing> drawings = DrawSizing(outcome);
    drawings.push_back(DrawFrontier(answer));
    if (!regions.empty())
    {
        drawings.insert(drawings.end(), {DrawWorld(answer), DrawRegions(regions)});
    }
    RemoveDrawings(folder + "/figures");
    std::string trouble = WriteDrawings(folder + "/figures", drawings);

    HtmlPage page(title);
    const auto show = [&](const char* name) {
        for (const Drawing& drawing : drawings)
        {
            if (StartsWith(drawing.name, name))
            {
                page.Picture(drawing, folder);
            }
        }
    };
    page.Paragraph(Join(answer.Verdict(), " "), "verdict");
    page.List(answer.Warnings(), "warning");
    page.Heading("Cost against response time");
    page.Paragraph("No CDN, and the simulated designs that none beats in both cost and p95. A star "
                   "marks the chosen one.");
    page.Table(answer.DesignTable());
    show("frontier");
    page.Heading("The chosen design");
    show("world");
    page.Table(answer.SiteTable());
    page.Table(answer.BillTable());
    if (!regions.empty())
    {
        page.Heading("Response time by region");
        show("regions");
        page.Table(regions);
    }
    if (outcome.failure)
    {
        page.Heading("How much storage");
        show("sizing");
        page.Heading("The loss of the busiest site");
        page.Paragraph(answer.LossOfBusiestSite() +
                       " It is down for all the judged requests, and its clients go to the next "
                       "site or the origin once probes have noticed.");
    }
    page.Heading("How this was found");
    page.Paragraph(Join(answer.Method(), " "));
    page.List(answer.Notes());
    page.Paragraph("Each design has its scenario and its objects in the folder designs. This "
                   "repeats the chosen one:");
    page.Code("ns3-cdn run designs/" + outcome.Recommended().name + ".toml");
    SaveText(folder + "/report.html", page.Finish());
    return trouble;
}

} // namespace ns3::cdn
