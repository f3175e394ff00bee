// SPDX-License-Identifier: GPL-2.0-only

// A surrogate's messages that carry no requested object: pushes, invalidations, subscriptions,
// digests, probes and load reports.

#include "cdn-surrogate.h"

#include "ns3/cdn-origin.h"
#include "ns3/simulator.h"

#include <utility>

namespace ns3::cdn
{

namespace
{

constexpr std::string_view DIGEST_PATH = "/digest";

} // namespace

void
Surrogate::ServeOther(const HttpMessage& request, const HttpReply& reply)
{
    const auto peer = GetDirectory().Find(Role::SURROGATE, reply.GetPeer());
    const auto object = ParseObjectPath(GetCatalogue(), request.target);
    if (request.method == "GET" && request.target == HEALTH_PATH)
    {
        // The probe itself is no load.
        reply.Send(HttpMessage::Response(204).Add(LOAD_FIELD, std::to_string(GetLoad() - 1)));
    }
    else if (request.method == "POST" && request.target == DIGEST_PATH)
    {
        reply.Send(HttpMessage::Response(peer ? ReceiveDigest(peer->index, request) : 403));
    }
    else if (object && (request.method == "PUT" || request.method == "DELETE"))
    {
        const bool trusted = peer || GetDirectory().Find(Role::ORIGIN, reply.GetPeer());
        reply.Send(HttpMessage::Response(trusted ? ReceiveNotice(*object, request) : 403));
    }
    else
    {
        ContentServer::ServeOther(request, reply);
    }
}

unsigned
Surrogate::ReceiveNotice(ObjectId object, const HttpMessage& request)
{
    const auto version = ParseEntityTag(request.Get("ETag"));
    const bool hasBody = request.method == "PUT";
    if (!version || (hasBody && request.bodySize != GetCatalogue().Size(object)))
    {
        ++m_totals.malformed;
        return 400;
    }
    const auto fetch = m_fetches.find(object);
    if (fetch != m_fetches.end())
    {
        fetch->second.latest = std::max(fetch->second.latest, *version);
    }
    const StoredCopy* held = m_store.Find(object);
    const bool wanted = held != nullptr || m_store.IsReserved(object) || fetch != m_fetches.end();
    if (hasBody && wanted)
    {
        m_store.Put(object,
                    request.bodySize,
                    CopyIn(request, *version, Simulator::Now()),
                    ObjectStore::Arrival::PUSHED);
    }
    else if (held != nullptr && held->version < *version)
    {
        m_store.Erase(object);
    }
    // Surrogates may have taken copies from each other, so each passes a version on only once.
    if (ObjectVersion& passedOn = m_passedOn[object]; *version > passedOn)
    {
        passedOn = *version;
        Publish(object, *version, hasBody);
    }
    return wanted || HasHolders(object) || !hasBody ? 204 : 410;
}

unsigned
Surrogate::ReceiveDigest(uint32_t peer, const HttpMessage& request)
{
    std::optional<Digest> digest = Digest::Parse(request.body);
    if (!digest)
    {
        ++m_totals.malformed;
        return 400;
    }
    m_digests.insert_or_assign(peer, std::move(*digest));
    return 204;
}

void
Surrogate::AnnounceCopies()
{
    SendHoldings(Origin::COPIES_PATH, std::exchange(m_unannounced, {}));
}

void
Surrogate::SendHoldings(std::string_view path, const std::vector<ObjectId>& objects)
{
    std::map<uint32_t, std::string> lists;
    for (const ObjectId object : objects)
    {
        const StoredCopy* held = m_store.Find(object);
        lists[GetCatalogue().Origin(object)] +=
            std::to_string(object) + " " + (held != nullptr ? std::to_string(held->version) : "-") +
            "\n";
    }
    for (const auto& [origin, list] : lists)
    {
        PostToOrigin(origin,
                     HttpMessage::Request("POST", std::string(path)).SetBody("text/plain", list),
                     0);
    }
}

void
Surrogate::PostToOrigin(uint32_t origin, const HttpMessage& request, uint32_t failures)
{
    const auto onDone = [this, origin, request, failures](const HttpResult& result) {
        if (result.response.status == 204)
        {
            m_totals.freshnessBytes += result.bytes;
            return;
        }
        // Unknown to their origin, the copies would go stale for good, so this never gives up.
        BackOff(failures + 1,
                [this, origin, request, failures] { PostToOrigin(origin, request, failures + 1); });
    };
    Http().Send(GetDirectory().AddressOf({Role::ORIGIN, origin}), request, {onDone});
}

void
Surrogate::SendDigests()
{
    HttpMessage request = HttpMessage::Request("POST", std::string(DIGEST_PATH));
    request.SetBody("application/x-bloom-filter",
                    Digest(GetCache()->GetContents(), m_digestBits).GetBytes());
    const auto onDone = [this](const HttpResult& result) {
        m_totals.digestBytes += result.outcome == Outcome::OK ? result.bytes : 0;
    };
    for (uint32_t peer = 0; peer < GetDirectory().Count(Role::SURROGATE); ++peer)
    {
        if (peer != GetHostId().index)
        {
            Http().Send(GetDirectory().AddressOf({Role::SURROGATE, peer}), request, {onDone});
        }
    }
    m_digestAlarm.Set(m_digestInterval, [this] { SendDigests(); });
}

void
Surrogate::SendReport()
{
    HttpMessage report = HttpMessage::Request("POST", std::string(REPORT_PATH));
    report.Add(LOAD_FIELD, std::to_string(GetLoad()));
    Http().Send(GetDirectory().AddressOf({Role::REDIRECTOR, 0}), std::move(report), {});
    m_reportAlarm.Set(m_reportInterval, [this] { SendReport(); });
}

} // namespace ns3::cdn
