// SPDX-License-Identifier: GPL-2.0-only
//
// The policies that share one budget out over a hierarchy.

#include "cdn-greedy-dimensioner.h"
#include "cdn-sharing-rules.h"
#include "cdn-tree-optimum.h"

#include "ns3/boolean.h"
#include "ns3/cdn-cbc.h"
#include "ns3/cdn-compat.h"
#include "ns3/cdn-demand-estimate.h"
#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-placement-program.h"
#include "ns3/cdn-store-tree.h"
#include "ns3/cdn-strategy.h"
#include "ns3/double.h"

namespace ns3::cdn
{

class DimensioningPolicy : public PlacementPolicy
{
  public:
    void Prepare(const PlacementProblem& problem) override
    {
        DimensioningTree(problem);
    }

  protected:
    template <typename Policy, typename Parent = PlacementPolicy>
    static TypeId Describe(const char* name)
    {
        return TypeId(name)
            .template SetParent<Parent>()
            .SetGroupName("Cdn")
            .template AddConstructor<Policy>();
    }

    static Placement PlaceByRule(const PlacementProblem& problem, bool byLevel)
    {
        const StoreTree tree = DimensioningTree(problem);
        std::vector<uint32_t> weights(tree.Count(), 1);
        for (StoreId store = 0; byLevel && store < tree.Count(); ++store)
        {
            weights[store] = tree.Level(store);
        }
        return FillFromLeaves(problem,
                              ShareBudget(*problem.catalogue, problem.budget.value_or(0), weights));
    }
};

/// The base of Greedy and its refinements.
class GainPolicy : public DimensioningPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            TypeId("ns3::cdn::GainPolicy")
                .SetParent<PlacementPolicy>()
                .SetGroupName("Cdn")
                .AddAttribute("Ties",
                              "Which store gets a copy that would gain as much at two levels.",
                              EnumValue(HIGHER),
                              MakeEnumMemberAccessor(&GainPolicy::m_ties),
                              MakeEnumChecker(HIGHER, "higher", LOWER, "lower"));
        return tid;
    }

  protected:
    using Method = GreedyDimensioner::Method;

    Placement PlaceGreedily(const PlacementProblem& problem,
                            Method method,
                            std::vector<double> loadLimits = {}) const
    {
        return GreedyDimensioner(problem, {method, std::move(loadLimits), {}, m_ties == LOWER})
            .GetPlacement();
    }

  private:
    enum Ties
    {
        HIGHER,
        LOWER,
    };

    Ties m_ties = HIGHER;
};

class GreedyDimensioningPolicy : public GainPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            Describe<GreedyDimensioningPolicy, GainPolicy>("ns3::cdn::GreedyDimensioningPolicy");
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        return PlaceGreedily(problem, Method::GREEDY);
    }
};

class ImprovedGreedyPolicy : public GainPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            Describe<ImprovedGreedyPolicy, GainPolicy>("ns3::cdn::ImprovedGreedyPolicy");
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        return PlaceGreedily(problem, Method::IMPROVED);
    }
};

class LoadLimitedGreedyPolicy : public GainPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            Describe<LoadLimitedGreedyPolicy, GainPolicy>("ns3::cdn::LoadLimitedGreedyPolicy")
                .AddAttribute("MaxLoad",
                              "The most that a store may answer, in equal shares of all requests.",
                              DoubleValue(1),
                              MakeDoubleAccessor(&LoadLimitedGreedyPolicy::m_maxLoad),
                              MakeDoubleChecker<double>(0))
                .AddAttribute("Bound",
                              "Whether to have cbc solve the load-limited relaxation, and report "
                              "its cost as load_limited_bound.",
                              BooleanValue(false),
                              MakeBooleanAccessor(&LoadLimitedGreedyPolicy::m_bound),
                              MakeBooleanChecker());
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        const std::vector<double> limits = EqualLoadLimits(problem, m_maxLoad);
        Placement placement = PlaceGreedily(problem, Method::IMPROVED, limits);
        if (m_bound)
        {
            const CbcResult relaxation =
                SolveWithCbc(PlacementProgram(problem, limits).GetProgram(), {true});
            if (relaxation.status == CbcResult::Status::OPTIMAL)
            {
                placement.figures.push_back({"load_limited_bound", relaxation.bound});
            }
            else
            {
                placement.notes.emplace_back("cbc did not finish the load-limited bound in time.");
            }
        }
        return placement;
    }

  private:
    double m_maxLoad = 0;
    bool m_bound = false;
};

class PeeringGreedyPolicy : public GainPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            Describe<PeeringGreedyPolicy, GainPolicy>("ns3::cdn::PeeringGreedyPolicy");
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        return PlaceGreedily(problem, Method::IMPROVED_PEERING);
    }
};

class EqualSharePolicy : public DimensioningPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = Describe<EqualSharePolicy>("ns3::cdn::EqualSharePolicy");
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        return PlaceByRule(problem, false);
    }
};

class BigTopPolicy : public DimensioningPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = Describe<BigTopPolicy>("ns3::cdn::BigTopPolicy");
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        return PlaceByRule(problem, true);
    }
};

class OptimalDimensioningPolicy : public DimensioningPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid =
            Describe<OptimalDimensioningPolicy>("ns3::cdn::OptimalDimensioningPolicy");
        return tid;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        Placement placement = OptimalDimensioning(WithEstimatedDemand(problem));
        if (!problem.sampleParts.empty())
        {
            placement.lowerBound.reset(); // it holds for the estimate alone
        }
        return placement;
    }
};

CDN_REGISTER_STRATEGY(GreedyDimensioningPolicy,
                      "greedy",
                      "Spends a hierarchy's budget on the copies of the highest gain (Laoutaris et "
                      "al.)");
CDN_REGISTER_STRATEGY(ImprovedGreedyPolicy,
                      "igreedy",
                      "As greedy, and takes back a copy once all the store's children hold one");
CDN_REGISTER_STRATEGY(LoadLimitedGreedyPolicy,
                      "igreedy-lb",
                      "As igreedy, within a limit on the load of each store");
CDN_REGISTER_STRATEGY(PeeringGreedyPolicy,
                      "igreedy-p",
                      "As igreedy, for siblings that fetch from one another");
CDN_REGISTER_STRATEGY(EqualSharePolicy,
                      "equal-share",
                      "Gives every store of a hierarchy the same share of the budget");
CDN_REGISTER_STRATEGY(BigTopPolicy,
                      "big-top",
                      "Gives each store of a hierarchy a share in proportion to its level");
CDN_REGISTER_STRATEGY(OptimalDimensioningPolicy,
                      "optimal",
                      "Spends a hierarchy's budget by tree programs and one price per stored byte");

} // namespace ns3::cdn
