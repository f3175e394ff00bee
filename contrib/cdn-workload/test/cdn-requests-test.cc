// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-requests-test.h"

#include "ns3/cdn-drifting-site.h"
#include "ns3/cdn-flash-crowd.h"
#include "ns3/cdn-page-workload.h"
#include "ns3/cdn-partial-workload.h"
#include "ns3/cdn-rmat.h"
#include "ns3/cdn-surfer-workload.h"
#include "ns3/cdn-zipf-workload.h"

#include <algorithm>
#include <cmath>

using namespace ns3::cdn;

namespace
{

/// The requests for which `wanted` holds, from `from` up to `until` seconds.
template <typename Wanted>
double
CountBetween(const std::vector<Request>& requests, double from, double until, const Wanted& wanted)
{
    return static_cast<double>(std::count_if(requests.begin(), requests.end(), [&](auto& request) {
        const double time = static_cast<double>(request.timeNs) / 1e9;
        return time >= from && time < until && wanted(request);
    }));
}

double
CountBetween(const std::vector<Request>& requests, double from, double until)
{
    return CountBetween(requests, from, until, [](const Request&) { return true; });
}

/// Within four standard deviations of a Poisson count.
void
CheckPoisson(double count, double mean)
{
    CDN_CHECK_NEAR(count, mean, 4 * std::sqrt(mean));
}

ExpectedDemand
ExpectedOf(const Workload& workload)
{
    return workload.Expected().value_or(ExpectedDemand{});
}

} // namespace

CDN_TEST("cdn-requests", "Zipf-Mandelbrot requests have their rates by group and object")
{
    DemandSettings demand{2, 61000, 100, {1, 3}, 0.9, 2, false};
    const ZipfWorkload workload(5, demand);
    const auto requests = Drain(workload.Open());
    CDN_CHECK_EQ(requests.size(), 61000);
    double total = 0;
    for (int rank = 1; rank <= 5; ++rank)
    {
        total += std::pow(rank + 2, -0.9);
    }
    const ExpectedDemand expected = ExpectedOf(workload);
    CDN_CHECK_EQ(expected.profiles.size(), 1);
    CDN_CHECK(expected.groupRates == std::vector{25.0, 75.0});
    for (ObjectId object = 0; object < 5; ++object)
    {
        const double share = std::pow(object + 3, -0.9) / total;
        CDN_CHECK_NEAR(expected.profiles[0][object], share, 1e-12);
        for (uint32_t group = 0; group < 2; ++group)
        {
            const auto wanted = [&](auto& r) { return r.group == group && r.object == object; };
            CheckPoisson(CountBetween(requests, 0, 590, wanted),
                         590 * expected.groupRates[group] * share);
        }
    }
}

CDN_TEST("cdn-requests", "a workload repeats itself, and its earlier period is another")
{
    const auto site = std::make_shared<SiteGraph>(GenerateRmatSite({100, 500, 2}));
    DemandSettings demand{3, 500};
    demand.driftTime = 20;
    const ZipfWorkload zipf(100, demand);
    const SurferWorkload surfer(site, demand);
    for (const Workload* workload : std::vector<const Workload*>{&zipf, &surfer})
    {
        const auto first = Drain(workload->Open());
        CDN_CHECK_EQ(first.size(), workload->RequestCount());
        CDN_CHECK(first != Drain(workload->OpenEarlier()));
        CDN_CHECK(first == Drain(workload->Open()));
        CDN_CHECK(!workload->Expected());
    }
}

CDN_TEST("cdn-requests", "embedded objects follow their page, at the rates that are expected")
{
    Catalogue catalogue = GenerateCatalogue(5);
    const EmbeddedObjects embedded = AddEmbeddedObjects(catalogue, {3, 6});
    const PageWorkload workload(std::make_shared<ZipfWorkload>(5, DemandSettings{1, 11000, 100}),
                                embedded);
    const auto requests = Drain(workload.Open());
    CDN_CHECK(requests.size() == 44000 && workload.RequestCount() == 44000);
    for (std::size_t i = 0; i < 400; ++i)
    {
        const Request& page = requests[i - i % 4];
        CDN_CHECK(page.part == Request::Part::PAGE && requests[i].timeNs == page.timeNs);
        CDN_CHECK(i % 4 == 0 || requests[i].object == embedded[page.object][i % 4 - 1]);
    }
    const ExpectedDemand expected = ExpectedOf(workload);
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        const auto wanted = [&](const Request& request) { return request.object == object; };
        CheckPoisson(CountBetween(requests, 0, 100, wanted),
                     100 * expected.groupRates[0] * expected.profiles[0][object]);
    }
}

CDN_TEST("cdn-requests", "partial requests have their shares, and each period draws its own")
{
    const auto catalogue =
        std::make_shared<Catalogue>(GenerateCatalogue(5, {SizeSettings::Model::FIXED, 1000}));
    const auto whole = std::make_shared<ZipfWorkload>(5, DemandSettings{2, 4000});
    const PartialWorkload workload(whole, catalogue, {0.25, 0.5, 100});
    const auto requests = Drain(workload.Open());
    const auto earlier = Drain(workload.OpenEarlier());
    CDN_CHECK(requests == Drain(whole->Open()) && earlier == Drain(whole->OpenEarlier()));
    CheckPoisson(CountBetween(requests, 0, 1e9, [](auto& r) { return r.conditional; }), 1000);
    CheckPoisson(CountBetween(requests, 0, 1e9, [](auto& r) { return r.length == 100; }), 1500);
    CDN_CHECK_EQ(CountBetween(requests, 0, 1e9, [](auto& r) { return r.offset > 900; }), 0);
    const auto isCutAlike = [&](const std::vector<Request>& others) {
        return std::equal(requests.begin(), requests.end(), others.begin(), [](auto& a, auto& b) {
            return a.offset == b.offset;
        });
    };
    CDN_CHECK(isCutAlike(Drain(workload.Open())) && !isCutAlike(earlier));
}

CDN_TEST("cdn-requests", "the overlap degree sets the share of common objects")
{
    DemandSettings demand{4, 2000};
    demand.overlap = 0.3;
    const ZipfWorkload workload(30 + 4 * 70, demand);
    const ExpectedDemand expected = ExpectedOf(workload);
    std::vector<int> objectsByAskers(5);
    for (ObjectId object = 0; object < 310; ++object)
    {
        ++objectsByAskers[std::count_if(expected.profiles.begin(),
                                        expected.profiles.end(),
                                        [&](auto& profile) { return profile[object] > 0; })];
    }
    CDN_CHECK(objectsByAskers == std::vector{0, 280, 0, 0, 30});
    for (const Request& request : Drain(workload.Open()))
    {
        CDN_CHECK_LT(0, expected.profiles[expected.groupProfiles[request.group]][request.object]);
    }
    demand.overlap = 0;
    CDN_CHECK_THROWS(ZipfWorkload(3, demand), "as many objects as groups");
}

CDN_TEST("cdn-requests", "the rate follows the daily cycle")
{
    DemandSettings demand{1, 42000, 100};
    demand.cycleAmplitude = 0.8;
    demand.cyclePeriod = 400;
    const auto requests = Drain(ZipfWorkload(5, demand).Open());
    CheckPoisson(CountBetween(requests, 0, 200), 20000 * (1 + 0.8 * 2 / M_PI));
    CheckPoisson(CountBetween(requests, 200, 400), 20000 * (1 - 0.8 * 2 / M_PI));
}

CDN_TEST("cdn-requests", "under drift an object keeps its rank for the given time")
{
    DemandSettings demand{1, 60000, 100};
    demand.popularity.assign(200, 0);
    demand.popularity[0] = 1;
    demand.driftTime = 1;
    const auto requests = Drain(ZipfWorkload(200, demand).Open());
    double changes = 0;
    for (size_t at = 1; at < requests.size(); ++at)
    {
        changes += requests[at].object != requests[at - 1].object ? 1 : 0;
    }
    CheckPoisson(changes, 600);
}

CDN_TEST("cdn-requests", "the requests of a drifting site follow its links of the moment")
{
    // Each second one user walks a link of a ring.
    constexpr uint32_t PAGES = 2000;
    std::vector<PageLink> links;
    std::vector<Request> requests;
    for (ObjectId page = 0; page < PAGES; ++page)
    {
        links.push_back({page, (page + 1) % PAGES});
        requests.push_back({page * 1000000000LL, 0, page});
        requests.push_back({page * 1000000000LL, 0, (page + 1) % PAGES});
    }
    const auto site = std::make_shared<const SiteGraph>(PAGES, links);
    const DriftingSite drifting(site, std::make_shared<ListedWorkload>(1, requests), PAGES);
    const auto stream = drifting.Open();
    double unmoved = 0;
    for (ObjectId page = 0; page < PAGES; ++page)
    {
        const Request from = stream->Next().value();
        const Request to = stream->Next().value();
        unmoved += from.object == page ? 1 : 0;
        CDN_CHECK(page % 200 != 0 ||
                  drifting.SiteAt(from.timeNs)->OutLinks(from.object)[0] == to.object);
    }
    CDN_CHECK_NEAR(unmoved / PAGES, 1 - std::exp(-1), 0.04); // the mean of exp(-t) over [0, 1]
    CDN_CHECK_THROWS(DriftingSite(site, nullptr, 1e-6), "too fast");
}

CDN_TEST("cdn-requests", "surfers visit pages as the Markov chain says, from time 0")
{
    // Sessions start at 0. From 1 they go back to 0 or on to the dead end 2; nothing leads to 3.
    const auto site =
        std::make_shared<SiteGraph>(4, std::vector<PageLink>{{0, 1}, {1, 0}, {1, 2}, {3, 0}});
    DemandSettings demand{2, 63000, 100};
    demand.popularity = {1, 0, 0, 0};
    const SurferWorkload workload(site, demand, {0.8, 60});
    // Visits: v1 = 0.8 v0 and v2 = 0.4 v1.
    const std::vector<double> shares = {1 / 2.12, 0.8 / 2.12, 0.32 / 2.12, 0};
    const auto requests = Drain(workload.Open());
    for (ObjectId page = 0; page < 4; ++page)
    {
        CDN_CHECK_NEAR(ExpectedOf(workload).profiles[0][page], shares[page], 1e-9);
        const auto wanted = [&](const Request& request) { return request.object == page; };
        // A session's visits go together, which about doubles the variance over long times.
        CDN_CHECK_NEAR(CountBetween(requests, 0, 600, wanted),
                       60000 * shares[page],
                       6 * std::sqrt(60000 * shares[page]));
        CheckPoisson(CountBetween(requests, 0, 20, wanted), 2000 * shares[page]);
    }
}

CDN_TEST("cdn-requests", "a surfer follows links after a uniform think time")
{
    // Sessions are so rare that each is over before the next begins.
    const auto site = std::make_shared<SiteGraph>(3, std::vector<PageLink>{{0, 1}, {1, 2}});
    DemandSettings demand{5, 6000, 1e-5};
    demand.popularity = {1, 0, 0};
    const auto requests = Drain(SurferWorkload(site, demand, {0.9, 0.01}).Open());
    std::vector<int64_t> waits;
    for (size_t at = 1; at < requests.size(); ++at)
    {
        if (requests[at].object > 0)
        {
            CDN_CHECK_EQ(requests[at].object, requests[at - 1].object + 1);
            CDN_CHECK_EQ(requests[at].group, requests[at - 1].group);
            waits.push_back(requests[at].timeNs - requests[at - 1].timeNs);
        }
    }
    std::sort(waits.begin(), waits.end());
    CDN_CHECK_NEAR(waits[waits.size() / 4], 5e6, 6e5);
    CDN_CHECK_NEAR(waits.back(), 2e7, 1e5);
    CDN_CHECK(PopularityByInLinks(*site, 1)[1] > 2.9 * PopularityByInLinks(*site, 1)[0]);
}

CDN_TEST("cdn-requests", "a flash crowd adds its trapezoid and changes nothing else")
{
    DemandSettings demand{3, 1000};
    demand.popularity = {1, 1, 0, 0};
    const auto base = std::make_shared<ZipfWorkload>(4, demand);
    const FlashCrowdWorkload workload(base, {{2, 3}, 80, 40, 500, 10, {1}});
    std::vector<Request> usual;
    std::vector<Request> crowd;
    for (const Request& request : Drain(workload.Open()))
    {
        (request.object < 2 ? usual : crowd).push_back(request);
        CDN_CHECK(request.object < 2 || request.group == 1);
    }
    CDN_CHECK(usual == Drain(base->Open()));
    CDN_CHECK(Drain(workload.OpenEarlier()) == Drain(base->OpenEarlier()));
    CDN_CHECK_EQ(usual.size() + crowd.size(), workload.RequestCount());
    CDN_CHECK_EQ(CountBetween(crowd, 80, 120), crowd.size());
    CheckPoisson(CountBetween(crowd, 80, 85), 625);
    CheckPoisson(CountBetween(crowd, 90, 110), 10000);
    CheckPoisson(CountBetween(crowd, 110, 120), 2500);
    CDN_CHECK_THROWS(FlashCrowdWorkload(base, {{2}, 0, 10, 5, 6}), "half");
    CDN_CHECK_THROWS(FlashCrowdWorkload(base, {{2}, 0, 10, 5, 0, {3}}), "groups");
}

CDN_TEST("cdn-requests", "a group makes its share of requests at home, by the common popularity")
{
    DemandSettings demand{3, 30000};
    demand.popularity = {1, 3, 2, 2};
    demand.homes = {{0, 1}, {2}};
    demand.homeShare = 0.6;
    const ZipfWorkload workload(4, demand);
    const auto requests = Drain(workload.Open());
    const ExpectedDemand expected = ExpectedOf(workload);
    const std::vector<std::vector<double>> shares{{0.2, 0.6, 0.1, 0.1}, {0.05, 0.15, 0.7, 0.1}};
    for (uint32_t group = 0; group < 3; ++group)
    {
        for (ObjectId object = 0; object < 4; ++object)
        {
            const double share = shares[group % 2][object];
            const auto isPair = [&](const Request& request) {
                return request.group == group && request.object == object;
            };
            CheckPoisson(CountBetween(requests, 0, 1e9, isPair), 10000 * share);
            CDN_CHECK_NEAR(expected.profiles[expected.groupProfiles[group]][object], share, 1e-12);
        }
    }
    demand.driftTime = 100;
    CDN_CHECK_THROWS(ZipfWorkload(4, demand), "home communities");
}
