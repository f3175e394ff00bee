// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-access-log.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <sys/stat.h>

namespace ns3::cdn
{

namespace
{

constexpr int64_t WORRYING_LATENESS_NS = int64_t{3600} * 1000000000;

const std::string&
RereadablePath(const std::string& path)
{
    struct stat status = {};
    if (stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode))
    {
        throw InputError(path, 0, "a log is read more than once, so it must be a file, not a pipe");
    }
    return path;
}

} // namespace

/// The first reading. Whether a URL is an object is known only at the end, since a 304 may come
/// long before the 200 that gives the size.
class AccessLog::Census
{
  public:
    explicit Census(AccessLog& log)
        : m_log(log)
    {
    }

    void ReadFile(const std::string& path)
    {
        LineReader lines(path);
        if (lines.Peek(1).empty())
        {
            m_log.m_warnings.push_back(path + ": the file is empty");
            return;
        }
        LogOptions options = m_log.m_options;
        if (options.format == "auto")
        {
            options.format = RecogniseLogFormat(lines, options).value_or("auto");
        }
        LogFile file{path, options.format, 0, INT64_MAX, 0};
        ReadRecords(lines, *MakeLogParser(lines, options), file);
        if (file.latenessNs > WORRYING_LATENESS_NS)
        {
            m_log.m_warnings.push_back(path + ": times are out of order by up to " +
                                       FormatDuration(static_cast<double>(file.latenessNs) / 1e9) +
                                       "; requests are sorted");
        }
        m_log.m_files.push_back(file);
    }

    void Finish(const std::string& name)
    {
        auto catalogue = std::make_shared<Catalogue>();
        for (uint32_t url = 0; url < m_urls.Count(); ++url)
        {
            const Tally& tally = m_tallies[url];
            if (tally.size == 0)
            {
                m_log.m_skipped.noSize += tally.requests;
                continue;
            }
            if (tally.size > (INT64_MAX - m_log.m_requestedBytes) / tally.requests)
            {
                throw InputError(name, 0, "the requests add up to more than 2^63 bytes");
            }
            catalogue->Add(m_urls.Name(url), tally.size);
            m_log.m_requestCounts.push_back(tally.requests);
            m_log.m_requestCount += tally.requests;
            m_log.m_requestedBytes += tally.requests * tally.size;
            m_log.m_startNs = std::min(m_log.m_startNs, tally.earliestNs);
            m_log.m_endNs = std::max(m_log.m_endNs, tally.latestNs);
        }
        if (catalogue->Count() == 0)
        {
            throw InputError(name,
                             0,
                             "the log has no GET request with status 200 and a size (lines "
                             "skipped: " +
                                 DescribeSkipped(m_log.m_skipped) + ")");
        }
        catalogue->SetPopularity({m_log.m_requestCounts.begin(), m_log.m_requestCounts.end()});
        m_log.m_catalogue = std::move(catalogue);
    }

  private:
    struct Tally
    {
        uint64_t size{0};
        uint64_t requests{0};
        int64_t earliestNs{INT64_MAX};
        int64_t latestNs{INT64_MIN};
    };

    void ReadRecords(const LineReader& lines, LogParser& parser, LogFile& file)
    {
        uint64_t total = 0;
        uint64_t malformed = 0;
        std::optional<InputError> firstProblem;
        m_latestNs = INT64_MIN;
        for (LogRecord record; parser.Next(record); ++total)
        {
            if (record.AsksForObject())
            {
                Count(record, file);
            }
            else if (record.problem == nullptr)
            {
                ++(record.isGet ? m_log.m_skipped.status : m_log.m_skipped.method);
            }
            else if (++malformed == 1)
            {
                firstProblem = lines.Error(record.problem);
            }
        }
        m_log.m_skipped.malformed += malformed;
        if (!firstProblem)
        {
            return;
        }
        const InputError error(file.path,
                               firstProblem->GetLine(),
                               "this is the first of " + std::to_string(malformed) + " in " +
                                   std::to_string(total) + " lines that cannot be read as " +
                                   file.format + ": " + firstProblem->GetCause());
        if (2 * malformed > total)
        {
            throw InputError(error);
        }
        m_log.m_warnings.emplace_back(error.what());
    }

    void Count(const LogRecord& record, LogFile& file)
    {
        const uint32_t url = m_urls.Intern(record.url);
        if (url == m_tallies.size())
        {
            m_tallies.emplace_back();
        }
        Tally& tally = m_tallies[url];
        tally.size = std::max(tally.size, record.status == 200 ? record.bytes : 0);
        ++tally.requests;
        tally.earliestNs = std::min(tally.earliestNs, record.timeNs);
        tally.latestNs = std::max(tally.latestNs, record.timeNs);

        ++file.records;
        m_latestNs = std::max(m_latestNs, record.timeNs);
        file.earliestNs = std::min(file.earliestNs, record.timeNs);
        file.latenessNs = std::max(file.latenessNs, m_latestNs - record.timeNs);
        m_log.m_hasCoarseTimes = m_log.m_hasCoarseTimes && record.timeNs % 1000000000 == 0;
        m_log.m_hasReferrers =
            m_log.m_hasReferrers || (!record.referrer.empty() && record.referrer != "-");
    }

    AccessLog& m_log;
    NameIndex m_urls;
    std::vector<Tally> m_tallies;
    int64_t m_latestNs{INT64_MIN}; ///< In the file at hand.
};

AccessLog::AccessLog(const std::vector<std::string>& paths, LogOptions options)
    : m_options(std::move(options))
{
    Census census(*this);
    for (const std::string& path : paths)
    {
        census.ReadFile(path);
    }
    census.Finish(Join(paths, ", "));
}

const std::shared_ptr<const Catalogue>&
AccessLog::GetCatalogue() const
{
    return m_catalogue;
}

const std::vector<uint64_t>&
AccessLog::RequestCounts() const
{
    return m_requestCounts;
}

uint64_t
AccessLog::RequestCount() const
{
    return m_requestCount;
}

uint64_t
AccessLog::RequestedBytes() const
{
    return m_requestedBytes;
}

const SkippedLines&
AccessLog::Skipped() const
{
    return m_skipped;
}

int64_t
AccessLog::StartNs() const
{
    return m_startNs;
}

int64_t
AccessLog::EndNs() const
{
    return m_endNs;
}

bool
AccessLog::HasCoarseTimes() const
{
    return m_hasCoarseTimes;
}

bool
AccessLog::HasReferrers() const
{
    return m_hasReferrers;
}

const std::vector<std::string>&
AccessLog::Warnings() const
{
    return m_warnings;
}

const std::vector<LogFile>&
AccessLog::Files() const
{
    return m_files;
}

const LogOptions&
AccessLog::Options() const
{
    return m_options;
}

LogRereader::LogRereader(const LogFile& file, LogOptions options)
    : m_lines(RereadablePath(file.path)),
      m_left(file.records)
{
    options.format = file.format;
    m_parser = MakeLogParser(m_lines, options);
}

bool
LogRereader::Next(LogRecord& record)
{
    while (m_left > 0)
    {
        if (!m_parser->Next(record))
        {
            throw m_lines.Error("the log has lost lines since it was first read");
        }
        if (record.AsksForObject())
        {
            --m_left;
            return true;
        }
    }
    return false;
}

bool
LooksLikeAccessLog(LineReader& lines)
{
    return RecogniseLogFormat(lines).has_value();
}

std::string
DescribeSkipped(const SkippedLines& skipped)
{
    std::vector<std::string> parts;
    for (const auto& [count, reason] : {std::pair(skipped.malformed, " malformed"),
                                        std::pair(skipped.method, " not GET"),
                                        std::pair(skipped.status, " with another status"),
                                        std::pair(skipped.noSize, " for URLs without a size")})
    {
        if (count > 0)
        {
            parts.push_back(std::to_string(count) + reason);
        }
    }
    return parts.empty() ? "none" : Join(parts, ", ");
}

} // namespace ns3::cdn
