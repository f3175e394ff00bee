// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CANDIDATE_INDEX_H
#define CDN_CANDIDATE_INDEX_H

#include <cstddef>
#include <cstdint>
#include <vector>

namespace ns3::cdn
{

/// The objects that one store could take, by rank. It finds the one of the highest gain among
/// those whose size and load fit. It is a tournament over blocks of ranks, each match also knowing
/// the least size and load below it, so a change costs O(log objects), and so does a search as long
/// as neighbouring ranks are alike.
class CandidateIndex
{
  public:
    struct Candidate
    {
        double gain = 0;
        uint32_t rank = 0;
    };

    struct Room
    {
        uint64_t size;
        double load;
    };

    /// `sizes` must outlive the index. A gain that is not positive makes no candidate. Without
    /// `loads`, all loads are zero.
    CandidateIndex(const std::vector<uint64_t>& sizes,
                   std::vector<double> gains,
                   std::vector<double> loads);

    void Set(uint32_t rank, double gain, double load);

    /// Of any candidate, whether or not it fits.
    double HighestGain() const
    {
        return m_matches[1].gain;
    }

    /// The best candidate that fits, the lowest rank on ties, if its gain exceeds `gainToBeat`.
    /// Otherwise the result's gain is `gainToBeat`.
    Candidate Best(Room room, double gainToBeat) const;

  private:
    struct Summary
    {
        double gain = 0;
        double load = 0;
        uint64_t size = 0;
    };

    static Summary Combine(const Summary& left, const Summary& right);
    static bool MayBeat(const Summary& summary, size_t firstRank, Room room, const Candidate& best);
    Summary Entry(size_t rank) const;
    Summary SumBlock(size_t block) const;
    void Search(size_t match, size_t firstRank, size_t width, Room room, Candidate& best) const;

    const std::vector<uint64_t>* m_sizes;
    std::vector<double> m_gains;
    std::vector<double> m_loads;
    size_t m_blockCount = 1;        ///< A power of two.
    std::vector<Summary> m_matches; ///< The final is 1, and match m is between 2m and 2m + 1.
};

} // namespace ns3::cdn

#endif // CDN_CANDIDATE_INDEX_H
