// SPDX-License-Identifier: GPL-2.0-only

// The three steps of C3i's second phase (Sidiropoulos et al., 2007, section 5.1).
//
// Cohesion is degrees / internal - 2, so a change improves it exactly when the links that it makes
// internal, per unit of degree that it adds, exceed the cluster's own ratio. Step 1 takes
// O(links of the cluster * log), and steps 2 and 3 are linear per pass.

#include "ns3/cdn-page-cluster.h"

#include <algorithm>
#include <functional>
#include <iterator>

namespace ns3::cdn
{

namespace
{

constexpr ObjectId NO_PAGE = std::numeric_limits<ObjectId>::max();

} // namespace

LinkRows
UndirectedLinks(const SiteGraph& site)
{
    LinkRows rows;
    rows.offsets.push_back(0);
    rows.pages.reserve(2 * site.LinkCount());
    for (ObjectId page = 0; page < site.PageCount(); ++page)
    {
        const PageRange out = site.OutLinks(page);
        const PageRange in = site.InLinks(page);
        std::set_union(out.begin(),
                       out.end(),
                       in.begin(),
                       in.end(),
                       std::back_inserter(rows.pages));
        rows.offsets.push_back(static_cast<uint32_t>(rows.pages.size()));
    }
    return rows;
}

double
LinkTally::Cohesion() const
{
    return internal == 0 ? std::numeric_limits<double>::infinity()
                         : static_cast<double>(external) / static_cast<double>(internal);
}

bool
LinkTally::IsCommunity() const
{
    return 2 * internal > external;
}

PageCluster::PageCluster(const LinkRows& links)
    : m_links(links),
      m_states(links.offsets.size() - 1)
{
    uint32_t highestDegree = 0;
    for (ObjectId page = 0; page < m_states.size(); ++page)
    {
        m_states[page].degree = static_cast<uint32_t>(links.Of(page).size());
        highestDegree = std::max(highestDegree, m_states[page].degree);
    }
    m_candidates.resize(highestDegree + 1);
}

void
PageCluster::Clear()
{
    for (const ObjectId page : m_touched)
    {
        m_states[page] = {m_states[page].degree};
    }
    m_touched.clear();
    m_size = 0;
    m_internal = 0;
    m_degrees = 0;
}

void
PageCluster::Touch(ObjectId page)
{
    if (!m_states[page].isTouched)
    {
        m_states[page].isTouched = true;
        m_touched.push_back(page);
    }
}

void
PageCluster::Add(ObjectId page)
{
    Touch(page);
    m_states[page].isInside = true;
    ++m_size;
    m_internal += m_states[page].linksIn;
    m_degrees += m_states[page].degree;
    for (const ObjectId neighbour : m_links.Of(page))
    {
        Touch(neighbour);
        ++m_states[neighbour].linksIn;
    }
}

void
PageCluster::Remove(ObjectId page)
{
    m_states[page].isInside = false;
    --m_size;
    m_internal -= m_states[page].linksIn;
    m_degrees -= m_states[page].degree;
    for (const ObjectId neighbour : m_links.Of(page))
    {
        --m_states[neighbour].linksIn;
    }
}

bool
PageCluster::Contains(ObjectId page) const
{
    return m_states[page].isInside;
}

size_t
PageCluster::Size() const
{
    return m_size;
}

LinkTally
PageCluster::Tally() const
{
    return {m_internal, m_degrees - 2 * m_internal};
}

std::vector<ObjectId>
PageCluster::Pages() const
{
    std::vector<ObjectId> pages;
    std::copy_if(m_touched.begin(), m_touched.end(), std::back_inserter(pages), [this](auto page) {
        return Contains(page);
    });
    return pages;
}

std::vector<ObjectId>
PageCluster::Boundary() const
{
    std::vector<ObjectId> pages;
    std::copy_if(m_touched.begin(), m_touched.end(), std::back_inserter(pages), [this](auto page) {
        return !Contains(page) && m_states[page].linksIn > 0;
    });
    return pages;
}

bool
PageCluster::Improves(uint64_t internalLinks, uint64_t degrees) const
{
    return internalLinks * m_degrees > m_internal * degrees;
}

/// Cohesion only improves during step 1, so a page that does not help now cannot help until it
/// gains a link, and is offered again then.
void
PageCluster::Offer(ObjectId page)
{
    const PageState& state = m_states[page];
    if (state.isInside || !Improves(state.linksIn, state.degree))
    {
        return;
    }
    std::vector<Candidate>& heap = m_candidates[state.linksIn];
    heap.emplace_back(state.linksIn == 1 ? ~state.degree : state.degree, page);
    std::push_heap(heap.begin(), heap.end(), std::greater<>());
    m_highestHeap = std::max(m_highestHeap, state.linksIn);
}

ObjectId
PageCluster::TakeBestCandidate()
{
    for (; m_highestHeap > 0; --m_highestHeap)
    {
        std::vector<Candidate>& heap = m_candidates[m_highestHeap];
        while (!heap.empty())
        {
            std::pop_heap(heap.begin(), heap.end(), std::greater<>());
            const ObjectId page = heap.back().second;
            heap.pop_back();
            const PageState& state = m_states[page];
            if (!state.isInside && Improves(state.linksIn, state.degree))
            {
                return page;
            }
        }
    }
    return NO_PAGE;
}

bool
PageCluster::AddSinglePages(size_t sizeLimit)
{
    const size_t sizeBefore = m_size;
    for (const ObjectId page : m_touched)
    {
        Offer(page);
    }
    for (ObjectId page = TakeBestCandidate(); page != NO_PAGE && m_size < sizeLimit;
         page = TakeBestCandidate())
    {
        Add(page);
        for (const ObjectId neighbour : m_links.Of(page))
        {
            Offer(neighbour);
        }
    }
    for (; m_highestHeap > 0; --m_highestHeap)
    {
        m_candidates[m_highestHeap].clear();
    }
    return m_size != sizeBefore;
}

bool
PageCluster::RemoveSinglePages()
{
    const size_t sizeBefore = m_size;
    for (size_t sizeAtPass = 0; sizeAtPass != m_size;)
    {
        sizeAtPass = m_size;
        for (const ObjectId page : m_touched)
        {
            const PageState& state = m_states[page];
            if (state.isInside && state.linksIn * m_degrees < m_internal * state.degree)
            {
                Remove(page);
            }
        }
    }
    return m_size != sizeBefore;
}

/// How many more links to the cluster and the set the page needs before it helps.
double
PageCluster::Shortfall(ObjectId page) const
{
    const PageState& state = m_states[page];
    return static_cast<double>(m_internal * state.degree) / static_cast<double>(m_degrees) -
           state.linksIn - state.linksToSet;
}

/// Puts the page in the set, and returns the neighbour of the set that would help most.
ObjectId
PageCluster::JoinSet(ObjectId page)
{
    m_set.push_back(page);
    for (const ObjectId neighbour : m_links.Of(page))
    {
        if (!Contains(neighbour) && m_states[neighbour].linksToSet++ == 0)
        {
            m_setNeighbours.push_back(neighbour);
        }
    }
    ObjectId best = NO_PAGE;
    double least = std::numeric_limits<double>::infinity();
    for (const ObjectId neighbour : m_setNeighbours)
    {
        const double shortfall = Shortfall(neighbour);
        if (shortfall < least && std::find(m_set.begin(), m_set.end(), neighbour) == m_set.end())
        {
            best = neighbour;
            least = shortfall;
        }
    }
    return best;
}

/// Grows m_set from the seed, best neighbour first, until it improves the cohesion. A page that
/// would not help even with a link to every later member ends the search.
bool
PageCluster::FindImprovingSet(ObjectId seed, uint32_t largestSet)
{
    m_set.clear();
    uint64_t internalLinks = 0;
    uint64_t degrees = 0;
    bool isFound = false;
    for (ObjectId page = seed;
         !isFound && page != NO_PAGE && m_set.size() < largestSet &&
         Shortfall(page) < static_cast<double>(largestSet - m_set.size() - 1);)
    {
        internalLinks += m_states[page].linksIn + m_states[page].linksToSet;
        degrees += m_states[page].degree;
        isFound = Improves(internalLinks, degrees);
        page = JoinSet(page);
    }
    for (const ObjectId neighbour : m_setNeighbours)
    {
        m_states[neighbour].linksToSet = 0;
    }
    m_setNeighbours.clear();
    return isFound;
}

bool
PageCluster::AddPageSets(uint32_t largestSet)
{
    const size_t sizeBefore = m_size;
    for (const ObjectId seed : Boundary())
    {
        if (!Contains(seed) && FindImprovingSet(seed, largestSet))
        {
            for (const ObjectId page : m_set)
            {
                Add(page);
            }
        }
    }
    return m_size != sizeBefore;
}

} // namespace ns3::cdn
