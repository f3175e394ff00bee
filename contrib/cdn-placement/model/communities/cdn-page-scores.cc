// SPDX-License-Identifier: GPL-2.0-only

// PageRank (Page, Brin, Motwani and Winograd, 1999) and HITS (Kleinberg, 1999) by power iteration.
// Each iteration is linear in the links.

#include "ns3/cdn-page-scores.h"

#include <Eigen/SparseCore>

namespace ns3::cdn
{

namespace
{

constexpr double DAMPING = 0.85;
constexpr double RANK_TOLERANCE = 1e-9;

// HITS converges slowly where two communities are about equally dense. Its scores only nominate
// kernels, for which a good page of either community will do.
constexpr double HITS_TOLERANCE = 1e-6;
constexpr int HITS_ITERATIONS = 30;

using LinkMatrix = Eigen::Map<const Eigen::SparseMatrix<double, Eigen::RowMajor, int32_t>>;

/// A view of the rows as a matrix whose entries are `ones`.
LinkMatrix
AsLinkMatrix(const LinkRows& rows, const std::vector<double>& ones)
{
    const auto pages = static_cast<Eigen::Index>(rows.offsets.size() - 1);
    return {pages,
            pages,
            static_cast<Eigen::Index>(rows.pages.size()),
            reinterpret_cast<const int32_t*>(rows.offsets.data()),
            reinterpret_cast<const int32_t*>(rows.pages.data()),
            ones.data()};
}

std::vector<double>
AsScores(const Eigen::VectorXd& vector)
{
    return {vector.data(), vector.data() + vector.size()};
}

} // namespace

std::vector<double>
PageRanks(const SiteGraph& site)
{
    const uint32_t pages = site.PageCount();
    const std::vector<double> ones(site.In().pages.size(), 1);
    const LinkMatrix incoming = AsLinkMatrix(site.In(), ones);
    Eigen::VectorXd sharePerLink(pages);
    for (ObjectId page = 0; page < pages; ++page)
    {
        const auto links = static_cast<double>(site.OutLinks(page).size());
        sharePerLink[page] = links > 0 ? DAMPING / links : 0;
    }
    Eigen::VectorXd ranks = Eigen::VectorXd::Ones(pages) / pages;
    Eigen::VectorXd passedOn(pages);
    Eigen::VectorXd next(pages);
    for (double change = pages; change > RANK_TOLERANCE; ranks.swap(next))
    {
        passedOn = ranks.cwiseProduct(sharePerLink);
        next.noalias() = incoming * passedOn;
        next.array() += (1 - next.sum()) / pages;
        change = (next - ranks).lpNorm<1>();
    }
    return AsScores(ranks);
}

HitsScores
HubsAndAuthorities(const SiteGraph& site)
{
    const std::vector<double> ones(site.In().pages.size(), 1);
    const LinkMatrix incoming = AsLinkMatrix(site.In(), ones);
    const LinkMatrix outgoing = AsLinkMatrix(site.Out(), ones);
    Eigen::VectorXd hubs = Eigen::VectorXd::Ones(site.PageCount());
    Eigen::VectorXd authorities(hubs.size());
    Eigen::VectorXd previous = Eigen::VectorXd::Zero(hubs.size());
    for (int done = 0; done < HITS_ITERATIONS && (hubs - previous).norm() > HITS_TOLERANCE; ++done)
    {
        previous = hubs;
        authorities.noalias() = incoming * hubs;
        authorities.normalize();
        hubs.noalias() = outgoing * authorities;
        hubs.normalize();
    }
    return {AsScores(authorities), AsScores(hubs)};
}

} // namespace ns3::cdn
