// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_BYTE_SOURCE_H
#define CDN_BYTE_SOURCE_H

#include <cstddef>
#include <memory>
#include <string>

// The stages below LineReader. They throw InputErrors that hold only the cause.

namespace ns3::cdn
{

class ByteSource
{
  public:
    virtual ~ByteSource() = default;

    /// Fills the buffer, unless the input ends first, and gives the number of bytes written.
    virtual std::size_t Read(char* buffer, std::size_t size) = 0;
};

/// A source that works in pieces of its own size.
class ChunkSource : public ByteSource
{
  public:
    std::size_t Read(char* buffer, std::size_t size) final;

  protected:
    /// The next bytes; empty only at the end.
    virtual std::string NextChunk() = 0;

  private:
    std::string m_chunk;
    std::size_t m_used = 0;
    bool m_ended = false;
};

std::unique_ptr<ByteSource> OpenFileBytes(const std::string& path);
std::unique_ptr<ByteSource> OpenMemoryBytes(std::string bytes);

/// Up to `size` bytes, taken from the source.
std::string ReadBytes(ByteSource& source, std::size_t size);
/// Up to `size` bytes, which the source will still give.
std::string PeekBytes(std::unique_ptr<ByteSource>& source, std::size_t size);

/// Undoes gzip, bzip2, xz or zstd, recognised by the first bytes; other input passes unchanged.
std::unique_ptr<ByteSource> Decompressed(std::unique_ptr<ByteSource> source);

} // namespace ns3::cdn

#endif // CDN_BYTE_SOURCE_H
