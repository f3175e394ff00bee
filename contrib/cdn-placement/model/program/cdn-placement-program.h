// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLACEMENT_PROGRAM_H
#define CDN_PLACEMENT_PROGRAM_H

#include "ns3/cdn-integer-program.h"
#include "ns3/cdn-placement.h"

#include <cstdint>
#include <vector>

namespace ns3::cdn
{

/// A placement problem as an integer program that minimises Cost. With a hierarchy and a budget it
/// is that of Laoutaris et al. (2003), with their load limits and peering where given. With
/// capacities and the nearest holder it is that of Kangasharju et al. (2002).
///
/// hold_S_O says that store S holds object O, and get_F_S_O that S answers the requests for O that
/// reach F first. Stores and objects are numbered from 0.
class PlacementProgram
{
  public:
    enum class Form
    {
        /// One constraint ties each get to its hold, and the first holder on a request's way must
        /// answer it, as surrogates do.
        TIGHT,
        /// As Laoutaris et al. print it: one constraint ties all the gets to a hold, and a request
        /// may pass a holder by. Its relaxation is weaker.
        PUBLISHED,
    };

    /// `loadLimits` is empty, or has the rate that each store may answer. The problem must outlive
    /// the program. Throws InputError if the program would have more than 10 million variables.
    explicit PlacementProgram(const PlacementProblem& problem,
                              std::vector<double> loadLimits = {},
                              Form form = Form::TIGHT);

    const IntegerProgram& GetProgram() const;

    /// The placement in an integer solution, without the copies that answer no request.
    Placement ToPlacement(const std::vector<double>& values) const;

  private:
    struct Copy
    {
        StoreId store;
        ObjectId object;
        uint32_t hold;
        std::vector<uint32_t> gets;
    };

    Copy& CopyAt(StoreId store, ObjectId object);
    void AddRequests(const Demand::Entry& requests);
    void TieGetsToHolds();
    void LimitStorage();
    void LimitLoads();

    const PlacementProblem& m_problem;
    std::vector<double> m_loadLimits;
    Form m_form;
    IntegerProgram m_program;
    std::vector<Copy> m_copies;
    std::vector<size_t> m_latestCopies; ///< By store.
    std::vector<std::vector<IntegerProgram::Term>>
        m_loads; ///< By store, in shares of all requests.
};

} // namespace ns3::cdn

#endif // CDN_PLACEMENT_PROGRAM_H
