// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FILE_PLACEMENT_H
#define CDN_FILE_PLACEMENT_H

#include "ns3/cdn-placement-policy.h"

#include <string>

namespace ns3::cdn
{

/// The policy `file`: a placement computed elsewhere, in the form that ReadPlacement takes.
class FilePlacement : public PlacementPolicy
{
  public:
    static TypeId GetTypeId();

    const std::string& GetPath() const;
    void SetPath(std::string path);

    Placement Place(const PlacementProblem& problem) override;
    void Prepare(const PlacementProblem& problem) override;

  private:
    std::string m_path;
};

} // namespace ns3::cdn

#endif // CDN_FILE_PLACEMENT_H
