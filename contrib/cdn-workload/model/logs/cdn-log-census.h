// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LOG_CENSUS_H
#define CDN_LOG_CENSUS_H

#include "cdn-access-log.h"
#include "cdn-digest-index.h"

#include <array>
#include <unordered_set>

namespace ns3::cdn
{

/// The first reading. Whether a URL is an object is known only at the end, since a 304 may come
/// long before the 200 that gives the size; so is whether the log has several hosts.
class AccessLog::Census
{
  public:
    explicit Census(AccessLog& log);

    /// A file, an archive or a folder.
    void ReadPath(const std::string& path);
    void Finish(const std::string& name);

  private:
    /// What the lines say about one URL.
    struct Tally
    {
        uint64_t whole{0};  ///< The most bytes of a response with status 200.
        uint64_t stated{0}; ///< The largest size that a line states or its offsets prove.
        uint64_t reach{0};  ///< The furthest end of a range, taking it from 0 if it has no offset.
        uint64_t logged{0}; ///< Bytes.
        uint64_t requests{0};
        uint64_t ranges{0};
        uint64_t conditionals{0};
        uint64_t uncacheables{0};
        int64_t earliestNs{INT64_MAX};
        int64_t latestNs{INT64_MIN};

        uint64_t Size() const;
        void Add(const Tally& other);
    };

    /// A request whose places in the tables are on their way from memory.
    struct Waiting
    {
        std::string key;
        DigestIndex::Digest urlDigest;
        std::optional<DigestIndex::Digest> client;
        Tally tally;
        uint32_t url;
    };

    /// Gives why the file is no log, if so.
    std::optional<InputError> ReadFile(const InputFile& input, std::unique_ptr<ByteSource> bytes);
    /// Gives false if the order of day and month must be settled first.
    bool ReadRecords(LogParser& parser, LogFile& file);
    DateOrder SettleDateOrder(const LogFile& file) const;
    void Count(const LogRecord& record, LogFile& file);
    void CountWaiting();
    void NameObjects();
    void BuildCatalogue(const std::string& name);

    AccessLog& m_log;
    std::array<Waiting, 16> m_waiting{};
    size_t m_waitingCount{0};
    DigestIndex m_urlIndex;
    /// Until NameObjects, those with a host start with its number.
    std::vector<std::string> m_urls;
    std::vector<Tally> m_tallies;
    NameIndex m_hosts;
    DigestIndex m_clients;
    std::string m_firstClient;
    std::vector<bool> m_clientCounts;       ///< Whether it has asked for a URL that has a size.
    std::unordered_set<uint64_t> m_unsized; ///< Client and URL, for the clients that have not.
    int64_t m_latestNs{INT64_MIN};          ///< In the file at hand.
    uint64_t m_lostQueries{0};
    uint64_t m_guessedOffsets{0};
    uint64_t m_guessedSizes{0};
    std::string m_fileWithoutStatus;
};

/// Warnings about the names of a log's objects, and notes on their queries.
void ExamineQueries(const AccessLog& log,
                    std::vector<std::string>& warnings,
                    std::vector<std::string>& notes);

/// Adds what one file used to what the others did.
void MergeFieldUse(const LogFieldUse& use, LogFieldUse& all);

/// Throws InputError if JSON lacks a field that every log needs. Other formats declare theirs.
void RequireFields(const LogFile& file, const LogFieldUse& use);

} // namespace ns3::cdn

#endif // CDN_LOG_CENSUS_H
