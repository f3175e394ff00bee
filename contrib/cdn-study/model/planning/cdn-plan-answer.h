// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLAN_ANSWER_H
#define CDN_PLAN_ANSWER_H

#include "cdn-design-search.h"

namespace ns3::cdn
{

/// An outcome in words and tables, for the terminal, JSON and the report alike.
class PlanAnswer
{
  public:
    PlanAnswer(const PlanSetting& planSetting,
               const DesignModel& planModel,
               const Goal& planGoal,
               const PlanOutcome& planOutcome);

    /// The recommendation, what it gains, and why it was chosen.
    std::vector<std::string> Verdict() const;
    /// How it was found and checked.
    std::vector<std::string> Method() const;
    /// Empty without a CDN.
    std::string LossOfBusiestSite() const;
    std::vector<std::string> Warnings() const;
    std::vector<std::string> Notes() const;

    /// A row for each design shown.
    std::vector<Value> DesignTable() const;
    /// Of the recommended design.
    std::vector<Value> SiteTable() const;
    std::vector<Value> RegionTable() const;
    std::vector<Value> BillTable() const;

    /// All but the designs, for JSON.
    Value Summary() const;

    std::vector<std::string> SiteNames(const Design& design) const;
    /// Its sites and storage, in sentences.
    std::string Describe(const Trial& trial) const;
    /// "USD a month", and whether prices are illustrative.
    std::string CostHeading() const;

    const PlanSetting& setting;
    const DesignModel& model;
    const Goal& goal;
    const PlanOutcome& outcome;

  private:
    std::string Money(double amount) const;
    std::string Reason() const;

    Prices m_prices;
};

/// Writes each design's scenario and its objects into the folder, and gives their records.
std::vector<Value> WriteDesigns(const PlanAnswer& answer, const std::string& folder);

/// Writes report.html and its figures. Gives why the figures could not be drawn, or "".
std::string WritePlanReport(const PlanAnswer& answer,
                            const std::string& title,
                            const std::string& folder);

} // namespace ns3::cdn

#endif // CDN_PLAN_ANSWER_H
