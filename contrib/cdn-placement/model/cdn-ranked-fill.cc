// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-ranked-fill.h"

#include <algorithm>
#include <numeric>

namespace ns3::cdn
{

std::vector<ObjectId>
RankByScore(const std::vector<double>& scores)
{
    std::vector<ObjectId> order(scores.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&scores](ObjectId left, ObjectId right) {
        return scores[left] > scores[right];
    });
    return order;
}

std::vector<ObjectId>
FillInOrder(const Catalogue& catalogue, const std::vector<ObjectId>& order, uint64_t capacity)
{
    std::vector<ObjectId> taken;
    for (const ObjectId object : order)
    {
        if (catalogue.Size(object) <= capacity)
        {
            capacity -= catalogue.Size(object);
            taken.push_back(object);
        }
    }
    return taken;
}

} // namespace ns3::cdn
