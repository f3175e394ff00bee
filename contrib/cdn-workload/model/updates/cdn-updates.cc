// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-updates.h"

#include "ns3/cdn-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

namespace
{

/// Independent Poisson processes add up to one, whose events fall on each in proportion to its
/// rate.
class PoissonUpdateStream : public UpdateStream
{
  public:
    PoissonUpdateStream(const Random& random, double rate, const AliasTable& objects)
        : m_random(random),
          m_meanGapNs(1e9 / rate),
          m_objects(objects)
    {
    }

    std::optional<Update> Next() override
    {
        m_timeNs += m_random.Exponential(m_meanGapNs);
        if (m_timeNs >= 0x1p62) // beyond any simulation, and close to overflow
        {
            return std::nullopt;
        }
        return Update{std::llround(m_timeNs), m_objects.Draw(m_random)};
    }

  private:
    Random m_random;
    double m_meanGapNs;
    const AliasTable& m_objects;
    double m_timeNs{0};
};

class ListedUpdateStream : public UpdateStream
{
  public:
    ListedUpdateStream() = default;

    explicit ListedUpdateStream(const std::vector<Update>& updates)
        : m_next(updates.data()),
          m_end(updates.data() + updates.size())
    {
    }

    std::optional<Update> Next() override
    {
        return m_next == m_end ? std::nullopt : std::optional(*m_next++);
    }

  private:
    const Update* m_next{nullptr};
    const Update* m_end{nullptr};
};

} // namespace

LifetimeUpdates::LifetimeUpdates(const Catalogue& catalogue, int64_t stream)
    : m_random(stream)
{
    std::vector<double> rates(catalogue.Count());
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        rates[object] = 1 / catalogue.Lifetime(object);
        m_totalRate += rates[object];
    }
    if (m_totalRate > 0)
    {
        m_objects.emplace(rates);
    }
}

std::unique_ptr<UpdateStream>
LifetimeUpdates::Open() const
{
    if (!m_objects)
    {
        return std::make_unique<ListedUpdateStream>();
    }
    return std::make_unique<PoissonUpdateStream>(m_random, m_totalRate, *m_objects);
}

ListedUpdates::ListedUpdates(std::vector<Update> updates)
    : m_updates(std::move(updates))
{
    std::stable_sort(m_updates.begin(), m_updates.end(), [](const auto& a, const auto& b) {
        return a.timeNs < b.timeNs;
    });
    if (!m_updates.empty() && m_updates.front().timeNs < 0)
    {
        throw InputError("an update cannot come before time 0");
    }
}

std::unique_ptr<UpdateStream>
ListedUpdates::Open() const
{
    return std::make_unique<ListedUpdateStream>(m_updates);
}

} // namespace ns3::cdn
