// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PROFILE_GENERATOR_H
#define CDN_PROFILE_GENERATOR_H

#include "ns3/cdn-multicast-problem.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

class Random;

struct ProfileModel
{
    enum class Distribution
    {
        UNIFORM,
        GAUSSIAN, ///< Around the middle object, with a deviation of a sixth of the objects.
        ZIPF,     ///< Object 0 is the most popular.
    };

    Distribution distribution = Distribution::UNIFORM;
    uint32_t subscribers = 5;
    uint32_t objects = 10000;
    uint32_t draws = 2000; ///< By each subscriber.
    double zipfExponent = 0.8;
};

/// Each profile holds the objects that its subscriber drew, weighted by how often it drew them.
/// Throws InputError for a model without objects, or with more than 100 million objects or draws.
std::vector<SubscriberProfile> GenerateProfiles(const ProfileModel& model, Random& random);

} // namespace ns3::cdn

#endif // CDN_PROFILE_GENERATOR_H
