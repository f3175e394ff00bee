// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_BIG_ENDIAN_H
#define CDN_BIG_ENDIAN_H

#include <cstdint>
#include <string>
#include <string_view>

namespace ns3::cdn
{

/// Appends the low `width` bytes of a number in network order.
inline void
AppendBigEndian(std::string& bytes, uint64_t value, unsigned width)
{
    while (width-- > 0)
    {
        bytes += static_cast<char>(value >> (8 * width));
    }
}

/// Reads a message from untrusted bytes. Past the end it gives zeros and empty text, and remembers.
class ByteReader
{
  public:
    explicit ByteReader(std::string_view bytes)
        : m_rest(bytes)
    {
    }

    std::string_view Take(std::size_t count)
    {
        m_overrun |= count > m_rest.size();
        const std::string_view taken = m_rest.substr(0, count);
        m_rest.remove_prefix(taken.size());
        return taken;
    }

    template <typename Unsigned>
    Unsigned Read()
    {
        uint64_t value = 0;
        for (const char byte : Take(sizeof(Unsigned)))
        {
            value = value << 8 | static_cast<uint8_t>(byte);
        }
        return static_cast<Unsigned>(value);
    }

    std::string_view Rest() const
    {
        return m_rest;
    }

    bool HasOverrun() const
    {
        return m_overrun;
    }

  private:
    std::string_view m_rest;
    bool m_overrun = false;
};

} // namespace ns3::cdn

#endif // CDN_BIG_ENDIAN_H
