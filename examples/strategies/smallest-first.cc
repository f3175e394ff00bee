// SPDX-License-Identifier: GPL-2.0-only

// A placement policy. Copy this file into scratch/, and set placement.policies =
// ["smallest-first"].

#include "ns3/cdn-placement-policy.h"
#include "ns3/cdn-strategy.h"

#include <algorithm>
#include <numeric>

using namespace ns3;
using namespace ns3::cdn;

class SmallestFirst : public PlacementPolicy
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId type =
            TypeId("SmallestFirst").SetParent<PlacementPolicy>().AddConstructor<SmallestFirst>();
        return type;
    }

    Placement Place(const PlacementProblem& problem) override
    {
        const Catalogue& catalogue = *problem.catalogue;
        std::vector<ObjectId> objects(catalogue.Count());
        std::iota(objects.begin(), objects.end(), 0);
        std::stable_sort(objects.begin(), objects.end(), [&](ObjectId left, ObjectId right) {
            return catalogue.Size(left) < catalogue.Size(right);
        });

        Placement placement(problem);
        for (StoreId store = 0; store < problem.stores.size(); ++store)
        {
            uint64_t used = 0;
            for (const ObjectId object : objects)
            {
                used += catalogue.Size(object);
                if (used <= problem.stores[store].capacity)
                {
                    placement.objects[store].push_back(object);
                }
            }
        }
        return placement;
    }
};

CDN_REGISTER_STRATEGY(SmallestFirst, "smallest-first", "Every store holds the smallest objects.");
