// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-catalogue-file.h"
#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-test.h"
#include "ns3/cdn-update-file.h"

#include <algorithm>
#include <cmath>

using namespace ns3::cdn;

namespace
{

Catalogue
CatalogueOf(const std::string& text, std::optional<uint32_t> origins = std::nullopt)
{
    LineReader lines = LineReader::FromBytes("objects", text);
    return ReadCatalogue(lines, origins);
}

std::vector<Update>
UpdatesOf(const std::string& text, const std::optional<ReplayClock>& clock = std::nullopt)
{
    LineReader lines = LineReader::FromBytes("updates", text);
    return ReadUpdates(lines, GenerateCatalogue(3), clock);
}

std::vector<double>
SortedSizes(const Catalogue& catalogue)
{
    std::vector<double> sizes(catalogue.Count());
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        sizes[object] = static_cast<double>(catalogue.Size(object));
    }
    std::sort(sizes.begin(), sizes.end());
    return sizes;
}

} // namespace

CDN_TEST("cdn-catalogue", "a catalogue file reads with units, names and gaps")
{
    for (const char* text :
         {"id,probability,size,lifetime,origin\na,0.25,1500,90,0\nb,0.75,2e6,,1\n",
          "URL;Size (kB);Hits;Lifetime;Origin\na;1,5;1;1,5min;x\nb;2 MB;3;never;y"})
    {
        const Catalogue catalogue = CatalogueOf(text);
        CDN_CHECK_EQ(catalogue.TotalBytes(), 2001500);
        CDN_CHECK_EQ(catalogue.Find("b").value_or(9), 1);
        CDN_CHECK(!catalogue.Find("c"));
        CDN_CHECK_EQ(catalogue.Popularity()[1], 0.75);
        CDN_CHECK_EQ(catalogue.Lifetime(0), 90);
        CDN_CHECK_EQ(catalogue.Lifetime(1), NEVER_CHANGES);
        CDN_CHECK_EQ(catalogue.Origin(1), 1);
    }
    CDN_CHECK_EQ(CatalogueOf("url,size\na,1\nb,1\n", 2).OriginCount(), 2);
    CDN_CHECK_EQ(CatalogueOf("url,size,origin\na,1,0\nb,1,0\n", 2).OriginCount(), 1);
}

CDN_TEST("cdn-catalogue", "a bad catalogue row is refused with its line")
{
    CDN_CHECK_THROWS(CatalogueOf("url,size\n"), "no object");
    CDN_CHECK_THROWS(CatalogueOf("url,size\na,1\na,2\n"),
                     "objects:3: the object 'a' is listed twice");
    CDN_CHECK_THROWS(CatalogueOf("url,size\na,0\n"), "objects:2:");
    CDN_CHECK_THROWS(CatalogueOf("url,size\na,big\n"), "objects:2: 'big' is not a size");
    CDN_CHECK_THROWS(CatalogueOf("url,size\na,1.234\n"), "whole number");
    CDN_CHECK_THROWS(CatalogueOf("url,size,lifetime\na,1,0\n"), "objects:2:");
    CDN_CHECK_THROWS(CatalogueOf("url,size,weight\na,1,NaN\n"), "not a number");
    CDN_CHECK_THROWS(CatalogueOf("url,size,weight\na,1,0\n"), "not all 0");
    CDN_CHECK_THROWS(CatalogueOf("url,size,origin\na,1,2\n", 2), "number of origins is 2");
}

CDN_TEST("cdn-catalogue", "heavy-tailed sizes have their mean and a Pareto tail")
{
    const Catalogue usual = GenerateCatalogue(5000);
    CDN_CHECK_NEAR(usual.TotalBytes() / 5000.0, 20000, 0.5);
    CDN_CHECK_LE(SortedSizes(usual).back(), 2000000);

    // Hill's estimator over the top 5% has a standard error of 1.2 / sqrt(2500).
    const auto sizes =
        SortedSizes(GenerateCatalogue(50000, {SizeSettings::Model::HEAVY_TAILED, 20000, 1, 1e12}));
    double logExcess = 0;
    for (size_t rank = 47500; rank < sizes.size(); ++rank)
    {
        logExcess += std::log(sizes[rank] / sizes[47499]);
    }
    CDN_CHECK_NEAR(2500 / logExcess, 1.2, 0.1);
    CDN_CHECK_NEAR(std::log(sizes[42067] / sizes[25000]),
                   1,
                   0.04); // one deviation above the median
}

CDN_TEST("cdn-catalogue", "uniform sizes, origins and lifetimes follow their settings")
{
    Catalogue catalogue = GenerateCatalogue(9000, {SizeSettings::Model::UNIFORM, 20000, 1, 100});
    CDN_CHECK_EQ(SortedSizes(catalogue).front(), 1);
    CDN_CHECK_EQ(SortedSizes(catalogue).back(), 100);
    CDN_CHECK_NEAR(catalogue.TotalBytes() / 9000.0, 50.5, 1.3);
    CDN_CHECK_EQ(GenerateCatalogue(7, {SizeSettings::Model::FIXED, 30}).TotalBytes(), 210);
    CDN_CHECK_THROWS(GenerateCatalogue(7, {SizeSettings::Model::HEAVY_TAILED, 30, 40}), "mean");

    SpreadOverOrigins(catalogue, 3);
    for (const auto model :
         {LifetimeSettings::Model::UNIFORM, LifetimeSettings::Model::EXPONENTIAL})
    {
        DrawLifetimes(catalogue, {model, 100, 10});
        std::vector<int> owned(3);
        double total = 0;
        for (ObjectId object = 0; object < catalogue.Count(); ++object)
        {
            ++owned.at(catalogue.Origin(object));
            total += catalogue.Lifetime(object);
            CDN_CHECK_LE(10, catalogue.Lifetime(object));
        }
        CDN_CHECK(owned == std::vector{3000, 3000, 3000});
        CDN_CHECK_NEAR(total / 9000, 100, 4);
    }
}

CDN_TEST("cdn-catalogue", "objects change after exponential times of their lifetime")
{
    const Catalogue catalogue = CatalogueOf("url,size,lifetime\na,1,2\nb,1,never\nc,1,8\n");
    const LifetimeUpdates schedule(catalogue);
    const auto updates = schedule.Open();
    std::vector<double> counts(3);
    double longGaps = 0;
    int64_t lastOfFirst = 0;
    for (auto update = updates->Next(); update && update->timeNs < 40000e9;
         update = updates->Next())
    {
        ++counts[update->object];
        if (update->object == 0)
        {
            longGaps += update->timeNs - lastOfFirst > 2000000000 ? 1 : 0;
            lastOfFirst = update->timeNs;
        }
    }
    CDN_CHECK_NEAR(counts[0], 20000, 4 * std::sqrt(20000));
    CDN_CHECK_EQ(counts[1], 0);
    CDN_CHECK_NEAR(counts[2], 5000, 4 * std::sqrt(5000));
    CDN_CHECK_NEAR(longGaps / counts[0], std::exp(-1), 0.014);
    CDN_CHECK(!LifetimeUpdates(GenerateCatalogue(3)).Open()->Next());
}

CDN_TEST("cdn-catalogue", "updates come from a file, by duration or by date")
{
    const auto updates = UpdatesOf("1min,/object/2\n1.5,/object/0\n30,/object/2\n");
    const ListedUpdates schedule(updates);
    CDN_CHECK_EQ(schedule.Open()->Next().value_or(Update{}).timeNs, 1500000000);
    Catalogue catalogue = GenerateCatalogue(3);
    EstimateLifetimes(catalogue, updates);
    CDN_CHECK_EQ(catalogue.Lifetime(2), 30);
    CDN_CHECK_EQ(catalogue.Lifetime(1), NEVER_CHANGES);

    const std::string dated = "url,time\n/object/0,2001-09-09T01:46:00Z\n/object/1,1000000020\n";
    const auto replayed = UpdatesOf(dated, ReplayClock{1000000000000000000, 10});
    CDN_CHECK_EQ(replayed.size(), 1);
    CDN_CHECK_EQ(replayed[0].timeNs, 2000000000);
    CDN_CHECK_THROWS(UpdatesOf(dated), "a date needs a log");
    CDN_CHECK_THROWS(UpdatesOf("1,/object/0\n2,/other\n"), "updates:2:");
    CDN_CHECK_THROWS(UpdatesOf("soon,/object/0\n"), "updates:1:");
}
