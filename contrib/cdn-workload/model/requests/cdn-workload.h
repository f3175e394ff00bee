// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_WORKLOAD_H
#define CDN_WORKLOAD_H

#include "ns3/cdn-catalogue.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::cdn
{

struct Request
{
    enum class Part : uint8_t
    {
        NONE,
        PAGE,     ///< Its embedded objects, if any, come next in the stream, with the same time.
        EMBEDDED, ///< It is requested once its page has arrived.
    };

    int64_t timeNs; ///< From the start of the workload.
    uint32_t group; ///< The client group that asks.
    ObjectId object;
    uint64_t offset{0};      ///< Where the bytes asked for start.
    uint64_t length{0};      ///< How many they are; 0 stands for the whole object.
    bool conditional{false}; ///< The client's copy is still good, so no body moves (status 304).
    bool uncacheable{false}; ///< The response may neither come from a cache nor enter one.
    Part part{Part::NONE};
    bool isLastOfUser{false}; ///< Set where that is known, so that the user can be forgotten.
    /// The surfer, or the client of a log, below 2^31.
    std::optional<uint32_t> user{};
};

/// Requests in time order, made as they are asked for.
class RequestStream
{
  public:
    virtual ~RequestStream() = default;

    /// The next request, or nothing from the end on.
    virtual std::optional<Request> Next() = 0;
};

/// The first `count` requests of a stream.
std::unique_ptr<RequestStream> FirstRequests(std::unique_ptr<RequestStream> stream, uint64_t count);

/// Passes each request of a stream through a function, which may change anything but its time.
std::unique_ptr<RequestStream> ChangeRequests(std::unique_ptr<RequestStream> stream,
                                              std::function<void(Request&)> change);

/// Long-run demand. Group g asks for object o at the rate
/// groupRates[g] * profiles[groupProfiles[g]][o].
struct ExpectedDemand
{
    std::vector<double> groupRates;            ///< Requests per second.
    std::vector<uint32_t> groupProfiles;       ///< Groups with equal tastes share a profile.
    std::vector<std::vector<double>> profiles; ///< Each has a share per object, summing to 1.
};

/// A repeatable source of requests. A stream may refer to its workload, so keep the workload alive.
class Workload
{
  public:
    virtual ~Workload() = default;

    virtual uint32_t GroupCount() const = 0;

    /// How many requests Open() gives.
    virtual uint64_t RequestCount() const = 0;

    /// Gives the same requests every time, so that all policies meet the same demand.
    virtual std::unique_ptr<RequestStream> Open() const = 0;

    /// A separate, earlier period for a policy to learn from. Throws InputError if there is none.
    virtual std::unique_ptr<RequestStream> OpenEarlier() const;

    /// The demand that the model implies, or nothing if it can only be counted from the requests.
    virtual std::optional<ExpectedDemand> Expected() const;
};

/// A workload made from the requests of another, for the same client groups. Unless a subclass
/// says otherwise, it has as many requests as the other, and no expected demand.
class WorkloadWrapper : public Workload
{
  public:
    uint32_t GroupCount() const override;
    uint64_t RequestCount() const override;
    std::unique_ptr<RequestStream> Open() const override;
    std::unique_ptr<RequestStream> OpenEarlier() const override;

  protected:
    explicit WorkloadWrapper(std::shared_ptr<const Workload> base);

    std::shared_ptr<const Workload> m_base;

  private:
    /// Makes the requests of a period from those of the other workload.
    virtual std::unique_ptr<RequestStream> Wrap(std::unique_ptr<RequestStream> requests,
                                                bool isEarlier) const = 0;
};

/// The workload with each object o replaced by objects[o], for use with another catalogue. It has
/// no expected demand.
std::shared_ptr<const Workload> RenumberObjects(std::shared_ptr<const Workload> workload,
                                                std::vector<ObjectId> objects);

/// Requests that a script lists itself.
class ListedWorkload : public Workload
{
  public:
    /// Sorts the requests by time, keeping the order of simultaneous ones.
    ListedWorkload(uint32_t groupCount, std::vector<Request> requests);

    uint32_t GroupCount() const override;
    uint64_t RequestCount() const override;
    std::unique_ptr<RequestStream> Open() const override;

  private:
    uint32_t m_groupCount;
    std::vector<Request> m_requests;
};

} // namespace ns3::cdn

#endif // CDN_WORKLOAD_H
