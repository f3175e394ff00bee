// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-encoding.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"

#include <boost/locale/utf.hpp>
#include <cerrno>
#include <cstring>
#include <iconv.h>
#include <iterator>

namespace ns3::cdn
{

namespace
{

using Utf8 = boost::locale::utf::utf_traits<char>;

class IconvSource : public ChunkSource
{
  public:
    IconvSource(const char* encoding, std::unique_ptr<ByteSource> source)
        : m_encoding(encoding),
          m_source(std::move(source)),
          m_converter(iconv_open("UTF-8", encoding))
    {
        if (reinterpret_cast<intptr_t>(m_converter) == -1)
        {
            throw InputError("this system's iconv cannot read " + m_encoding);
        }
    }

    IconvSource(const IconvSource&) = delete;
    IconvSource& operator=(const IconvSource&) = delete;

    ~IconvSource() override
    {
        iconv_close(m_converter);
    }

  protected:
    std::string NextChunk() override
    {
        const std::string fresh = ReadBytes(*m_source, 1 << 16);
        if (fresh.empty() && !m_unconverted.empty())
        {
            throw InputError("the file ends in the middle of a " + m_encoding + " character");
        }
        m_unconverted += fresh;
        std::string chunk(2 * m_unconverted.size(), '\0');
        char* from = m_unconverted.data();
        char* to = chunk.data();
        std::size_t left = m_unconverted.size();
        std::size_t room = chunk.size();
        if (iconv(m_converter, &from, &left, &to, &room) == SIZE_MAX &&
            (errno != EINVAL || room == chunk.size()))
        {
            throw InputError("the file starts as " + m_encoding + " but holds other bytes");
        }
        m_unconverted.erase(0, m_unconverted.size() - left);
        chunk.resize(chunk.size() - room);
        return chunk;
    }

  private:
    std::string m_encoding;
    std::unique_ptr<ByteSource> m_source;
    iconv_t m_converter;
    std::string m_unconverted;
};

/// The wide encoding that a byte-order mark declares, or that two ASCII characters betray.
const char*
WideEncoding(std::string_view head)
{
    using namespace std::string_view_literals;
    if (head == "\xff\xfe\0\0"sv)
    {
        return "UTF-32LE";
    }
    if (head == "\0\0\xfe\xff"sv)
    {
        return "UTF-32BE";
    }
    std::string zeros;
    for (const char c : head)
    {
        zeros += c == '\0' ? '0' : 'x';
    }
    if (StartsWith(head, "\xff\xfe") || zeros == "x0x0")
    {
        return "UTF-16LE";
    }
    return StartsWith(head, "\xfe\xff") || zeros == "0x0x" ? "UTF-16BE" : nullptr;
}

char32_t
FromWindows1252(unsigned char byte)
{
    constexpr std::u16string_view BEYOND_LATIN1 =
        u"\u20ac\x81\u201a\u0192\u201e\u2026\u2020\u2021\u02c6\u2030\u0160\u2039\u0152\x8d\u017d"
        u"\x8f"
        u"\x90\u2018\u2019\u201c\u201d\u2022\u2013\u2014\u02dc\u2122\u0161\u203a\u0153\x9d\u017e"
        u"\u0178";
    return byte >= 0x80 && byte < 0xa0 ? BEYOND_LATIN1[byte - 0x80] : byte;
}

} // namespace

std::unique_ptr<ByteSource>
NarrowedToUtf8(std::unique_ptr<ByteSource> source)
{
    if (const char* encoding = WideEncoding(PeekBytes(source, 4)))
    {
        return std::make_unique<IconvSource>(encoding, std::move(source));
    }
    return source;
}

bool
IsAscii(std::string_view text)
{
    uint64_t bits = 0;
    for (uint64_t word = 0; text.size() >= sizeof word; text.remove_prefix(sizeof word))
    {
        std::memcpy(&word, text.data(), sizeof word);
        bits |= word;
    }
    for (const char c : text)
    {
        bits |= static_cast<unsigned char>(c);
    }
    return (bits & 0x8080808080808080) == 0;
}

std::string
RepairUtf8(std::string_view text)
{
    constexpr std::string_view BYTE_ORDER_MARK = "\xef\xbb\xbf";
    while (StartsWith(text, BYTE_ORDER_MARK))
    {
        text.remove_prefix(BYTE_ORDER_MARK.size());
    }
    std::string repaired;
    repaired.reserve(text.size());
    const char* const end = text.data() + text.size();
    for (const char* at = text.data(); at != end;)
    {
        const char* next = at;
        if (boost::locale::utf::is_valid_codepoint(Utf8::decode(next, end)))
        {
            repaired.append(at, next);
            at = next;
        }
        else
        {
            AppendUtf8(repaired, FromWindows1252(static_cast<unsigned char>(*at++)));
        }
    }
    return repaired;
}

void
AppendUtf8(std::string& text, char32_t codePoint)
{
    Utf8::encode(boost::locale::utf::is_valid_codepoint(codePoint) ? codePoint : 0xfffd,
                 std::back_inserter(text));
}

} // namespace ns3::cdn
