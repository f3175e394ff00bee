// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_UPDATES_H
#define CDN_UPDATES_H

#include "ns3/cdn-catalogue.h"
#include "ns3/cdn-random.h"

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

namespace ns3::cdn
{

/// The origin gets a new version of an object.
struct Update
{
    int64_t timeNs; ///< From the start of the workload.
    ObjectId object;
};

/// Updates in time order. A stream can be endless, so stop reading when the requests are over.
class UpdateStream
{
  public:
    virtual ~UpdateStream() = default;

    virtual std::optional<Update> Next() = 0;
};

/// A repeatable source of updates. A stream may refer to its schedule, so keep the schedule alive.
class UpdateSchedule
{
  public:
    virtual ~UpdateSchedule() = default;

    /// Gives the same updates every time.
    virtual std::unique_ptr<UpdateStream> Open() const = 0;
};

/// Each object changes after exponential times with its lifetime as their mean, without end.
class LifetimeUpdates : public UpdateSchedule
{
  public:
    explicit LifetimeUpdates(const Catalogue& catalogue, int64_t stream = streams::UPDATES);

    std::unique_ptr<UpdateStream> Open() const override;

  private:
    Random m_random;
    double m_totalRate{0};
    std::optional<AliasTable> m_objects; ///< None if nothing ever changes.
};

/// Updates that a script or a file lists.
class ListedUpdates : public UpdateSchedule
{
  public:
    /// Sorts the updates by time.
    explicit ListedUpdates(std::vector<Update> updates);

    std::unique_ptr<UpdateStream> Open() const override;

  private:
    std::vector<Update> m_updates;
};

} // namespace ns3::cdn

#endif // CDN_UPDATES_H
