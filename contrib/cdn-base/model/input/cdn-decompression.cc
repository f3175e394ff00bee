// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-byte-source.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"

#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/gzip.hpp>
#include <boost/iostreams/filter/lzma.hpp>
#include <boost/iostreams/filter/zstd.hpp>

namespace ns3::cdn
{

namespace
{

using namespace std::string_view_literals;

constexpr std::size_t DECOMPRESSED_CHUNK = 1 << 16;

/// A ByteSource, and then a trailer, as a Boost.Iostreams device.
struct CompressedDevice
{
    using char_type = char;
    using category = boost::iostreams::source_tag;

    std::streamsize read(char* buffer, std::streamsize size)
    {
        std::size_t count = source->Read(buffer, static_cast<std::size_t>(size));
        if (count == 0)
        {
            count = trailer.copy(buffer, static_cast<std::size_t>(size));
            trailer.remove_prefix(count);
        }
        return count == 0 ? -1 : static_cast<std::streamsize>(count);
    }

    std::unique_ptr<ByteSource> source;
    std::string_view trailer;
};

InputError
DamagedArchive(const std::string& format)
{
    return InputError("the " + format + " data is cut short or damaged");
}

template <typename Filter>
class FilteredSource : public ChunkSource
{
  public:
    FilteredSource(const char* format,
                   std::unique_ptr<ByteSource> source,
                   std::string_view trailer = {})
        : m_format(format),
          m_device{std::move(source), trailer}
    {
    }

  protected:
    std::string NextChunk() override
    {
        std::string chunk(DECOMPRESSED_CHUNK, '\0');
        try
        {
            const std::streamsize count = m_filter.read(m_device, chunk.data(), DECOMPRESSED_CHUNK);
            chunk.resize(count < 0 ? 0 : static_cast<std::size_t>(count));
        }
        catch (const std::ios_base::failure&)
        {
            throw DamagedArchive(m_format);
        }
        return chunk;
    }

  private:
    const char* m_format;
    CompressedDevice m_device;
    Filter m_filter;
};

/// Boost's zstd filter takes a file that is cut short for a whole one. So we append a frame of our
/// own, which comes out as END_MARK only if the file's last frame was complete.
class ZstdSource : public ChunkSource
{
  public:
    explicit ZstdSource(std::unique_ptr<ByteSource> source)
        : m_marked("zstd", std::move(source), END_FRAME)
    {
    }

  protected:
    std::string NextChunk() override
    {
        const std::string fresh = ReadBytes(m_marked, DECOMPRESSED_CHUNK);
        std::string chunk = m_tail + fresh;
        if (fresh.size() < DECOMPRESSED_CHUNK && !EndsWith(chunk, END_MARK))
        {
            throw DamagedArchive("zstd");
        }
        m_tail = chunk.substr(chunk.size() - END_MARK.size());
        chunk.resize(chunk.size() - END_MARK.size());
        return chunk;
    }

  private:
    /// One run-length block of eight bytes (RFC 8878, section 3.1.1).
    static constexpr std::string_view END_FRAME = "\x28\xb5\x2f\xfd\x20\x08\x43\x00\x00\x01"sv;
    static constexpr std::string_view END_MARK = "\x01\x01\x01\x01\x01\x01\x01\x01"sv;

    FilteredSource<boost::iostreams::zstd_decompressor> m_marked;
    std::string m_tail;
};

} // namespace

std::unique_ptr<ByteSource>
Decompressed(std::unique_ptr<ByteSource> source)
{
    namespace io = boost::iostreams;
    const std::string head = PeekBytes(source, 10);
    if (StartsWith(head, "\x1f\x8b"))
    {
        return std::make_unique<FilteredSource<io::gzip_decompressor>>("gzip", std::move(source));
    }
    // "BZh" alone could be text; a block or the end of the stream follows the level.
    if (StartsWith(head, "BZh") && (EndsWith(head, "1AY&SY") || EndsWith(head, "\x17rE8P\x90")))
    {
        return std::make_unique<FilteredSource<io::bzip2_decompressor>>("bzip2", std::move(source));
    }
    if (StartsWith(head, "\xfd\x37zXZ"))
    {
        return std::make_unique<FilteredSource<io::lzma_decompressor>>("xz", std::move(source));
    }
    // pzstd starts with a skippable frame.
    if (StartsWith(head, "\x28\xb5\x2f\xfd") || StartsWith(head, "\x50\x2a\x4d\x18"))
    {
        return std::make_unique<ZstdSource>(std::move(source));
    }
    return source;
}

} // namespace ns3::cdn
