// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_MULTICAST_PROBLEM_H
#define CDN_MULTICAST_PROBLEM_H

#include "ns3/cdn-catalogue.h"

#include <cstdint>
#include <string>
#include <vector>

// What to broadcast so that each subscriber gets a promised share of what it wants (Dikaiakos and
// Stassopoulou, "Content-selection strategies for the periodic prefetching of WWW resources via
// satellite", 2001).

namespace ns3::cdn
{

struct Interest
{
    ObjectId object = 0;
    uint64_t weight = 1; ///< Positive. Give request counts to weight coverage by requests.
};

struct SubscriberProfile
{
    std::string name;
    std::vector<Interest>
        interests;      ///< Each object at most once. With none, any selection will do.
    double quality = 1; ///< The quality promised, from 0 to 1.
};

/// Keeps the `count` heaviest interests, the earliest on ties.
void KeepMostRequested(SubscriberProfile& profile, size_t count);

/// Makes every interest weigh one, so that coverage counts objects.
void DropWeights(SubscriberProfile& profile);

/// The pricing decides what a subscriber means by quality.
enum class Pricing
{
    /// A fixed fee. Quality is coverage: the share of the profile's weight that is selected.
    SUBSCRIPTION,
    /// A fee for all that is received. Quality is resemblance: selected weight over the profile's
    /// weight plus the unwanted selection, whose bytes weigh as much as the profile's do on
    /// average. Without weights and sizes that is intersection over union.
    USAGE,
};

struct MulticastProblem
{
    std::vector<SubscriberProfile> profiles;
    /// Positive costs, such as bytes, by object id. When empty, each object costs one.
    std::vector<uint64_t> sizes;
    Pricing pricing = Pricing::SUBSCRIPTION;
};

struct MulticastSelection
{
    /// The most valuable first, value being coverage over all subscribers per unit of size.
    std::vector<ObjectId> objects;
    uint64_t size = 0;      ///< Of the objects together.
    uint64_t unionSize = 0; ///< Of everything that some subscriber wants.
    /// No selection that keeps the promises, lowered to `qualityCap`, is smaller.
    uint64_t lowerBound = 0;
    std::vector<double> coverage; ///< By subscriber.
    std::vector<double> quality;  ///< By subscriber, under the problem's pricing.

    /// The subscribers left below their promise, which only usage-based pricing can bring about.
    std::vector<uint32_t> unsatisfied;
    /// Then: the highest level found to which promises can be lowered and all be kept.
    double qualityCap = 1;
    /// Then: whether no selection can keep the promises, rather than that none was found.
    bool provenOutOfReach = false;
};

double AverageCoverage(const MulticastSelection& selection);
/// The size of the union of the profiles over that of the selection; infinite for an empty one.
double CompressionRatio(const MulticastSelection& selection);
/// The objects in both profiles over the objects in either; 1 for two empty profiles.
double Resemblance(const SubscriberProfile& first, const SubscriberProfile& second);

/// Prices for one period, in any currency.
struct Tariff
{
    double subscriptionFee = 0; ///< All that a subscription costs.
    double equipmentFee = 0;    ///< The fixed part of usage-based pricing.
    double unitPrice = 1;       ///< Its price per unit of size received, wanted or not.
};

double Charge(const Tariff& tariff, Pricing pricing, uint64_t sizeReceived);

} // namespace ns3::cdn

#endif // CDN_MULTICAST_PROBLEM_H
