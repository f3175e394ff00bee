// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-queue-discs.h"

#include "ns3/cobalt-queue-disc.h"
#include "ns3/fq-cobalt-queue-disc.h"
#include "ns3/fq-pie-queue-disc.h"
#include "ns3/pie-queue-disc.h"
#include "ns3/red-queue-disc.h"

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

namespace ns3::cdn
{
namespace
{

/// The root keeps this alive through its trace source, so the pointers here do not own.
class QueueDiscStreams
{
  public:
    QueueDiscStreams(QueueDisc* root, std::function<int64_t()> firstStream)
        : m_root(root),
          m_firstStream(std::move(firstStream))
    {
    }

    /// No queue draws a number before it has taken its first packet.
    void NotifyEnqueue()
    {
        if (m_root != nullptr)
        {
            Assign(std::exchange(m_root, nullptr));
        }
        for (auto& [parent, assigned] : m_growing)
        {
            while (assigned < parent->GetNQueueDiscClasses())
            {
                AssignOwn(PeekPointer(parent->GetQueueDiscClass(assigned++)->GetQueueDisc()));
            }
        }
    }

  private:
    void Assign(QueueDisc* disc)
    {
        if (dynamic_cast<FqPieQueueDisc*>(disc) != nullptr ||
            dynamic_cast<FqCobaltQueueDisc*>(disc) != nullptr)
        {
            m_growing.emplace_back(disc, 0);
            return;
        }
        AssignOwn(disc);
        for (std::size_t child = 0; child < disc->GetNQueueDiscClasses(); ++child)
        {
            Assign(PeekPointer(disc->GetQueueDiscClass(child)->GetQueueDisc()));
        }
    }

    void AssignOwn(QueueDisc* disc)
    {
        AssignAs<RedQueueDisc>(disc);
        AssignAs<PieQueueDisc>(disc);
        AssignAs<CobaltQueueDisc>(disc);
    }

    /// QueueDisc has no virtual AssignStreams.
    template <typename Kind>
    void AssignAs(QueueDisc* disc)
    {
        auto* drawing = dynamic_cast<Kind*>(disc);
        if (const int64_t first = m_firstStream(); drawing != nullptr && first >= 0)
        {
            m_used += drawing->AssignStreams(first + m_used % STREAMS_PER_QUEUE_DISC);
        }
    }

    QueueDisc* m_root; ///< Null from the first packet on.
    std::function<int64_t()> m_firstStream;
    int64_t m_used = 0;
    /// Discs that add a queue for each new flow, and how many of their queues have a stream.
    std::vector<std::pair<QueueDisc*, std::size_t>> m_growing;
};

} // namespace

void
AssignQueueDiscStreams(const Ptr<QueueDisc>& root, std::function<int64_t()> firstStream)
{
    const auto assigner =
        std::make_shared<QueueDiscStreams>(PeekPointer(root), std::move(firstStream));
    root->TraceConnectWithoutContext("Enqueue",
                                     Callback<void, Ptr<const QueueDiscItem>>(
                                         [assigner](const auto&) { assigner->NotifyEnqueue(); }));
}

void
TellRedTheRate(const Ptr<QueueDisc>& root, const DataRate& rate)
{
    if (DynamicCast<RedQueueDisc>(root))
    {
        TypeId::AttributeInformation attribute;
        RedQueueDisc::GetTypeId().LookupAttributeByName("LinkBandwidth", &attribute);
        DataRateValue present;
        root->GetAttribute(attribute.name, present);
        if (present.SerializeToString(attribute.checker) ==
            attribute.originalInitialValue->SerializeToString(attribute.checker))
        {
            root->SetAttribute(attribute.name, DataRateValue(rate));
        }
    }
    for (std::size_t child = 0; child < root->GetNQueueDiscClasses(); ++child)
    {
        TellRedTheRate(root->GetQueueDiscClass(child)->GetQueueDisc(), rate);
    }
}

} // namespace ns3::cdn
