// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LOG_PATTERN_H
#define CDN_LOG_PATTERN_H

#include "cdn-field-mapper.h"

namespace ns3::cdn
{

/// A variable of a log format, and the literal text after it.
struct PatternPart
{
    std::string name;
    std::string after{};
    size_t spaces{0}; ///< That its value always holds.
};

/// The parts of an nginx log_format or an Apache LogFormat, given as its string or as the whole
/// directive. The first part has no name. Throws InputError if the text has no variable.
std::vector<PatternPart> ParseServerFormat(std::string_view text);

/// Reads lines by a log format. A variable runs up to the literal text after it, and means what a
/// field of its name means. `$more` stands for fields that we pass over, and `$extras` for those
/// that ReadExtraFields looks through; at the end, they may be absent.
class LogPattern
{
  public:
    /// Throws InputError if the format lacks a time, a URL or a size.
    LogPattern(std::string_view format, const LogOptions& options);

    /// Fills a fresh record, and gives what is wrong with the line or null.
    const char* Parse(std::string_view line, LogRecord& record);
    LogFieldUse FieldUse() const;

    /// Forgets the unit of the times so far, for another file.
    void Restart(const LogOptions& options)
    {
        m_mapper.Restart(options);
    }

  private:
    size_t EndOfValue(std::string_view rest, size_t part) const;

    std::vector<PatternPart> m_parts;
    std::vector<uint32_t> m_slots;
    FieldMapper m_mapper;
};

/// A vendor's fixed layout.
struct LogLayout
{
    const char* name;
    const char* format; ///< As for nginx.
    /// For traces, whose keys and clients have no telling look: a line must hold one of these
    /// texts, which bars separate.
    const char* marks = nullptr;
};

/// A name may have several layouts. Of two that fit a file equally well, the first is right.
const std::vector<LogLayout>& LogLayouts();

} // namespace ns3::cdn

#endif // CDN_LOG_PATTERN_H
