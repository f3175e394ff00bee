// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-line-reader.h"

#include "cdn-archive.h"
#include "cdn-encoding.h"

namespace ns3::cdn
{

namespace
{

constexpr std::size_t READ_SIZE = 1 << 16;
constexpr std::size_t LONGEST_LINE = std::size_t{64} << 20;
constexpr std::size_t LONGEST_TEXT = std::size_t{512} << 20;

/// NUL counts as white space here: BRITE ends a line with one, and a crash leaves runs of them.
std::string_view
WithoutTrailingSpace(std::string_view line)
{
    while (!line.empty() && (line.back() == ' ' || line.back() == '\0' ||
                             (line.back() >= '\t' && line.back() <= '\r')))
    {
        line.remove_suffix(1);
    }
    return line;
}

} // namespace

class LineReader::State
{
  public:
    template <typename OpenBytes>
    State(std::string name, const OpenBytes& openBytes)
        : m_name(std::move(name))
    {
        try
        {
            m_source = NarrowedToUtf8(openBytes());
        }
        catch (const InputError& error)
        {
            throw InputError(m_name, 0, error.GetCause());
        }
    }

    /// The next line as UTF-8, blank or not.
    std::optional<std::string_view> NextAnyLine()
    {
        std::size_t length = Unread().find('\n');
        while (length == std::string_view::npos)
        {
            const std::size_t searched = Unread().size();
            if (!Refill())
            {
                return std::nullopt;
            }
            length = Unread().find('\n', searched);
        }
        const std::string_view line = Unread().substr(0, length);
        m_next += length + 1;
        ++m_lineNumber;
        if (IsAscii(line))
        {
            return line;
        }
        m_repaired = RepairUtf8(line);
        return m_repaired;
    }

    std::optional<std::string_view> NextFilledLine()
    {
        while (const auto line = NextAnyLine())
        {
            if (const std::string_view text = WithoutTrailingSpace(*line); !text.empty())
            {
                m_givenLineNumber = m_lineNumber;
                return text;
            }
        }
        return std::nullopt;
    }

    std::vector<std::string> Peek(std::size_t count)
    {
        const std::size_t lineNumber = m_lineNumber;
        const std::size_t givenLineNumber = m_givenLineNumber;
        m_bookmark = m_next;
        std::vector<std::string> lines;
        for (std::optional<std::string_view> line;
             lines.size() < count && (line = NextFilledLine());)
        {
            lines.emplace_back(*line);
        }
        m_next = *m_bookmark;
        m_bookmark.reset();
        m_lineNumber = lineNumber;
        m_givenLineNumber = givenLineNumber;
        return lines;
    }

    const std::string& GetName() const
    {
        return m_name;
    }

    std::size_t GetLineNumber() const
    {
        return m_givenLineNumber;
    }

  private:
    std::string_view Unread() const
    {
        return {m_buffer.data() + m_next, m_buffer.size() - m_next};
    }

    /// Appends more of the input, and a line end if the last line lacks one.
    bool Refill()
    {
        DropWhatWasRead();
        if (Unread().size() > LONGEST_LINE || m_buffer.size() > LONGEST_TEXT)
        {
            throw InputError(m_name, m_lineNumber + 1, "the line is longer than 64 MiB");
        }
        const std::size_t start = m_buffer.size();
        m_buffer.resize(start + READ_SIZE);
        try
        {
            m_buffer.resize(start + m_source->Read(&m_buffer[start], READ_SIZE));
        }
        catch (const InputError& error)
        {
            throw InputError(m_name, m_lineNumber + 1, error.GetCause());
        }
        if (m_buffer.size() > start)
        {
            UnifyLineEnds(start);
            return true;
        }
        if (Unread().empty())
        {
            return false;
        }
        m_buffer += '\n';
        return true;
    }

    void DropWhatWasRead()
    {
        const std::size_t dropped = m_bookmark.value_or(m_next);
        m_buffer.erase(0, dropped);
        m_next -= dropped;
        if (m_bookmark)
        {
            m_bookmark = 0;
        }
    }

    /// Turns CR and CRLF into LF.
    void UnifyLineEnds(std::size_t start)
    {
        if (!m_afterReturn && m_buffer.find('\r', start) == std::string::npos)
        {
            return;
        }
        std::size_t kept = start;
        for (const char c : std::string_view(m_buffer).substr(start))
        {
            if (c != '\n' || !m_afterReturn)
            {
                m_buffer[kept++] = c == '\r' ? '\n' : c;
            }
            m_afterReturn = c == '\r';
        }
        m_buffer.resize(kept);
    }

    std::string m_name;
    std::unique_ptr<ByteSource> m_source;
    std::string m_buffer;
    std::size_t m_next = 0;                ///< Where the unread part of the buffer starts.
    std::optional<std::size_t> m_bookmark; ///< Where Peek will return to.
    std::string m_repaired;
    std::size_t m_lineNumber = 0; ///< Counts trailing blank lines too.
    std::size_t m_givenLineNumber = 0;
    bool m_afterReturn = false;
};

LineReader::LineReader(const std::string& path)
    : m_state(std::make_unique<State>(path, [&] { return Unpacked(OpenFileBytes(path)); }))
{
}

LineReader::LineReader(std::unique_ptr<State> state)
    : m_state(std::move(state))
{
}

LineReader
LineReader::FromBytes(std::string name, std::string bytes)
{
    const auto openBytes = [&] { return Unpacked(OpenMemoryBytes(std::move(bytes))); };
    return LineReader(std::make_unique<State>(std::move(name), openBytes));
}

LineReader
LineReader::FromSource(std::string name, std::unique_ptr<ByteSource> source)
{
    return LineReader(std::make_unique<State>(std::move(name), [&] { return std::move(source); }));
}

LineReader::LineReader(LineReader&& other) noexcept = default;
LineReader& LineReader::operator=(LineReader&& other) noexcept = default;
LineReader::~LineReader() = default;

std::optional<std::string_view>
LineReader::Next()
{
    return m_state->NextFilledLine();
}

std::vector<std::string>
LineReader::Peek(std::size_t count)
{
    return m_state->Peek(count);
}

std::string
LineReader::ReadRest()
{
    std::string text;
    while (const auto line = m_state->NextAnyLine())
    {
        text.append(*line) += '\n';
        if (text.size() > LONGEST_TEXT)
        {
            throw InputError(GetName(), 0, "a file of this format may hold at most 512 MiB");
        }
    }
    return text;
}

const std::string&
LineReader::GetName() const
{
    return m_state->GetName();
}

std::size_t
LineReader::GetLineNumber() const
{
    return m_state->GetLineNumber();
}

InputError
LineReader::Error(const std::string& cause) const
{
    return {GetName(), GetLineNumber(), cause};
}

void
LineReader::AddNote(std::string note)
{
    m_notes.push_back(std::move(note));
}

const std::vector<std::string>&
LineReader::Notes() const
{
    return m_notes;
}

} // namespace ns3::cdn
