// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_LINE_READER_H
#define CDN_LINE_READER_H

#include "ns3/cdn-error.h"

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::cdn
{

class ByteSource;

/// The one way in for users' text files. It undoes gzip, bzip2, xz and zstd, and zip or tar around
/// one file, decodes UTF-16 and Latin-1 to UTF-8, and drops byte-order marks, line ends of any kind
/// and trailing white space.
class LineReader
{
  public:
    /// Throws InputError if the file cannot be opened.
    explicit LineReader(const std::string& path);
    /// Reads bytes held in memory as if they were a file of that name.
    static LineReader FromBytes(std::string name, std::string bytes);
    /// Reads bytes that are already unpacked.
    static LineReader FromSource(std::string name, std::unique_ptr<ByteSource> source);
    LineReader(LineReader&& other) noexcept;
    LineReader& operator=(LineReader&& other) noexcept;
    ~LineReader();

    /// The next line that is not blank, valid until the next call.
    std::optional<std::string_view> Next();
    /// Up to `count` of the lines that Next will give, to recognise a format by.
    std::vector<std::string> Peek(std::size_t count);
    /// All that is left, blank lines included, with "\n" line ends, for a parser of whole texts.
    std::string ReadRest();

    const std::string& GetName() const;
    /// The number in the file of the line that Next gave last.
    std::size_t GetLineNumber() const;
    /// An error at that line, to throw.
    InputError Error(const std::string& cause) const;

    /// What a reader assumed or left out, for its caller to show. A warning among them starts
    /// with "warning: ".
    void AddNote(std::string note);
    const std::vector<std::string>& Notes() const;

  private:
    class State;
    explicit LineReader(std::unique_ptr<State> state);

    std::unique_ptr<State> m_state;
    std::vector<std::string> m_notes;
};

} // namespace ns3::cdn

#endif // CDN_LINE_READER_H
