// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_INPUT_RECORDS_H
#define CDN_INPUT_RECORDS_H

#include <string>

namespace ns3::cdn
{

class Database;
class Recorder;
struct Communities;
struct Inputs;
struct Placement;

/// What was assumed or left out in reading the inputs.
void RecordInputNotes(const Inputs& inputs, Recorder& recorder);

/// The routers with their roles, and the links. Of a large network, only the routers with a role
/// and the links that `database` shows to have carried packets.
void RecordMap(const Inputs& inputs, const Database& database, Recorder& recorder);

void RecordCommunities(const Inputs& inputs, const Communities& communities, Recorder& recorder);

/// A row for each copy, and the same as placement.csv in the folder.
void RecordCopies(const Inputs& inputs,
                  const Placement& placement,
                  const std::string& folder,
                  Recorder& recorder);

} // namespace ns3::cdn

#endif // CDN_INPUT_RECORDS_H
