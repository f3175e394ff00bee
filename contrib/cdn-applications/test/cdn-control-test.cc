// SPDX-License-Identifier: GPL-2.0-only

#include "../model/control/cdn-count-history.h"
#include "cdn-star-network.h"

#include "ns3/cdn-controller-helper.h"
#include "ns3/cdn-test.h"

namespace ns3::cdn::control_test
{

using Action = MoveRecord::Action;
using Contents = std::vector<std::vector<ObjectId>>;

/// Gives the placements that it was handed, one in each epoch, and then the last again.
class ScriptedPlacement : public PlacementPolicy
{
  public:
    explicit ScriptedPlacement(std::vector<Contents> script)
        : m_script(std::move(script))
    {
    }

    Placement Place(const PlacementProblem& problem) override
    {
        Placement placement(problem);
        placement.objects = m_script[std::min(m_epoch++, m_script.size() - 1)];
        return placement;
    }

  private:
    std::vector<Contents> m_script;
    std::size_t m_epoch = 0;
};

/// The client asks surrogate 0, whose peer stands on the stranger's node and is nearer than the
/// origin. Each has room for one object, which takes a quarter of a second to move.
/// An epoch is 10 s.
struct ControlledStar : StarNetwork
{
    static constexpr uint64_t SIZE = 400000;

    explicit ControlledStar(const Contents& first)
        : StarNetwork(std::vector<uint64_t>(3, SIZE))
    {
        Install("ideal");
        cdn.InstallSurrogates(stranger);
        const auto distance = [this](const Ptr<Node>& from, const Ptr<Node>& to) {
            return from == to ? 0 : to == origin ? 2 : 1;
        };
        cdn.GetDirectory()->SetMeasures(distance, distance);
        PlacementHelper placer(cdn, ListedWorkload(1, {}), "400kB");
        problem = placer.GetProblem();
        Placement placement(problem);
        placement.objects = first;
        placer.Install(placement);
        controller.SetAttribute("Epoch", TimeValue(Seconds(10)));
    }

    void Note(const MoveRecord& move)
    {
        moves.emplace_back(Simulator::Now(), move);
        for (const auto& each : cdn.GetSurrogates())
        {
            overflowed |= each->GetUsedBytes() > SIZE && !each->GetCache();
        }
    }

    std::vector<RequestRecord> Play(const std::vector<Contents>& script,
                                    const std::vector<std::pair<double, ObjectId>>& wanted,
                                    const std::vector<Update>& updates = {})
    {
        auto records = Run(wanted, updates, [&](WorkloadPlayer& player) {
            controller.Install(cdn, problem, CreateObject<ScriptedPlacement>(script), player)
                ->TraceConnectWithoutContext("Move", MakeCallback(&ControlledStar::Note, this));
        });
        CDN_CHECK(!overflowed);
        return records;
    }

    std::vector<Action> Actions() const
    {
        std::vector<Action> actions;
        for (const auto& [time, move] : moves)
        {
            actions.push_back(move.action);
        }
        return actions;
    }

    PlacementProblem problem;
    ControllerHelper controller;
    std::vector<std::pair<Time, MoveRecord>> moves;
    bool overflowed = false;
};

const HostId ORIGIN{Role::ORIGIN, 0};
const HostId PEER{Role::SURROGATE, 1};

CDN_TEST("cdn-control", "a new copy is a hit only once it has arrived")
{
    ControlledStar star({{0}, {}});
    const auto records = star.Play({{{1}, {}}}, {{1, 0}, {10.2, 1}, {15, 1}, {17, 0}});
    CDN_CHECK(star.Actions() == std::vector{Action::DROP, Action::FILL});
    CDN_CHECK_LT(10.3, star.moves[1].first.GetSeconds());
    CDN_CHECK(records[0].IsHit() && !records[1].IsHit() && records[2].IsHit() &&
              !records[3].IsHit());
}

CDN_TEST("cdn-control", "a fill comes from a nearer holder, and misses follow what it announces")
{
    ControlledStar star({{0}, {1}});
    const auto records = star.Play({{{1}, {1}}, {{1}, {2}}}, {{1, 2}, {15, 2}, {25, 2}});
    CDN_CHECK(star.moves.at(1).second.source == PEER && star.moves.at(3).second.source == ORIGIN);
    CDN_CHECK(records[1].servedBy == ORIGIN && records[2].servedBy == PEER);
    CDN_CHECK(star.cdn.GetDirectory()->PlacedAt(1) == std::vector<ObjectId>{1});
}

CDN_TEST("cdn-control", "a peer that has dropped an object turns away one who has not heard")
{
    ControlledStar star({{0}, {1}});
    const auto records = star.Play({{{0}, {2}}}, {{1, 1}, {10.15, 1}, {15, 1}});
    CDN_CHECK(records[0].servedBy == PEER && records[1].servedBy == ORIGIN);
    CDN_CHECK(records[2].servedBy == ORIGIN);
    CDN_CHECK_EQ(star.cdn.GetSurrogates()[1]->GetTotals().falseHits, 1);
}

CDN_TEST("cdn-control", "a version that changes on its way is not kept")
{
    ControlledStar star({{0}, {}});
    const auto records =
        star.Play({{{1}, {}}}, {{1, 0}, {15, 1}, {18, 1}}, {{Seconds(10.2).GetNanoSeconds(), 1}});
    CDN_CHECK_LT(10.3, star.moves.at(1).first.GetSeconds());
    CDN_CHECK(!records[1].IsHit() && !records[1].stale && records[2].IsHit());
}

CDN_TEST("cdn-control", "a cached object is placed without traffic")
{
    ControlledStar star({{0}, {}});
    star.cdn.InstallCaches("lru", {ControlledStar::SIZE});
    const auto records = star.Play({{{1}, {}}}, {{1, 1}, {12, 2}, {15, 1}});
    CDN_CHECK(star.Actions() == std::vector{Action::DROP, Action::FROM_CACHE});
    CDN_CHECK(records[2].IsHit());
}

CDN_TEST("cdn-control", "a surrogate that fails within a transfer fetches again on its return")
{
    ControlledStar star({{0}, {0}});
    star.cdn.Fail(PEER, Seconds(10.2));
    star.cdn.Recover(PEER, Seconds(13));
    const auto records = star.Play({{{0}, {1}}}, {{1, 0}, {18, 1}});
    CDN_CHECK(star.Actions() == std::vector{Action::DROP, Action::FAILED_FILL, Action::FILL});
    CDN_CHECK(records[1].servedBy == PEER);
}

CDN_TEST("cdn-control", "an order that comes after its window waits for the next")
{
    ControlledStar star({{0}, {0}});
    star.controller.SetAttribute("Window", TimeValue(Seconds(2)));
    star.cdn.Fail(PEER, Seconds(9));
    star.cdn.Recover(PEER, Seconds(13));
    star.Play({{{0}, {1}}}, {{1, 0}, {25, 0}});
    CDN_CHECK(star.Actions() == std::vector{Action::DROP, Action::FILL});
    CDN_CHECK_NEAR(star.moves[0].first.GetSeconds(), 21, 1);
}

CDN_TEST("cdn-control", "counts fade by their half-life")
{
    CountHistory history;
    for (int hour = 0; hour < 6; ++hour)
    {
        history.Advance(3600, 7200);
        history.Add({0, {{{0, hour == 1 ? 1 : 0}, 8}}});
    }
    PlacementProblem problem;
    problem.catalogue = StarNetwork::CatalogueOf({1, 1});
    problem.stores.resize(1);
    history.Describe(problem, FirstStore::NEAREST);
    CDN_CHECK_NEAR(problem.demand.Rate(0, 1), 2, 1e-9);
    CDN_CHECK_NEAR(problem.demand.TotalRate() / history.GetSeconds(), 8.0 / 3600, 1e-12);
    CDN_CHECK_EQ(problem.sampleParts.size(), 4);
}

CDN_TEST("cdn-control", "messages are refused if cut short, too long or about unknown objects")
{
    const std::string order = PlacementOrder{3, Time::Max(), 7, 8, {2, 0}, {1}}.Format();
    CDN_CHECK_EQ(PlacementOrder::Parse(order, 3).value().Format(), order);
    CDN_CHECK(!PlacementOrder::Parse(order, 2) && !PlacementOrder::Parse(order + "x", 3));
    for (std::size_t size = 0; size < order.size(); ++size)
    {
        CDN_CHECK(!PlacementOrder::Parse(order.substr(0, size), 3));
    }
    const std::string counts = CountReport{5, {{{1, 2}, 9}}}.Format();
    CDN_CHECK(CountReport::Parse(counts, 2, 3) && !CountReport::Parse(counts, 1, 3));
    const std::string links = LinkReport{5, {{0, {1, 2}}, {1, {}}}}.Format();
    CDN_CHECK(LinkReport::Parse(links, 3) && !LinkReport::Parse(links, 2));
    const std::string changes = HoldingChange{1, true}.Format() + HoldingChange{0, false}.Format();
    CDN_CHECK(HoldingChange::Apply(changes, {0}, 2) == std::vector<ObjectId>{1});
    CDN_CHECK(!HoldingChange::Apply(changes + "x", {0}, 2));
}

} // namespace ns3::cdn::control_test
