// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-quantities.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <array>
#include <cctype>
#include <cmath>
#include <cstdio>
#include <map>
#include <set>

namespace ns3::cdn
{

namespace
{

struct Term
{
    const char* heading; ///< null where the name itself will do
    const char* meaning{""};
};

const Term&
TermOf(const std::string& name)
{
    static const std::map<std::string, Term> terms{
        {"availability", {nullptr, "The share of requests that completed."}},
        {"baseline_cost", {"Cost with no copies", "The cost if the surrogates hold nothing."}},
        {"browser_hit_ratio",
         {nullptr, "The share of what users wanted that their own caches had."}},
        {"byte_hit_ratio", {nullptr, "The share of the bytes delivered that were hits."}},
        {"client_bytes", {"Client traffic", "The bodies of the completed requests."}},
        {"cost",
         {nullptr,
          "What placement minimises, as a mean per request. It is computed, not simulated."}},
        {"failed", {nullptr, "Requests that did not complete. Response times leave them out."}},
        {"fill_bytes", {"Fill traffic", "What surrogates fetched to follow new placements."}},
        {"flow_error",
         {"Flow error, mean",
          "How far the flow model's mean response time was from that of packets, in the windows "
          "that were checked."}},
        {"flow_p95_error", {"Flow error, p95", "The same error for the 95th percentile."}},
        {"gap",
         {"Gap to bound", "How far the cost, or a cache's misses, lie above the lower bound."}},
        {"held_out_cost", {"Held-out cost", "The cost on requests that the policy has not seen."}},
        {"hit_ratio",
         {nullptr, "The share of requests that the first surrogate answered from its own store."}},
        {"load_bytes", {"Initial push", "What the origins sent to fill the surrogates."}},
        {"lower_bound", {nullptr, "No placement can cost less than this."}},
        {"mean_bitrate_bps", {"Mean bitrate", "Over the time played, as a mean per viewing."}},
        {"mean_page_load_s",
         {"Mean page load time", "From the issue of a page to the last byte of what it embeds."}},
        {"mean_response_s",
         {"Mean response time",
          "From the issue of a request to its last byte, with DNS, handshakes and retries."}},
        {"median_page_load_s", {"Median page load time"}},
        {"median_response_s",
         {"Median response time", "Half of the completed requests took less."}},
        {"monthly_cost", {nullptr, "The price of this workload, scaled to a month."}},
        {"origin_bytes", {"Origin traffic", "What the origins sent in answer to requests."}},
        {"p95_page_load_s", {"p95 page load time", "95% of the pages took less."}},
        {"p95_response_s", {"p95 response time", "95% of the completed requests took less."}},
        {"p99_response_s", {"p99 response time", "99% of the completed requests took less."}},
        {"replica_factor",
         {nullptr,
          "The share of the surrogates that hold a placed object, averaged over the placed "
          "objects."}},
        {"stale_ratio", {nullptr, "The share of responses that had an outdated version."}},
        {"stall_s", {"Stall time", "How long playback stopped for want of video, per viewing."}},
        {"start_up_s", {"Start-up delay", "From a viewer's arrival to the start of playback."}},
        {"storage_used", {nullptr, "The share of the surrogates' storage that is filled."}},
        {"switches", {nullptr, "Changes of bitrate per viewing."}},
        {"url", {"URL"}},
        {"urls", {"URLs"}},
        {"update_bytes", {"Updates pushed", "New versions that the origins pushed."}},
        {"waiting_s", {"Waiting time", "The start-up delay and the stalls, per viewing."}},
    };
    static const Term unknown{nullptr};
    const auto found = terms.find(name);
    return found == terms.end() ? unknown : found->second;
}

struct ScaledUnit
{
    double size;      ///< in the unit of the values
    std::string text; ///< what follows the number
};

/// The unit in which an amount of this size is written.
ScaledUnit
UnitFor(const std::string& name, double amount)
{
    const auto scaled = [&](auto format, auto parse, const char* ending = "") {
        const std::string text = format(std::abs(amount));
        const std::string unit = text.substr(text.find(' '));
        return ScaledUnit{static_cast<double>(parse("1" + unit)), unit + ending};
    };
    if (EndsWith(name, "_per_s"))
    {
        return EndsWith(name, "bytes_per_s") ? scaled(FormatSize, ParseSize, "/s")
                                             : ScaledUnit{1, "/s"};
    }
    if (EndsWith(name, "_s"))
    {
        return scaled(FormatDuration, ParseDuration);
    }
    if (EndsWith(name, "bytes") || name == "capacity")
    {
        return scaled(FormatSize, ParseSize);
    }
    if (EndsWith(name, "_bps"))
    {
        return scaled(FormatRate, ParseRate);
    }
    return IsShare(name) ? ScaledUnit{0.01, "%"} : ScaledUnit{1, ""};
}

/// How many decimals show that many significant digits.
int
DecimalsFor(double number, int digits)
{
    const double rounded = std::abs(number) * (1 + 0.5 * std::pow(10, -digits)); // 9.996 is 10.0
    return number == 0
               ? 0
               : std::clamp(digits - 1 - static_cast<int>(std::floor(std::log10(rounded))), 0, 12);
}

std::string
WithDecimals(double number, int decimals)
{
    std::array<char, 48> buffer{};
    const bool isExtreme = std::abs(number) >= 1e15 || decimals > 8;
    std::snprintf(buffer.data(),
                  buffer.size(),
                  isExtreme ? "%.*g" : "%.*f",
                  isExtreme ? 3 : decimals,
                  number);
    return buffer.data();
}

} // namespace

std::string
HeadingOf(const std::string& name)
{
    if (const char* heading = TermOf(name).heading)
    {
        return heading;
    }
    std::string heading = ToCell(name);
    if (heading.empty() || heading.find('.') != std::string::npos)
    {
        return heading;
    }
    for (const std::string_view unit : {"_per_s", "_s", "_bps"})
    {
        heading.resize(heading.size() - (EndsWith(heading, unit) ? unit.size() : 0));
    }
    std::replace(heading.begin(), heading.end(), '_', ' ');
    if (!heading.empty() && !StartsWith(heading, "p9")) // a percentile
    {
        heading[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(heading[0])));
    }
    return heading;
}

std::string
MeaningOf(const std::string& name)
{
    return TermOf(name).meaning;
}

bool
IsShare(const std::string& name)
{
    static const std::set<std::string> shares{"availability",
                                              "flow_error",
                                              "flow_p95_error",
                                              "gap",
                                              "load",
                                              "max_load",
                                              "replica_factor",
                                              "share",
                                              "storage_used",
                                              "utilisation"};
    const bool isQuotient = name == "hb_ratio" || name == "compression_ratio";
    return shares.count(name) > 0 || EndsWith(name, "hit_rate") || EndsWith(name, "_gap") ||
           EndsWith(name, "sampling_error") || (EndsWith(name, "_ratio") && !isQuotient);
}

std::string
ShowEstimate(const std::string& name, double mean, double halfWidth)
{
    if (!std::isfinite(mean))
    {
        return std::isnan(mean) ? "-" : ToCell(mean);
    }
    const ScaledUnit unit = UnitFor(name, mean == 0 && halfWidth > 0 ? halfWidth : mean);
    const double shown = mean / unit.size;
    const bool isWhole = shown == std::floor(shown) && (unit.text.empty() || unit.text == " B");
    int decimals = isWhole ? 0 : DecimalsFor(shown, 3);
    if (IsShare(name))
    {
        decimals = std::min(decimals, 2);
    }
    if (name == "availability" && shown > 99.9 && shown < 100)
    {
        decimals = DecimalsFor(100 - shown, 1); // 99.96% is not 100%
    }
    if (std::isnan(halfWidth))
    {
        return WithDecimals(shown, decimals) + unit.text;
    }
    const double margin = halfWidth <= 1e-8 * std::abs(mean) ? 0 : halfWidth / unit.size;
    decimals = std::max(decimals, DecimalsFor(margin, 1));
    return WithDecimals(shown, decimals) + " ± " +
           WithDecimals(margin, margin == 0 ? 0 : decimals) + unit.text;
}

std::string
CostUnit(const Database& database)
{
    return database
        .QueryOne("SELECT min(value) FROM metrics WHERE name = 'cost_unit' GROUP BY name HAVING "
                  "min(value) = max(value)")
        .AsText();
}

std::string
ShowCost(const std::string& unit, double mean, double halfWidth)
{
    if (StartsWith(unit, "byte-"))
    {
        return ShowEstimate("bytes", mean, halfWidth) + unit.substr(unit.find('-'));
    }
    return unit == "s" ? ShowEstimate("cost_s", mean, halfWidth)
                       : ShowEstimate("cost", mean, halfWidth) + (unit.empty() ? "" : " " + unit);
}

std::string
ShowQuantity(const std::string& name, const Value& value)
{
    const Value::Kind kind = value.GetKind();
    const bool isAmount = kind == Value::Kind::NUMBER ||
                          (kind == Value::Kind::INTEGER && !UnitFor(name, 1).text.empty());
    return isAmount ? ShowEstimate(name, value.AsNumber(), NAN) : ToCell(value);
}

Value
WithoutFields(const Value& record, const std::vector<std::string>& names)
{
    Value rest = Value::Record();
    for (const std::string& name : record.Names())
    {
        if (std::count(names.begin(), names.end(), name) == 0)
        {
            rest.Set(name, record[name]);
        }
    }
    return rest;
}

bool
IsAmount(const Value& value)
{
    return !std::isnan(value.AsNumber()) || value.AsText().find_first_of("-0123456789") == 0;
}

} // namespace ns3::cdn
