// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-file-placement.h"

#include "ns3/cdn-placement-file.h"
#include "ns3/cdn-strategy.h"
#include "ns3/string.h"

namespace ns3::cdn
{

CDN_REGISTER_STRATEGY(FilePlacement, "file", "Reads the placement from a CSV file.");

TypeId
FilePlacement::GetTypeId()
{
    static const TypeId tid =
        TypeId("ns3::cdn::FilePlacement")
            .SetParent<PlacementPolicy>()
            .SetGroupName("Cdn")
            .AddConstructor<FilePlacement>()
            .AddAttribute("Path",
                          "The CSV file. A scenario gives it as placement.file.",
                          StringValue(""),
                          MakeStringAccessor(&FilePlacement::m_path),
                          MakeStringChecker());
    return tid;
}

const std::string&
FilePlacement::GetPath() const
{
    return m_path;
}

void
FilePlacement::SetPath(std::string path)
{
    m_path = std::move(path);
}

Placement
FilePlacement::Place(const PlacementProblem& problem)
{
    if (m_path.empty())
    {
        throw InputError("the policy 'file' needs the path of a placement");
    }
    LineReader lines(m_path);
    return ReadPlacement(lines, problem);
}

/// Reads the file, so that a bad one stops a study before any run starts.
void
FilePlacement::Prepare(const PlacementProblem& problem)
{
    Place(problem);
}

} // namespace ns3::cdn
