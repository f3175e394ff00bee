// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_STUDY_FIGURES_H
#define CDN_STUDY_FIGURES_H

#include "ns3/cdn-database.h"
#include "ns3/cdn-figure.h"

namespace ns3::cdn
{

/// The figures of a study. Each function gives none where the study has nothing to show.
class StudyFigures
{
  public:
    explicit StudyFigures(const Database& database);

    /// The policies' means side by side, in a study of one point.
    std::vector<Drawing> Bars(const std::string& metric) const;
    /// The metric against the first swept key, once for each setting of the other keys.
    std::vector<Drawing> Curves(const std::string& metric) const;
    /// Each policy's mean response time against its origin and fill traffic, in a study of one
    /// point in which some place again.
    std::vector<Drawing> ResponseAgainstTraffic() const;

    // These show the first point and replication that has complete runs.
    std::vector<Drawing> ResponseDistribution() const;
    std::vector<Drawing> Sources() const;
    std::vector<Drawing> TimeSeries() const;

    std::vector<Drawing> Communities() const;

    /// The style that the policy has in every figure.
    std::size_t StyleOf(const std::string& policy) const;
    /// One series for each shown run, from a query of x and y that takes its id first.
    std::vector<FigureSeries> SeriesOfRuns(const std::string& sql,
                                           std::vector<Value> parameters) const;

    /// For captions: at which point and replication those runs are.
    const std::string& GetShownWhere() const
    {
        return m_shownWhere;
    }

  private:
    /// From a column of the table of quantiles.
    std::vector<Drawing> Distribution(const std::string& column,
                                      Figure figure,
                                      const std::string& metric) const;
    /// Labels the y axis after the metric and scales the values to its unit.
    std::vector<Drawing> Finish(Figure figure, const std::string& metric) const;

    const Database& m_database;
    std::vector<std::string> m_policies;
    std::vector<Value> m_shownRuns;
    std::string m_shownWhere;
};

/// The topology with the hosts' roles and, after a simulation, the load on the links.
std::vector<Drawing> DrawMap(const Database& database);

} // namespace ns3::cdn

#endif // CDN_STUDY_FIGURES_H
