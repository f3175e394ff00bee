// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_STATISTICS_H
#define CDN_STATISTICS_H

#include <cstddef>
#include <optional>
#include <vector>

namespace ns3::cdn
{

/// A mean with its 95% confidence interval, which one observation cannot give.
struct Estimate
{
    double mean{0};
    std::optional<double> low;
    std::optional<double> high;
};

/// Student's interval for independent observations, of which there is at least one.
Estimate EstimateMean(const std::vector<double>& observations);

struct Batch
{
    double sum;
    double count;
};

/// The interval by batch means, for a long series whose neighbours are correlated. Batches may
/// differ in size.
Estimate EstimateMean(const std::vector<Batch>& batches);

/// One of several intervals that all hold together with 95% confidence (Bonferroni).
Estimate EstimateOneOfSeveral(const std::vector<Batch>& batches, std::size_t intervals);

} // namespace ns3::cdn

#endif // CDN_STATISTICS_H
