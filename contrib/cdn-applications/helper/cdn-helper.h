// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_HELPER_H
#define CDN_HELPER_H

#include "ns3/application-container.h"
#include "ns3/cdn-redirector.h"
#include "ns3/cdn-surrogate.h"
#include "ns3/cdn-workload-player.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"

namespace ns3::cdn
{

/// Installs a CDN's applications on nodes that have IPv4 addresses, and plays a workload on them.
/// They live until Simulator::Destroy(), with or without the helper. Mistakes throw InputError.
class CdnHelper
{
  public:
    enum class Loading : uint8_t
    {
        PRELOADED, ///< Placed objects are there at time zero.
        NETWORK,   ///< Origins push them, and the workload starts when that is done.
    };

    enum class Restart : uint8_t
    {
        WARM,
        EMPTY,
    };

    explicit CdnHelper(std::shared_ptr<const Catalogue> catalogue);

    /// For the applications of that role that are installed afterwards.
    void SetAttribute(Role role, const std::string& name, const AttributeValue& value);
    /// Such as "random" or "bounded-load[Factor=2]"; "nearest" by default. Before any Install. If
    /// the policy goes by load and neither probes nor reports are on, surrogates report every
    /// second.
    void SetRedirectionPolicy(const std::string& description);
    /// Has all hosts speak TLS, with origins and surrogates on port 443 and the redirector on 8443.
    /// Before any Install. A satellite's hosts take the attribute Tls from their own helper.
    void UseTls(TlsVersion version);
    /// Before anything is placed.
    void SetLoading(Loading loading);

    /// Takes distances from anything with Hops(node, node), such as a TopologyHelper. Without this
    /// they are counted in ns-3 channels, which cannot see the routers of express forwarding.
    /// If it has HopsNow(node, node) too, requests record that, and so count detours.
    template <typename Network>
    void MeasureHopsWith(const Network& network)
    {
        const Directory::Measure hops = [network](const Ptr<Node>& from, const Ptr<Node>& to) {
            return network.Hops(from, to);
        };
        m_directory->SetMeasures(hops, [network](const Ptr<Node>& from, const Ptr<Node>& to) {
            return HopsNow(network, from, to, 0);
        });
    }

    /// Hosts of a role are numbered in the order of installation. Origin i owns the objects whose
    /// origin index is i, and client i issues the requests of group i.
    ApplicationContainer InstallOrigins(const NodeContainer& nodes);
    ApplicationContainer InstallSurrogates(const NodeContainer& nodes);
    ApplicationContainer InstallRedirector(Ptr<Node> node);
    ApplicationContainer InstallClients(const NodeContainer& nodes);

    /// Gives each surrogate a pull cache, such as "lru" or "gdsf[MinRequests=2]". `capacities` has
    /// one size for all or one for each.
    void InstallCaches(const std::string& description, const std::vector<uint64_t>& capacities);
    /// Lets surrogates see into each other's caches, in place of digests.
    void UseIdealDirectory();
    /// Has another application finish with the workload, as the CDN's own do.
    void FinishWithWorkload(Ptr<CdnApplication> application);

    /// The times are simulation times.
    void Fail(HostId host, const Time& at) const;
    void Recover(HostId host, const Time& at, Restart restart = Restart::WARM) const;

    /// After everything is installed. Returns the number of streams used.
    int64_t AssignStreams(int64_t stream);

    /// Schedules the workload, last of all. When its last request has ended, the applications close
    /// their sockets and stop, so Simulator::Run() returns unless something else is running.
    Ptr<WorkloadPlayer> Play(std::shared_ptr<const Workload> workload,
                             std::shared_ptr<const UpdateSchedule> updates = nullptr);

    const std::shared_ptr<Directory>& GetDirectory() const;
    Loading GetLoading() const;
    Ptr<RedirectionPolicy> GetRedirectionPolicy() const;
    Ptr<CdnApplication> Get(HostId host) const;
    const std::vector<Ptr<Origin>>& GetOrigins() const;
    const std::vector<Ptr<Surrogate>>& GetSurrogates() const;
    const std::vector<Ptr<Client>>& GetClients() const;
    /// Null if none is installed.
    Ptr<Redirector> GetRedirector() const;

  private:
    template <typename Network>
    static auto HopsNow(const Network& network,
                        const Ptr<Node>& from,
                        const Ptr<Node>& to,
                        int /*preferred*/) -> decltype(network.HopsNow(from, to))
    {
        return network.HopsNow(from, to);
    }

    template <typename Network>
    static auto HopsNow(const Network& network,
                        const Ptr<Node>& from,
                        const Ptr<Node>& to,
                        long /*otherwise*/)
    {
        return network.Hops(from, to);
    }

    template <typename Kind>
    ApplicationContainer Install(Role role,
                                 const NodeContainer& nodes,
                                 std::vector<Ptr<Kind>>& installed);
    void CheckComplete(const Workload& workload) const;
    void EnsureLoadIsHeard() const;
    void StartWhenLoaded(const Ptr<WorkloadPlayer>& player) const;

    std::shared_ptr<Directory> m_directory;
    std::shared_ptr<Steering> m_steering;
    Loading m_loading = Loading::PRELOADED;
    std::map<Role, ObjectFactory> m_factories;
    std::vector<Ptr<Origin>> m_origins;
    std::vector<Ptr<Surrogate>> m_surrogates;
    std::vector<Ptr<Redirector>> m_redirectors;
    std::vector<Ptr<Client>> m_clients;
    std::vector<Ptr<CdnApplication>> m_applications;
};

} // namespace ns3::cdn

#endif // CDN_HELPER_H
