// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-profile-generator.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-random.h"

#include <algorithm>
#include <functional>

namespace ns3::cdn
{
namespace
{

ObjectId
DrawGaussianObject(uint32_t objects, Random& random)
{
    double value = -1;
    while (value < 0 || value >= objects)
    {
        value = random.Normal(objects / 2.0, objects / 6.0);
    }
    return static_cast<ObjectId>(value);
}

std::function<ObjectId()>
ProfileSampler(const ProfileModel& model, Random& random)
{
    if (model.distribution == ProfileModel::Distribution::ZIPF)
    {
        const AliasTable table(ZipfProbabilities(model.objects, model.zipfExponent));
        return [table, &random] { return table.Draw(random); };
    }
    if (model.distribution == ProfileModel::Distribution::GAUSSIAN)
    {
        return [&] { return DrawGaussianObject(model.objects, random); };
    }
    return [&] { return static_cast<ObjectId>(random.Index(model.objects)); };
}

} // namespace

std::vector<SubscriberProfile>
GenerateProfiles(const ProfileModel& model, Random& random)
{
    constexpr uint64_t MOST = 100000000;
    if (model.objects == 0 || model.objects > MOST || model.draws == 0 || model.subscribers == 0 ||
        uint64_t{model.subscribers} * model.draws > MOST)
    {
        throw InputError("generated profiles need from 1 to 100 million objects, and from 1 to 100 "
                         "million draws over all subscribers");
    }
    const auto draw = ProfileSampler(model, random);
    std::vector<SubscriberProfile> profiles(model.subscribers);
    std::vector<ObjectId> drawn(model.draws);
    for (size_t subscriber = 0; subscriber < profiles.size(); ++subscriber)
    {
        profiles[subscriber].name = "subscriber:" + std::to_string(subscriber);
        std::generate(drawn.begin(), drawn.end(), std::cref(draw));
        std::sort(drawn.begin(), drawn.end());
        auto& interests = profiles[subscriber].interests;
        for (const ObjectId object : drawn)
        {
            if (interests.empty() || interests.back().object != object)
            {
                interests.push_back({object, 0});
            }
            ++interests.back().weight;
        }
    }
    return profiles;
}

} // namespace ns3::cdn
