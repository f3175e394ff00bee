// SPDX-License-Identifier: GPL-2.0-only

// libCacheSim's oracleGeneral traces. A record is 24 little-endian bytes: the time in seconds (4),
// the id (8), the size (4), and the index of the next request for the object (8).

#include "cdn-log-recognition.h"

namespace ns3::cdn
{

namespace
{

constexpr size_t ORACLE_RECORD = 24;

uint64_t
LittleEndian(std::string_view bytes)
{
    uint64_t value = 0;
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte)
    {
        value = value << 8 | static_cast<unsigned char>(*byte);
    }
    return value;
}

class OracleParser : public LogParser
{
  public:
    OracleParser(std::string name, std::unique_ptr<ByteSource> bytes)
        : m_name(std::move(name)),
          m_bytes(std::move(bytes))
    {
    }

    bool Next(LogRecord& record) override
    {
        if (m_unread.empty())
        {
            m_block = ReadBytes(*m_bytes, 2048 * ORACLE_RECORD);
            m_unread = m_block;
        }
        if (m_unread.size() < ORACLE_RECORD)
        {
            return m_unread.empty()
                       ? false
                       : throw InputError(m_name,
                                          0,
                                          "the oracleGeneral trace is cut short in a record");
        }
        record = {};
        record.line = ++m_count;
        record.timeNs = static_cast<int64_t>(LittleEndian(m_unread.substr(0, 4))) * 1000000000;
        record.url = m_id = std::to_string(LittleEndian(m_unread.substr(4, 8)));
        record.bytes = LittleEndian(m_unread.substr(12, 4));
        m_unread.remove_prefix(ORACLE_RECORD);
        return true;
    }

    LogFieldUse FieldUse() const override
    {
        return {
            {{"time", "timestamp"}, {"url", "obj_id"}, {"size", "obj_size"}, {"time_unit", "s"}},
            {"next_access_vtime"},
            {}};
    }

  private:
    std::string m_name;
    std::unique_ptr<ByteSource> m_bytes;
    std::string m_block;
    std::string_view m_unread;
    std::string m_id;
    size_t m_count{0};
};

} // namespace

bool
LooksLikeOracleTrace(std::unique_ptr<ByteSource>& bytes)
{
    const std::string first = PeekBytes(bytes, 100 * ORACLE_RECORD);
    std::string_view head = first;
    // No text, in any encoding, has such numbers where the next request's index stands.
    constexpr uint64_t LONGEST_TRACE = uint64_t{1} << 35;
    uint64_t index = 0;
    for (; head.size() >= ORACLE_RECORD; head.remove_prefix(ORACLE_RECORD), ++index)
    {
        const uint64_t next = LittleEndian(head.substr(16, 8));
        if (next != UINT64_MAX && next != INT64_MAX && (next <= index || next > LONGEST_TRACE))
        {
            return false;
        }
    }
    return index > 0;
}

std::unique_ptr<LogParser>
MakeOracleParser(std::string name, std::unique_ptr<ByteSource> bytes)
{
    return std::make_unique<OracleParser>(std::move(name), std::move(bytes));
}

} // namespace ns3::cdn
