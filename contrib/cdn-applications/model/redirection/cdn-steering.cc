// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-steering.h"

#include "ns3/cdn-error.h"

#include <algorithm>

namespace ns3::cdn
{

Steering::Steering(Ptr<RedirectionPolicy> policy)
    : m_policy(policy)
{
}

Ptr<RedirectionPolicy>
Steering::GetPolicy() const
{
    return m_policy;
}

std::vector<uint32_t>
Steering::Choose(const Directory& directory,
                 HostId client,
                 std::optional<ObjectId> object,
                 const std::vector<uint32_t>& avoided,
                 uint32_t count)
{
    Cover(directory.Count(Role::SURROGATE));
    std::vector<uint32_t> candidates = directory.NearestSurrogates(client);
    const auto isExcluded = [&](uint32_t surrogate) {
        return !m_healthy[surrogate] ||
               std::find(avoided.begin(), avoided.end(), surrogate) != avoided.end();
    };
    candidates.erase(std::remove_if(candidates.begin(), candidates.end(), isExcluded),
                     candidates.end());

    std::vector<uint32_t> chosen;
    while (chosen.size() < count && !candidates.empty())
    {
        chosen.push_back(m_policy->Choose({directory, client, object, candidates, m_loads}));
        const auto position = std::find(candidates.begin(), candidates.end(), chosen.back());
        if (position == candidates.end())
        {
            throw InputError(m_policy->GetInstanceTypeId().GetName() +
                             " chose a surrogate that is not a candidate");
        }
        candidates.erase(position);
    }
    if (!chosen.empty())
    {
        ++m_loads[chosen.front()];
    }
    return chosen;
}

bool
Steering::SetHealthy(uint32_t surrogate, bool healthy)
{
    Cover(surrogate + 1);
    const bool changes = m_healthy[surrogate] != healthy;
    m_healthy[surrogate] = healthy;
    return changes;
}

void
Steering::SetLoad(uint32_t surrogate, uint32_t load)
{
    Cover(surrogate + 1);
    m_loads[surrogate] = load;
}

void
Steering::Cover(uint32_t surrogateCount)
{
    if (m_loads.size() < surrogateCount)
    {
        m_healthy.resize(surrogateCount, true);
        m_loads.resize(surrogateCount, 0);
    }
}

} // namespace ns3::cdn
