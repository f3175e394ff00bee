// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-plan-answer.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <cmath>

namespace ns3::cdn
{

namespace
{

constexpr double SECONDS_PER_DAY = 86400;
constexpr uint64_t FEWEST_JUDGED = 2000;
constexpr double LEAST_REPEATED_SHARE = 0.5;

/// "a, b and c".
std::string
Enumerate(std::vector<std::string> words)
{
    const auto hasComma = [](const std::string& word) {
        return word.find(',') != std::string::npos;
    };
    const char* separator = std::any_of(words.begin(), words.end(), hasComma) ? "; " : ", ";
    const std::string last = words.back();
    words.pop_back();
    return words.empty() ? last : Join(words, separator) + " and " + last;
}

std::string
WithThousands(uint64_t number)
{
    std::string text = std::to_string(number);
    for (size_t end = text.size(); end > 3; end -= 3)
    {
        text.insert(end - 3, ",");
    }
    return text;
}

std::string
Amount(double money)
{
    const auto cents = static_cast<uint64_t>(std::round(std::min(money, 1e17) * 100));
    return cents >= 10000
               ? WithThousands((cents + 50) / 100)
               : std::to_string(cents / 100) + "." + std::to_string(100 + cents % 100).substr(1);
}

/// Of the sites other than the shield: "5 MB", or "2 MB to 9 MB".
std::string
EdgeStorage(const Trial& trial)
{
    const auto [least, most] =
        std::minmax_element(trial.storage.begin() + (trial.design.hasShield ? 1 : 0),
                            trial.storage.end());
    return FormatSize(static_cast<double>(*least)) +
           (*least == *most ? "" : " to " + FormatSize(static_cast<double>(*most)));
}

std::string
Signed(double share)
{
    return (share >= 0.0005 ? "+" : "") + ToPercent(std::abs(share) < 0.0005 ? 0 : share);
}

} // namespace

PlanAnswer::PlanAnswer(const PlanSetting& planSetting,
                       const DesignModel& planModel,
                       const Goal& planGoal,
                       const PlanOutcome& planOutcome)
    : setting(planSetting),
      model(planModel),
      goal(planGoal),
      outcome(planOutcome),
      m_prices(setting.base, setting.network->graph)
{
}

std::vector<std::string>
PlanAnswer::SiteNames(const Design& design) const
{
    std::vector<std::string> names;
    names.reserve(design.sites.size());
    for (const uint32_t site : design.sites)
    {
        names.push_back(setting.candidates[site].name);
    }
    return names;
}

std::string
PlanAnswer::Money(double amount) const
{
    return Amount(amount) + " " + m_prices.Currency();
}

std::string
PlanAnswer::CostHeading() const
{
    return m_prices.Currency() + " a month" + (m_prices.Caveat().empty() ? "" : " (illustrative)");
}

std::string
PlanAnswer::Describe(const Trial& trial) const
{
    const Design& design = trial.design;
    if (design.sites.empty())
    {
        return "no CDN.";
    }
    const std::vector<std::string> names = SiteNames(design);
    const bool isOne = names.size() == 1;
    std::string text = std::to_string(names.size()) + (isOne ? " site, in " : " sites, in ") +
                       Enumerate(names) + (isOne ? ". It has " : ". Each has ") +
                       EdgeStorage(trial) +
                       (design.isPush ? " of storage, filled beforehand (push)"
                                      : " of cache, filled on demand (pull)");
    if (design.hasShield)
    {
        text += "; " + names[0] + " has " + FormatSize(static_cast<double>(trial.storage[0])) +
                " and shields the origin from the others' misses";
    }
    return text + ".";
}

std::string
PlanAnswer::Reason() const
{
    const std::string budget =
        goal.Budget() ? "the budget of " + Money(goal.Budget().value_or(0)) : "";
    const std::string wish =
        (goal.HasTarget() ? "has " + goal.DescribeTargets() : "") +
        (budget.empty() ? "" : (goal.HasTarget() ? " and is within " : "is within ") + budget);
    if (!goal.IsMetBy(outcome.Recommended().figures))
    {
        return "No design was found that " + (wish.empty() ? "answers nearly all requests" : wish) +
               ".";
    }
    if (!wish.empty())
    {
        return std::string("It is the ") + (goal.HasTarget() ? "cheapest" : "fastest") +
               " design found that " + wish + ".";
    }
    return (outcome.recommended == 0
                ? "No design that was found gains enough in p95 for its cost"
                : "It is the cheapest design found with at least " +
                      FormatNumber(100 * Goal::WANTED_GAIN) + "% of the largest gain in p95") +
           std::string("; --target and --budget set other aims.");
}

std::vector<std::string>
PlanAnswer::Verdict() const
{
    const DesignFigures& best = outcome.Recommended().figures;
    const DesignFigures& without = outcome.trials[0].figures;
    const bool isMet = goal.IsMetBy(best);
    const std::string perMonth =
        m_prices.Caveat().empty() ? " a month" : " a month at illustrative prices";
    std::vector<std::string> sentences{(isMet ? "Recommended: " : "The nearest: ") +
                                       Describe(outcome.Recommended())};
    sentences.push_back(
        "95% of requests then take at most " + FormatDuration(best.P95()) +
        (outcome.recommended == 0
             ? ", and the origin's traffic costs " + Money(best.cost) + perMonth + "."
             : ", against " + FormatDuration(without.P95()) +
                   " without a CDN, and the origin is spared " + ToPercent(best.offload) +
                   " of its bytes. It costs " + Money(best.cost) + perMonth + ", against " +
                   Money(without.cost) + "."));
    sentences.insert(isMet ? sentences.end() : sentences.begin(), Reason());
    return sentences;
}

std::vector<std::string>
PlanAnswer::Method() const
{
    const DesignModel::Facts& facts = model.GetFacts();
    std::vector<std::string> sentences{
        "The designs learnt from the first " + WithThousands(facts.learnt) + " requests (" +
        FormatDuration(facts.learntSeconds) + ") and were judged on the next " +
        WithThousands(facts.judged) + " (" + FormatDuration(facts.judgedSeconds) + "). " +
        WithThousands(outcome.screened) + " were screened, and " +
        std::to_string(outcome.trials.size()) + " simulated at flow level."};
    if (outcome.check && !outcome.check->metrics["flow_error"].IsNone())
    {
        sentences.push_back("In windows of the chosen design that were also run with packets, the "
                            "flow level's mean was off by " +
                            Signed(outcome.check->metrics["flow_error"].AsNumber()) +
                            " and its p95 by " +
                            Signed(outcome.check->metrics["flow_p95_error"].AsNumber()) + ".");
    }
    return sentences;
}

std::string
PlanAnswer::LossOfBusiestSite() const
{
    if (!outcome.failure)
    {
        return "";
    }
    const DesignFigures& lost = outcome.failure->figures;
    const int64_t failed = outcome.failure->metrics["failed"].AsInteger();
    return "If the busiest site, " + SiteNames(outcome.Recommended().design)[outcome.busiest] +
           ", were lost, then with the time to notice it the p95 would be " +
           FormatDuration(lost.P95()) + ", the origin would be spared " + ToPercent(lost.offload) +
           ", and " + (failed == 0 ? "no request" : WithThousands(failed) + " of the requests") +
           " would fail.";
}

std::vector<std::string>
PlanAnswer::Warnings() const
{
    const DesignModel::Facts& facts = model.GetFacts();
    const std::string source = setting.isLog ? "the log" : "the workload";
    std::vector<std::string> warnings;
    if (facts.judged < FEWEST_JUDGED)
    {
        warnings.push_back(source + " is too short to support an answer: the p95 of " +
                           WithThousands(facts.judged) + " judged requests is largely chance");
    }
    if (setting.isLog && facts.judgedSeconds < SECONDS_PER_DAY)
    {
        warnings.push_back("the log is too short to stand for a month: the judged part lasts " +
                           FormatDuration(facts.judgedSeconds) +
                           ", so the traffic, the cost and the sites are those of one time of day");
    }
    if (facts.repeatedShare < LEAST_REPEATED_SHARE)
    {
        warnings.push_back(source + " is too uncacheable to support an answer: " +
                           ToPercent(facts.uncacheableShare) +
                           " of the judged requests are marked uncacheable, and " +
                           ToPercent(1 - facts.uncacheableShare - facts.repeatedShare) +
                           " ask for an object for the first time; a longer log or workload.query "
                           "= \"ignore\" may help");
    }
    const Trial& best = outcome.Recommended();
    if (const double extra =
            best.design.isPush && setting.isLog ? model.ShareOfNewPushes(best.design) : 0;
        extra > 0.01)
    {
        warnings.push_back(
            "push places objects that the log first shows after the split; if those are new and "
            "not just rare, sending them to the sites lowers the offload from " +
            ToPercent(best.figures.offload) + " to about " +
            ToPercent(best.figures.offload - extra) + ", and --policy pull is safer");
    }
    std::vector<std::string> ofRuns = outcome.Recommended().warnings;
    if (outcome.check)
    {
        ofRuns.insert(ofRuns.end(), outcome.check->warnings.begin(), outcome.check->warnings.end());
    }
    for (const std::string& note : setting.notes)
    {
        ofRuns.push_back(StartsWith(note, "warning: ") ? note.substr(note.find(' ') + 1) : "");
    }
    for (const std::string& warning : ofRuns)
    {
        if (!warning.empty() && std::count(warnings.begin(), warnings.end(), warning) == 0)
        {
            warnings.push_back(warning);
        }
    }
    if (outcome.recommended != 0 && outcome.trials[0].figures.availability < 1)
    {
        warnings.push_back("without a CDN, " +
                           ToPercent(1 - outcome.trials[0].figures.availability) +
                           " of the requests fail, and its times leave them out");
    }
    if (setting.isOriginAssumed)
    {
        warnings.push_back("the origin was taken to be in " +
                           Enumerate(setting.base.GetList("cdn.origin_sites")) +
                           ", which suits the clients best; name its city with --origin");
    }
    return warnings;
}

std::vector<std::string>
PlanAnswer::Notes() const
{
    std::vector<std::string> notes;
    for (const auto* source : {&setting.content->notes, &setting.notes, &setting.network->notes})
    {
        std::copy_if(source->begin(),
                     source->end(),
                     std::back_inserter(notes),
                     [](const std::string& note) { return !StartsWith(note, "warning: "); });
    }
    return notes;
}

std::vector<Value>
PlanAnswer::DesignTable() const
{
    std::vector<Value> rows;
    for (const size_t index : outcome.shown)
    {
        const Trial& trial = outcome.trials[index];
        rows.push_back(Value::Record(
            {{"design", trial.name + (index == outcome.recommended ? " *" : "")},
             {"p95_response_s", trial.figures.P95()},
             {CostHeading(), Amount(trial.figures.cost)},
             {"mean_response_s", trial.figures.Mean()},
             {"origin_offload", ToPercent(trial.figures.offload)},
             {"storage_per_site", trial.storage.empty() ? Value() : EdgeStorage(trial)}}));
    }
    return rows;
}

std::vector<Value>
PlanAnswer::SiteTable() const
{
    const Trial& best = outcome.Recommended();
    const std::vector<std::string> names = SiteNames(best.design);
    const std::vector<uint32_t> homes = model.HomesOf(best.design);
    const DesignModel::Facts& facts = model.GetFacts();
    std::vector<Value> rows;
    for (size_t site = 0; site < names.size(); ++site)
    {
        double requests = 0;
        for (size_t group = 0; group < homes.size(); ++group)
        {
            requests += homes[group] == site ? facts.judgedByGroup[group] : 0;
        }
        const std::string& country =
            setting.network->graph.GetRouter(setting.candidates[best.design.sites[site]].router)
                .country;
        rows.push_back(Value::Record(
            {{"site", names[site] + (best.design.hasShield && site == 0 ? " (shield)" : "")},
             {"country", country.empty() ? Value() : country},
             {"storage", FormatSize(static_cast<double>(best.storage[site]))},
             {"share_of_requests", ToPercent(requests / static_cast<double>(facts.judged))},
             {"hit_ratio",
              best.sites[site]["hits"].AsNumber() / best.sites[site]["requests"].AsNumber()}}));
    }
    return rows;
}

std::vector<Value>
PlanAnswer::RegionTable() const
{
    std::vector<Value> rows;
    for (const Value& region : outcome.Recommended().regions)
    {
        const auto p95Of = [&](const Trial& trial) {
            const auto same =
                std::find_if(trial.regions.begin(), trial.regions.end(), [&](const Value& other) {
                    return other["region"].AsText() == region["region"].AsText();
                });
            return same != trial.regions.end() ? (*same)["p95_response_s"] : Value();
        };
        rows.push_back(Value::Record(
            {{"region", region["region"]},
             {"requests", region["completed"]},
             {"p95_response_s", region["p95_response_s"]},
             {"p95_without_a_CDN_s", p95Of(outcome.trials[0])},
             {"p95_with_the_site_lost_s", outcome.failure ? p95Of(*outcome.failure) : Value()}}));
    }
    std::stable_sort(rows.begin(), rows.end(), [](const Value& a, const Value& b) {
        return a["requests"].AsInteger() > b["requests"].AsInteger();
    });
    return rows;
}

std::vector<Value>
PlanAnswer::BillTable() const
{
    const std::array<const char*, CHARGE_COUNT> names{"Traffic from the sites to clients",
                                                      "Traffic between sites",
                                                      "Traffic from the origin",
                                                      "Storage",
                                                      "Requests",
                                                      "Sites"};
    std::vector<Value> rows;
    for (size_t charge = 0; charge < CHARGE_COUNT; ++charge)
    {
        rows.push_back(Value::Record(
            {{"for", names[charge]},
             {CostHeading(),
              Amount(outcome.Recommended().metrics[Bill::MetricOf(charge)].AsNumber())}}));
    }
    return rows;
}

Value
PlanAnswer::Summary() const
{
    const auto recommended =
        std::find(outcome.shown.begin(), outcome.shown.end(), outcome.recommended);
    Value summary = Value::Record(
        {{"answer", Join(Verdict(), " ")},
         {"recommended", recommended - outcome.shown.begin()},
         {"meets_target", goal.IsMetBy(outcome.Recommended().figures)},
         {"currency", m_prices.Currency()},
         {"prices", outcome.trials[0].metrics["prices"]},
         {"flow_error", outcome.check ? outcome.check->metrics["flow_error"] : Value()},
         {"flow_p95_error", outcome.check ? outcome.check->metrics["flow_p95_error"] : Value()},
         {"site_lost", Value()},
         {"screened", outcome.screened},
         {"simulated", outcome.trials.size()},
         {"performed", outcome.performed},
         {"warnings", Warnings()},
         {"notes", Notes()}});
    if (const std::optional<Trial>& lost = outcome.failure)
    {
        summary.Set("site_lost",
                    Value::Record({{"site", SiteNames(lost->design)[outcome.busiest]},
                                   {"p95_response_s", lost->figures.P95()},
                                   {"origin_offload", lost->figures.offload},
                                   {"availability", lost->figures.availability}}));
    }
    return summary;
}

} // namespace ns3::cdn
