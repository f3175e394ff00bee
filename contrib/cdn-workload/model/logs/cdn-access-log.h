// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ACCESS_LOG_H
#define CDN_ACCESS_LOG_H

#include "ns3/cdn-archive.h"
#include "ns3/cdn-catalogue.h"
#include "ns3/cdn-log-parser.h"

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// The lines of a log that are not requests, by the first reason that applies.
struct SkippedLines
{
    uint64_t malformed{0};
    uint64_t method{0}; ///< Not GET.
    uint64_t status{0}; ///< Not 200, 206 or 304.
    uint64_t noSize{0}; ///< No response gave the URL a size.
};

/// What the first reading found out about one file of a log.
struct LogFile
{
    std::string path; ///< For a member of an archive, "logs.zip/access.log".
    std::string format;
    uint64_t records{0};   ///< Lines that ask for an object, with or without a size.
    int64_t earliestNs{0}; ///< Of those lines.
    int64_t latenessNs{0}; ///< How far such a line can lie behind one before it.
    InputFile input{};
    DateOrder dateOrder{DateOrder::UNKNOWN};
};

/// One or more access logs, read once for their objects and counts. An object is a host, a path and
/// a query; its size is the most that any line shows it to have; and a request is a GET for it with
/// status 200, 206 or 304. Memory follows the URLs and clients, not the lines, so the requests
/// themselves come from reading the files again (see cdn-log-workload.h).
class AccessLog
{
  public:
    /// A path may be a folder or an archive. Throws InputError if a file is mostly junk or is named
    /// twice, or if there is no request at all.
    explicit AccessLog(const std::vector<std::string>& paths, LogOptions options = {});

    /// The objects in order of first appearance, with their shares of the requests.
    const std::shared_ptr<const Catalogue>& GetCatalogue() const;
    /// Per object.
    const std::vector<uint64_t>& RequestCounts() const;
    uint64_t RequestCount() const;
    /// The sum of the objects' sizes over the requests.
    uint64_t RequestedBytes() const;
    /// The sum of the byte counts that the log gives for the requests.
    uint64_t LoggedBytes() const;
    /// Distinct among the requests; 0 if the log names none.
    uint64_t ClientCount() const;
    /// The requests with status 206, with status 304, and with a mark that forbids caching.
    uint64_t RangeCount() const;
    uint64_t ConditionalCount() const;
    uint64_t UncacheableCount() const;
    const SkippedLines& Skipped() const;

    /// The object that a record asks for, if it has a size.
    std::optional<ObjectId> FindObject(const LogRecord& record) const;
    /// The hosts in lower case, if lines name them beside the path. With several, UrlOnHost names
    /// the objects.
    const std::vector<std::string>& Hosts() const;

    /// The times of the first and the last request, as logged.
    int64_t StartNs() const;
    int64_t EndNs() const;
    /// Whether all times are whole seconds.
    bool HasCoarseTimes() const;
    bool HasReferrers() const;

    /// What may make the results wrong, such as malformed lines or a missing status.
    const std::vector<std::string>& Warnings() const;
    /// What was assumed.
    const std::vector<std::string>& Notes() const;
    /// Over all the files; its warnings are among Warnings().
    const LogFieldUse& FieldUse() const;
    const std::vector<LogFile>& Files() const;
    const LogOptions& Options() const;

  private:
    class Census;

    LogOptions m_options;
    std::vector<LogFile> m_files;
    std::shared_ptr<const Catalogue> m_catalogue;
    std::vector<uint64_t> m_requestCounts;
    uint64_t m_requestCount{0};
    uint64_t m_requestedBytes{0};
    uint64_t m_loggedBytes{0};
    uint64_t m_clientCount{0};
    uint64_t m_rangeCount{0};
    uint64_t m_conditionalCount{0};
    uint64_t m_uncacheableCount{0};
    std::vector<std::string> m_hosts;
    SkippedLines m_skipped;
    int64_t m_startNs{INT64_MAX};
    int64_t m_endNs{INT64_MIN};
    bool m_hasCoarseTimes{true};
    bool m_hasReferrers{false};
    std::vector<std::string> m_warnings;
    std::vector<std::string> m_notes;
    LogFieldUse m_fieldUse;
};

/// Reads one file of a log again, for its lines that ask for an object.
class LogRereader
{
  public:
    /// Throws InputError for a pipe, which cannot be read twice. An opener that serves all the
    /// files of a log spares reading an archive from its start for each.
    LogRereader(const LogFile& file, LogOptions options, InputFileOpener* opener = nullptr);
    LogRereader(const LogRereader&) = delete;
    LogRereader& operator=(const LogRereader&) = delete;

    /// Ends where the first reading did, even if a server has added lines since. Throws InputError
    /// if the file has lost lines.
    bool Next(LogRecord& record);

  private:
    std::string m_name;
    std::unique_ptr<LogParser> m_parser;
    uint64_t m_left;
};

/// Whether the first lines are those of a log in a known format. Consumes nothing.
bool LooksLikeAccessLog(LineReader& lines);

/// "time from 'ts', url from 'path'; not used: 'agent'".
std::string DescribeFieldUse(const LogFieldUse& use);

/// "3 malformed, 12 not GET", or "none".
std::string DescribeSkipped(const SkippedLines& skipped);

} // namespace ns3::cdn

#endif // CDN_ACCESS_LOG_H
