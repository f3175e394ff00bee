// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-access-log.h"

#include "../log-formats/cdn-log-recognition.h"
#include "cdn-log-census.h"

#include "ns3/cdn-text.h"
#include "ns3/cdn-url.h"

#include <algorithm>
#include <map>
#include <sys/stat.h>

namespace ns3::cdn
{

namespace
{

/// By whatever paths or links, and also as a part of a folder.
void
RefuseRepeatedFiles(const std::vector<std::string>& paths)
{
    std::map<std::pair<dev_t, ino_t>, const std::string*> owners;
    for (const std::string& path : paths)
    {
        for (const std::string& file : FilesOnDisk(path))
        {
            struct stat status = {};
            if (stat(file.c_str(), &status) != 0)
            {
                continue;
            }
            const std::string* owner =
                owners.emplace(std::pair(status.st_dev, status.st_ino), &path).first->second;
            if (owner != &path)
            {
                throw InputError(
                    file,
                    0,
                    "the file is named twice" +
                        (*owner == path ? "" : ", by " + Quote(*owner) + " and " + Quote(path)) +
                        ", so its requests would count twice");
            }
        }
    }
}

} // namespace

AccessLog::AccessLog(const std::vector<std::string>& paths, LogOptions options)
    : m_options(std::move(options))
{
    RefuseRepeatedFiles(paths);
    Census census(*this);
    for (const std::string& path : paths)
    {
        census.ReadPath(path);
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

uint64_t
AccessLog::LoggedBytes() const
{
    return m_loggedBytes;
}

uint64_t
AccessLog::ClientCount() const
{
    return m_clientCount;
}

uint64_t
AccessLog::RangeCount() const
{
    return m_rangeCount;
}

uint64_t
AccessLog::ConditionalCount() const
{
    return m_conditionalCount;
}

uint64_t
AccessLog::UncacheableCount() const
{
    return m_uncacheableCount;
}

std::optional<ObjectId>
AccessLog::FindObject(const LogRecord& record) const
{
    return m_hosts.size() > 1 && !record.host.empty()
               ? m_catalogue->Find(UrlOnHost(record.host, record.url))
               : m_catalogue->Find(record.url);
}

const std::vector<std::string>&
AccessLog::Hosts() const
{
    return m_hosts;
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

const std::vector<std::string>&
AccessLog::Notes() const
{
    return m_notes;
}

const LogFieldUse&
AccessLog::FieldUse() const
{
    return m_fieldUse;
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

LogRereader::LogRereader(const LogFile& file, LogOptions options, InputFileOpener* opener)
    : m_name(file.path),
      m_left(file.records)
{
    options.format = file.format;
    options.dateOrder = file.dateOrder;
    const InputFile input =
        file.input.path.empty() ? InputFile{file.path, {}, file.path} : file.input;
    auto bytes = opener != nullptr ? opener->Open(input) : InputFileOpener().Open(input);
    m_parser = OpenLogFile(m_name, std::move(bytes), options).parser;
}

bool
LogRereader::Next(LogRecord& record)
{
    while (m_left > 0)
    {
        if (!m_parser || !m_parser->Next(record))
        {
            throw InputError(m_name, 0, "the log has lost lines since it was first read");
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
DescribeFieldUse(const LogFieldUse& use)
{
    std::vector<std::string> used;
    for (const auto& [field, source] : use.used)
    {
        used.push_back(field == "time_unit" ? "times in " + source
                                            : field + " from " + Quote(source));
    }
    std::vector<std::string> unused(use.unused.size());
    std::transform(use.unused.begin(), use.unused.end(), unused.begin(), Quote);
    return Join(used, ", ") + (unused.empty() ? "" : "; not used: " + Join(unused, ", "));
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
