// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_MIXTURE_FIT_H
#define CDN_MIXTURE_FIT_H

#include <cstddef>
#include <vector>

namespace ns3::cdn
{

/// Held-out requests of one kind, and the chance that each of several predictors gave that kind.
struct HeldOutCount
{
    double count;
    std::vector<double> chances;
};

/// The weights, summing to 1, of the mixture of predictors under which the requests are likeliest.
/// Every predictor keeps a small weight.
std::vector<double> FitMixture(const std::vector<HeldOutCount>& counts, std::size_t predictors);

/// A share of `seen` in `total`, pulled toward `prior` as if by `strength` more requests.
inline double
Shrink(double seen, double total, double prior, double strength)
{
    return (seen + strength * prior) / (total + strength);
}

/// Held-out requests of one kind, and what Shrink would predict them from.
struct HeldOutShare
{
    double count;
    double seen;
    double total;
    double prior; ///< positive
};

/// The strength for Shrink under which the requests are likeliest, to a factor of 2. It is the
/// greatest, a million million, if the counts add nothing to the prior.
double FitStrength(const std::vector<HeldOutShare>& shares);

} // namespace ns3::cdn

#endif // CDN_MIXTURE_FIT_H
