// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-control-messages.h"

#include "ns3/cdn-big-endian.h"

#include <algorithm>
#include <iterator>

namespace ns3::cdn
{

namespace
{

constexpr std::string_view CONTROL_TYPE = "application/x-cdn-placement";

void
AppendIds(std::string& body, const std::vector<ObjectId>& ids)
{
    AppendBigEndian(body, ids.size(), 4);
    for (const ObjectId id : ids)
    {
        AppendBigEndian(body, id, 4);
    }
}

class ControlReader : public ByteReader
{
  public:
    using ByteReader::ByteReader;

    uint32_t ReadId(uint32_t count)
    {
        const auto id = Read<uint32_t>();
        m_hasUnknownId |= id >= count;
        return id;
    }

    std::vector<ObjectId> ReadIds(uint32_t count)
    {
        std::vector<ObjectId> ids;
        for (auto left = Read<uint32_t>(); left > 0 && !HasOverrun(); --left)
        {
            ids.push_back(ReadId(count));
        }
        return ids;
    }

    /// The message, if it was all of the body and in order.
    template <typename Message>
    std::optional<Message> Accept(Message message) const
    {
        const bool isGood = Rest().empty() && !HasOverrun() && !m_hasUnknownId;
        return isGood ? std::optional(std::move(message)) : std::nullopt;
    }

  private:
    bool m_hasUnknownId = false;
};

} // namespace

HttpMessage
ControlRequest(std::string_view path, std::string body)
{
    HttpMessage request = HttpMessage::Request("POST", std::string(path));
    request.SetBody(CONTROL_TYPE, std::move(body));
    return request;
}

HttpMessage
ControlResponse(std::string body)
{
    HttpMessage response = HttpMessage::Response(200);
    response.SetBody(CONTROL_TYPE, std::move(body));
    return response;
}

std::string
FormatSerial(uint64_t serial)
{
    std::string body;
    AppendBigEndian(body, serial, 8);
    return body;
}

std::optional<uint64_t>
ParseSerial(std::string_view body)
{
    ControlReader reader(body);
    const auto serial = reader.Read<uint64_t>();
    return reader.Accept(serial);
}

std::string
CountReport::Format() const
{
    std::string body = FormatSerial(serial);
    for (const auto& [pair, count] : counts)
    {
        AppendBigEndian(body, pair.first, 4);
        AppendBigEndian(body, pair.second, 4);
        AppendBigEndian(body, count, 4);
    }
    return body;
}

std::optional<CountReport>
CountReport::Parse(std::string_view body, uint32_t storeCount, uint32_t objectCount)
{
    ControlReader reader(body);
    CountReport report;
    report.serial = reader.Read<uint64_t>();
    while (!reader.Rest().empty())
    {
        const StoreId store = reader.ReadId(storeCount);
        const ObjectId object = reader.ReadId(objectCount);
        report.counts[{store, object}] += reader.Read<uint32_t>();
    }
    return reader.Accept(std::move(report));
}

std::string
PlacementOrder::Format() const
{
    std::string body;
    AppendBigEndian(body, epoch, 4);
    AppendBigEndian(body, deadline.GetNanoSeconds(), 8);
    AppendBigEndian(body, capacity, 8);
    AppendBigEndian(body, allowance, 8);
    AppendIds(body, wanted);
    AppendIds(body, drops);
    return body;
}

std::optional<PlacementOrder>
PlacementOrder::Parse(std::string_view body, uint32_t objectCount)
{
    ControlReader reader(body);
    PlacementOrder order;
    order.epoch = reader.Read<uint32_t>();
    order.deadline = NanoSeconds(reader.Read<uint64_t>() & INT64_MAX);
    order.capacity = reader.Read<uint64_t>();
    order.allowance = reader.Read<uint64_t>();
    order.wanted = reader.ReadIds(objectCount);
    order.drops = reader.ReadIds(objectCount);
    return reader.Accept(std::move(order));
}

std::string
HoldingChange::Format() const
{
    std::string body;
    AppendBigEndian(body, object, 4);
    AppendBigEndian(body, isHeld ? 1 : 0, 1);
    return body;
}

std::optional<std::vector<ObjectId>>
HoldingChange::Apply(std::string_view body, const std::vector<ObjectId>& held, uint32_t objectCount)
{
    ControlReader reader(body);
    std::map<ObjectId, bool> changes;
    while (!reader.Rest().empty())
    {
        const ObjectId object = reader.ReadId(objectCount);
        changes[object] = reader.Read<uint8_t>() != 0;
    }
    std::vector<ObjectId> after;
    std::copy_if(held.begin(), held.end(), std::back_inserter(after), [&](ObjectId object) {
        return changes.count(object) == 0;
    });
    for (const auto& [object, isHeld] : changes)
    {
        if (isHeld)
        {
            after.push_back(object);
        }
    }
    return reader.Accept(std::move(after));
}

std::string
LinkReport::Format() const
{
    std::string body = FormatSerial(serial);
    for (const auto& [page, targets] : links)
    {
        AppendBigEndian(body, page, 4);
        AppendIds(body, targets);
    }
    return body;
}

std::optional<LinkReport>
LinkReport::Parse(std::string_view body, uint32_t pageCount)
{
    ControlReader reader(body);
    LinkReport report;
    report.serial = reader.Read<uint64_t>();
    while (!reader.Rest().empty())
    {
        const ObjectId page = reader.ReadId(pageCount);
        report.links[page] = reader.ReadIds(pageCount);
    }
    return reader.Accept(std::move(report));
}

} // namespace ns3::cdn
