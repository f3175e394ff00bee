// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SHARED_KEYS_H
#define CDN_SHARED_KEYS_H

#include "../scenario/cdn-settings.h"

namespace ns3::cdn
{

// The keys that several files read. Each is declared, with its help, beside its main reader.

extern const TypedKey<std::vector<std::string>> CDN_CAPACITY;
extern const TypedKey<Choice> CDN_REDIRECTION;
extern const TypedKey<std::string> CDN_REDIRECT_TO;
extern const TypedKey<uint64_t> CDN_SURROGATES;
extern const TypedKey<std::optional<bool>> CLIENT_USERS;
extern const TypedKey<bool> OUTPUT_FLOW_MONITOR;
extern const TypedKey<std::vector<std::string>> OUTPUT_PCAP;
extern const TypedKey<Choice> PLACEMENT_DEMAND;
extern const TypedKey<std::vector<std::string>> PLACEMENT_POLICIES;
extern const TypedKey<std::string> PREFETCH_POLICY;
extern const TypedKey<bool> REDRAW_NETWORK;
extern const TypedKey<bool> SATELLITE_PCAP;
extern const TypedKey<std::string> SITE_CATALOGUE;
extern const TypedKey<std::string> SITE_FILE;
extern const TypedKey<uint32_t> SITE_EMBEDDED;
extern const TypedKey<Choice> SITE_MODEL;
extern const TypedKey<std::string> TOPOLOGY_FILE;
extern const TypedKey<Choice> TOPOLOGY_FORMAT;
extern const TypedKey<Choice> TOPOLOGY_MODEL;
extern const TypedKey<std::vector<std::string>> WORKLOAD_FILE;
extern const TypedKey<Choice> WORKLOAD_MODEL;
extern const TypedKey<uint64_t> WORKLOAD_REQUESTS;

/// Whether client.users is on, or follows from the keys that need it.
bool HasUsers(const Scenario& scenario);

/// Passes on what was noted about a key or a file, after its name. A warning stays one.
void PassOnNotes(const std::string& source,
                 const std::vector<std::string>& from,
                 std::vector<std::string>& to);

} // namespace ns3::cdn

#endif // CDN_SHARED_KEYS_H
