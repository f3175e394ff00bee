// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-byte-source.h"

#include "ns3/cdn-error.h"

#include <cerrno>
#include <cstring>
#include <fcntl.h>
#include <unistd.h>

namespace ns3::cdn
{

namespace
{

/// Reads through a descriptor, since a FILE would move the shared offset when a child exits.
class FileSource : public ByteSource
{
  public:
    explicit FileSource(const std::string& path)
        : m_descriptor(open(path.c_str(), O_RDONLY | O_CLOEXEC))
    {
        if (m_descriptor < 0)
        {
            throw InputError(std::string("cannot open the file: ") + std::strerror(errno));
        }
    }

    FileSource(const FileSource&) = delete;
    FileSource& operator=(const FileSource&) = delete;

    ~FileSource() override
    {
        close(m_descriptor);
    }

    std::size_t Read(char* buffer, std::size_t size) override
    {
        std::size_t filled = 0;
        while (filled < size)
        {
            const ssize_t count = read(m_descriptor, buffer + filled, size - filled);
            if (count == 0)
            {
                break;
            }
            if (count > 0)
            {
                filled += static_cast<std::size_t>(count);
            }
            else if (errno != EINTR)
            {
                throw InputError(std::string("cannot read the file: ") + std::strerror(errno));
            }
        }
        return filled;
    }

  private:
    int m_descriptor;
};

/// Bytes in memory, then those of another source if there is one.
class PrefixedSource : public ByteSource
{
  public:
    PrefixedSource(std::string prefix, std::unique_ptr<ByteSource> rest)
        : m_prefix(std::move(prefix)),
          m_rest(std::move(rest))
    {
    }

    std::size_t Read(char* buffer, std::size_t size) override
    {
        const std::size_t count = m_prefix.copy(buffer, size, m_used);
        m_used += count;
        return count + (m_rest && count < size ? m_rest->Read(buffer + count, size - count) : 0);
    }

  private:
    std::string m_prefix;
    std::size_t m_used = 0;
    std::unique_ptr<ByteSource> m_rest;
};

} // namespace

std::size_t
ChunkSource::Read(char* buffer, std::size_t size)
{
    std::size_t filled = 0;
    while (filled < size && !m_ended)
    {
        if (m_used == m_chunk.size())
        {
            m_chunk = NextChunk();
            m_used = 0;
            m_ended = m_chunk.empty();
        }
        const std::size_t count = m_chunk.copy(buffer + filled, size - filled, m_used);
        m_used += count;
        filled += count;
    }
    return filled;
}

std::unique_ptr<ByteSource>
OpenFileBytes(const std::string& path)
{
    return std::make_unique<FileSource>(path);
}

std::unique_ptr<ByteSource>
OpenMemoryBytes(std::string bytes)
{
    return std::make_unique<PrefixedSource>(std::move(bytes), nullptr);
}

std::string
ReadBytes(ByteSource& source, std::size_t size)
{
    std::string bytes(size, '\0');
    bytes.resize(source.Read(bytes.data(), size));
    return bytes;
}

std::string
PeekBytes(std::unique_ptr<ByteSource>& source, std::size_t size)
{
    std::string bytes = ReadBytes(*source, size);
    source = std::make_unique<PrefixedSource>(bytes, std::move(source));
    return bytes;
}

} // namespace ns3::cdn
