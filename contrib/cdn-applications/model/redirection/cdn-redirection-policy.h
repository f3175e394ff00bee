// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_REDIRECTION_POLICY_H
#define CDN_REDIRECTION_POLICY_H

#include "ns3/cdn-client-demand.h"
#include "ns3/cdn-directory.h"
#include "ns3/object.h"

#include <optional>
#include <vector>

namespace ns3::cdn
{

/// What a redirection policy may know.
struct RedirectionRequest
{
    const Directory& directory;
    HostId client;
    /// Absent in a DNS query, which names no object.
    std::optional<ObjectId> object;
    /// The surrogates to choose among, nearest to the client first. Never empty.
    const std::vector<uint32_t>& candidates;
    /// For every surrogate, the load last heard of plus the clients sent to it since.
    const std::vector<uint64_t>& loads;
};

/// Decides which surrogate a client goes to.
class RedirectionPolicy : public Object
{
  public:
    static TypeId GetTypeId();

    /// Gives one of the candidates.
    virtual uint32_t Choose(const RedirectionRequest& request) = 0;
    /// What placement should assume of this policy; the nearest surrogate by default.
    virtual FirstStore GetFirstStore() const;
    /// A policy that says so cannot be used with DNS.
    virtual bool NeedsObject() const;
    /// A policy that says so needs probes or reports, without which loads only count up.
    virtual bool NeedsLoad() const;
    /// Returns the number of random streams used.
    virtual int64_t AssignStreams(int64_t stream);
};

} // namespace ns3::cdn

#endif // CDN_REDIRECTION_POLICY_H
