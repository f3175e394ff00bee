// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_NAME_INDEX_H
#define CDN_NAME_INDEX_H

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::cdn
{

/// Numbers distinct names from 0 in order of first appearance. Unlike std::unordered_map in C++17,
/// it looks a view up without copying it, which a log reader does once per line.
class NameIndex
{
  public:
    /// The number of the name, which is added if it is new.
    uint32_t Intern(std::string_view name);
    std::optional<uint32_t> Find(std::string_view name) const;

    const std::string& Name(uint32_t number) const
    {
        return m_names[number];
    }

    uint32_t Count() const
    {
        return static_cast<uint32_t>(m_names.size());
    }

  private:
    static constexpr uint32_t VACANT = UINT32_MAX;

    struct Slot
    {
        uint32_t hash{0};
        uint32_t number{VACANT};
    };

    /// The slot that holds the name, or the vacant one where it belongs.
    size_t Probe(std::string_view name, uint32_t hash) const;
    void Grow();

    std::vector<std::string> m_names;
    std::vector<Slot> m_slots; ///< Open addressing; a power of two, at most half full.
};

} // namespace ns3::cdn

#endif // CDN_NAME_INDEX_H
