// SPDX-License-Identifier: GPL-2.0-only

#include "../results/cdn-text-file.h"
#include "cdn-figure.h"

#include "ns3/cdn-process.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-value.h"

#include <cmath>
#include <filesystem>

namespace ns3::cdn
{

namespace
{

constexpr const char* SCRIPT_MARK =
    "# A figure of ns3-cdn. To draw it again, run gnuplot on this file in its folder.";
/// Where the axes lie in the SVG, for MakeInteractive(): for x and then y, the ends in pixels and
/// in the axis's own unit.
constexpr const char* NOTE_FRAME =
    R"(frame = sprintf('<!-- frame %d %d %.17g %.17g %d %d %.17g %.17g -->', \
  GPVAL_TERM_XMIN, GPVAL_TERM_XMAX, GPVAL_X_MIN, GPVAL_X_MAX, \
  GPVAL_TERM_YMIN, GPVAL_TERM_YMAX, GPVAL_Y_MIN, GPVAL_Y_MAX)
)";
constexpr double SVG_WIDTH = 760;
constexpr double PDF_WIDTH_CM = 15;
constexpr std::size_t LONGEST_FIGURE_TEXT = 64;

std::string
ScriptOf(const Drawing& drawing)
{
    return std::string(SCRIPT_MARK) + "\nreset\nset encoding utf8\ndata = '" + drawing.name +
           ".dat'\n" + "set terminal svg size " + FormatNumber(SVG_WIDTH) + "," +
           FormatNumber(std::round(SVG_WIDTH * drawing.aspect)) +
           " dynamic noenhanced font 'Arial,14' background '#ffffff'\n" + "set output '" +
           drawing.name + ".svg'\n" + drawing.commands + NOTE_FRAME +
           "set terminal pdfcairo size " + FormatNumber(PDF_WIDTH_CM) + "cm," +
           ToCell(PDF_WIDTH_CM * drawing.aspect) +
           "cm noenhanced font 'Arial,12' linewidth 0.8  pointscale 0.8\n" + "set output '" +
           drawing.name + ".pdf'\nreplot\nunset output\nset print '" + drawing.name +
           ".svg' append\nprint frame\nunset print\n";
}

/// A copy of a script under another name is the user's.
bool
IsOwnScript(const std::filesystem::path& path)
{
    const std::string text = SavedText(path.string());
    return StartsWith(text, SCRIPT_MARK) &&
           text.find("\ndata = '" + path.stem().string() + ".dat'") != std::string::npos;
}

} // namespace

std::string
GnuplotText(const std::string& text)
{
    // gnuplot's scanner loses count of doubled quotes, and runs what it then finds in backquotes.
    // So no such character is written: each is an octal escape, which ends its piece of the string.
    constexpr std::string_view SPECIAL = "\"'`\\@#;";
    std::string quoted = "\"";
    std::size_t characters = 0;
    for (const char c : ToCell(text))
    {
        if ((c & 0xc0) != 0x80 && ++characters > LONGEST_FIGURE_TEXT)
        {
            return quoted + "...\"";
        }
        if (c == '>' && EndsWith(quoted, "]]"))
        {
            quoted += ' '; // gnuplot leaves '>' as it is in SVG, where "]]>" is not allowed
        }
        const bool isSpecial = SPECIAL.find(c) != std::string_view::npos;
        quoted += isSpecial ? "\\" + std::to_string(c / 64) + std::to_string(c / 8 % 8) +
                                  std::to_string(c % 8) + R"(".")"
                            : std::string(1, c);
    }
    return quoted + '"';
}

std::string
WriteDrawings(const std::string& folder, const std::vector<Drawing>& drawings)
{
    std::vector<std::string> command{"gnuplot", "--default-settings"};
    for (const Drawing& drawing : drawings)
    {
        SaveText(folder + "/" + drawing.name + ".dat", drawing.data);
        SaveText(folder + "/" + drawing.name + ".gp", ScriptOf(drawing));
        command.push_back("./" + drawing.name + ".gp");
    }
    if (drawings.empty())
    {
        return "";
    }
    if (!FindProgram("gnuplot"))
    {
        return "gnuplot is not installed (Debian: gnuplot-nox), so the figures were not drawn; "
               "their data and scripts are in " +
               folder;
    }
    const ProgramResult result = RunProgram(command, folder);
    return result.status == 0
               ? ""
               : "gnuplot could not draw all figures: " + std::string(Trim(result.output));
}

void
RemoveDrawings(const std::string& folder)
{
    std::vector<std::filesystem::path> scripts;
    std::error_code ignored;
    for (const auto& entry : std::filesystem::directory_iterator(folder, ignored))
    {
        if (entry.path().extension() == ".gp" && IsOwnScript(entry.path()))
        {
            scripts.push_back(entry.path());
        }
    }
    for (std::filesystem::path& path : scripts)
    {
        for (const char* extension : {".svg", ".pdf", ".dat", ".gp"})
        {
            std::filesystem::remove(path.replace_extension(extension), ignored);
        }
    }
}

} // namespace ns3::cdn
