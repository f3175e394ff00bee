// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_RUN_PARTS_H
#define CDN_RUN_PARTS_H

#include <string>
#include <vector>

namespace ns3::cdn
{

class Recorder;
class RequestMetrics;

// Each part of a run writes a results file with the rows and totals of its own stretch of time.
// There, the utilisation of a link is the seconds for which it was sending.

/// In place of the request metrics themselves, a part records what they are made from.
void RecordForJoining(const RequestMetrics& metrics, bool hasRows, Recorder& recorder);

/// Makes at `path` the file of the run from those of its parts, given in order of time. The run
/// is interrupted if one of them was, or unless they are `areAll`.
void JoinParts(const std::vector<std::string>& parts, bool areAll, const std::string& path);

} // namespace ns3::cdn

#endif // CDN_RUN_PARTS_H
