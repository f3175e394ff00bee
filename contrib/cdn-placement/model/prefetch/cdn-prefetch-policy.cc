// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-prefetch-policy.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-highest-scores.h"
#include "ns3/cdn-ranked-fill.h"

#include <algorithm>
#include <sstream>

namespace ns3::cdn
{

NS_OBJECT_ENSURE_REGISTERED(PrefetchPolicy);

TypeId
PrefetchPolicy::GetTypeId()
{
    static TypeId tid = TypeId("ns3::cdn::PrefetchPolicy").SetParent<Object>().SetGroupName("Cdn");
    return tid;
}

PrefetchSelection
PrefetchPolicy::Select(const PrefetchProblem& problem, const PrefetchLimit& limit) const
{
    switch (limit.kind)
    {
    case PrefetchLimit::COUNT:
        return SelectCount(problem,
                           static_cast<size_t>(std::clamp<double>(limit.value, 0, UINT32_MAX)));
    case PrefetchLimit::THRESHOLD:
        return SelectAbove(problem, limit.value);
    case PrefetchLimit::BUDGET:
        return SelectWithin(problem, limit.value);
    case PrefetchLimit::BEST:
        break;
    }
    return SelectBest(problem);
}

PrefetchSelection
PrefetchPolicy::SelectCount(const PrefetchProblem& problem, size_t count) const
{
    return SelectHighestScores(ScoreAll(problem), count);
}

PrefetchSelection
PrefetchPolicy::SelectBest(const PrefetchProblem& problem) const
{
    std::vector<ObjectId> ranking = RankByScore(ScoreAll(problem));
    HitsAndBandwidth totals = problem.OnDemand();
    double bestMetric = problem.Metric(totals);
    size_t bestCount = 0;
    for (size_t count = 1; count <= ranking.size(); ++count)
    {
        totals += problem.Contributions()[ranking[count - 1]];
        if (const double metric = problem.Metric(totals); metric > bestMetric)
        {
            bestMetric = metric;
            bestCount = count;
        }
    }
    ranking.resize(bestCount);
    std::sort(ranking.begin(), ranking.end());
    return ranking;
}

PrefetchSelection
PrefetchPolicy::SelectWithin(const PrefetchProblem& problem, double budget) const
{
    double bandwidth = problem.OnDemand().bandwidth;
    if (bandwidth > budget)
    {
        std::ostringstream cause;
        cause << "on-demand fetches alone take " << bandwidth
              << " bytes per second, more than the budget of " << budget;
        throw InputError(cause.str());
    }
    PrefetchSelection selection;
    for (const ObjectId object : RankByScore(ScoreAll(problem)))
    {
        if (const double more = bandwidth + problem.Contributions()[object].bandwidth;
            more <= budget)
        {
            bandwidth = more;
            selection.push_back(object);
        }
    }
    std::sort(selection.begin(), selection.end());
    return selection;
}

PrefetchSelection
PrefetchPolicy::SelectAbove(const PrefetchProblem& problem, double threshold) const
{
    const double cutoff = GetScoreAt(threshold);
    PrefetchSelection selection;
    for (ObjectId object = 0; object < problem.Objects().size(); ++object)
    {
        if (Score(problem, object) > cutoff)
        {
            selection.push_back(object);
        }
    }
    return selection;
}

double
PrefetchPolicy::GetScoreAt(double /* threshold */) const
{
    throw InputError("this policy has no threshold, as good-fetch and apl have; give it a count or "
                     "a budget");
}

std::vector<double>
PrefetchPolicy::ScoreAll(const PrefetchProblem& problem) const
{
    std::vector<double> scores(problem.Objects().size());
    for (ObjectId object = 0; object < scores.size(); ++object)
    {
        scores[object] = Score(problem, object);
    }
    return scores;
}

} // namespace ns3::cdn
