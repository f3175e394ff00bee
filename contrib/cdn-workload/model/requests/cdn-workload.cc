// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-workload.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <string>
#include <utility>

namespace ns3::cdn
{

namespace
{

class ListedRequestStream : public RequestStream
{
  public:
    explicit ListedRequestStream(const std::vector<Request>& requests)
        : m_requests(requests)
    {
    }

    std::optional<Request> Next() override
    {
        if (m_next == m_requests.size())
        {
            return std::nullopt;
        }
        return m_requests[m_next++];
    }

  private:
    const std::vector<Request>& m_requests;
    size_t m_next{0};
};

class CountedRequestStream : public RequestStream
{
  public:
    CountedRequestStream(std::unique_ptr<RequestStream> stream, uint64_t count)
        : m_stream(std::move(stream)),
          m_left(count)
    {
    }

    std::optional<Request> Next() override
    {
        if (m_left == 0)
        {
            return std::nullopt;
        }
        --m_left;
        return m_stream->Next();
    }

  private:
    std::unique_ptr<RequestStream> m_stream;
    uint64_t m_left;
};

class ChangedRequestStream : public RequestStream
{
  public:
    ChangedRequestStream(std::unique_ptr<RequestStream> stream,
                         std::function<void(Request&)> change)
        : m_stream(std::move(stream)),
          m_change(std::move(change))
    {
    }

    std::optional<Request> Next() override
    {
        std::optional<Request> request = m_stream->Next();
        if (request)
        {
            m_change(*request);
        }
        return request;
    }

  private:
    std::unique_ptr<RequestStream> m_stream;
    std::function<void(Request&)> m_change;
};

class RenumberedWorkload : public WorkloadWrapper
{
  public:
    RenumberedWorkload(std::shared_ptr<const Workload> workload, std::vector<ObjectId> objects)
        : WorkloadWrapper(std::move(workload)),
          m_objects(std::move(objects))
    {
    }

  private:
    std::unique_ptr<RequestStream> Wrap(std::unique_ptr<RequestStream> requests,
                                        bool /*isEarlier*/) const override
    {
        return ChangeRequests(std::move(requests), [this](Request& request) {
            request.object = m_objects.at(request.object);
        });
    }

    std::vector<ObjectId> m_objects;
};

} // namespace

std::shared_ptr<const Workload>
RenumberObjects(std::shared_ptr<const Workload> workload, std::vector<ObjectId> objects)
{
    return std::make_shared<RenumberedWorkload>(std::move(workload), std::move(objects));
}

std::unique_ptr<RequestStream>
FirstRequests(std::unique_ptr<RequestStream> stream, uint64_t count)
{
    return std::make_unique<CountedRequestStream>(std::move(stream), count);
}

std::unique_ptr<RequestStream>
ChangeRequests(std::unique_ptr<RequestStream> stream, std::function<void(Request&)> change)
{
    return std::make_unique<ChangedRequestStream>(std::move(stream), std::move(change));
}

std::unique_ptr<RequestStream>
Workload::OpenEarlier() const
{
    throw InputError("this workload has no earlier period to learn from");
}

std::optional<ExpectedDemand>
Workload::Expected() const
{
    return std::nullopt;
}

WorkloadWrapper::WorkloadWrapper(std::shared_ptr<const Workload> base)
    : m_base(std::move(base))
{
}

uint32_t
WorkloadWrapper::GroupCount() const
{
    return m_base->GroupCount();
}

uint64_t
WorkloadWrapper::RequestCount() const
{
    return m_base->RequestCount();
}

std::unique_ptr<RequestStream>
WorkloadWrapper::Open() const
{
    return Wrap(m_base->Open(), false);
}

std::unique_ptr<RequestStream>
WorkloadWrapper::OpenEarlier() const
{
    return Wrap(m_base->OpenEarlier(), true);
}

ListedWorkload::ListedWorkload(uint32_t groupCount, std::vector<Request> requests)
    : m_groupCount(groupCount),
      m_requests(std::move(requests))
{
    for (const Request& request : m_requests)
    {
        if (request.timeNs < 0 || request.group >= groupCount)
        {
            throw InputError("a listed request needs a time from 0 on and a group below " +
                             std::to_string(groupCount));
        }
    }
    std::stable_sort(m_requests.begin(), m_requests.end(), [](const auto& a, const auto& b) {
        return a.timeNs < b.timeNs;
    });
}

uint32_t
ListedWorkload::GroupCount() const
{
    return m_groupCount;
}

uint64_t
ListedWorkload::RequestCount() const
{
    return m_requests.size();
}

std::unique_ptr<RequestStream>
ListedWorkload::Open() const
{
    return std::make_unique<ListedRequestStream>(m_requests);
}

} // namespace ns3::cdn
