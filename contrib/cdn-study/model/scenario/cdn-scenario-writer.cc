// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-scenario.h"

#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

std::string
TomlString(const std::string& text)
{
    constexpr std::string_view HEX = "0123456789ABCDEF";
    std::string quoted = "\"";
    for (const char c : text)
    {
        const auto byte = static_cast<unsigned char>(c);
        if (byte < 0x20 || byte == 0x7f)
        {
            quoted += {'\\', 'u', '0', '0', HEX[byte >> 4], HEX[byte & 0xf]};
            continue;
        }
        if (c == '"' || c == '\\')
        {
            quoted += '\\';
        }
        quoted += c;
    }
    return quoted + '"';
}

std::string
TomlValue(const Key& key, std::vector<std::string> items)
{
    for (std::string& item : items)
    {
        const auto number = ParseNumber(item);
        const bool isBare = (number && FormatNumber(*number) == item && item != "-0") ||
                            item == "true" || item == "false";
        item = isBare ? item : TomlString(item);
    }
    return key.isList ? "[" + Join(items, ", ") + "]" : Join(items, "");
}

/// The line for one key, or nothing if it has no value.
std::string
TomlLine(const Scenario& scenario, const Key& key)
{
    const bool isSet = scenario.IsSet(key.name);
    if (!isSet && !scenario.Has(key.name))
    {
        return "";
    }
    return (isSet ? "" : "# ") + key.name.substr(key.name.find('.') + 1) + " = " +
           TomlValue(key, scenario.GetList(key.name)) + "\n";
}

std::string
TomlSection(const Scenario& scenario,
            const std::string& header,
            const std::vector<const Key*>& keys)
{
    std::vector<std::string> lines;
    lines.reserve(keys.size());
    for (const Key* key : keys)
    {
        lines.push_back(TomlLine(scenario, *key));
    }
    std::stable_partition(lines.begin(), lines.end(), [](const std::string& line) {
        return !StartsWith(line, "#");
    });
    const std::string body = Join(lines, "");
    return body.empty() ? "" : header + body;
}

} // namespace

std::string
Scenario::ToToml() const
{
    std::map<std::string, std::vector<const Key*>> sections;
    for (const auto& [name, key] : DeclaredKeys())
    {
        const auto dot = name.find('.');
        sections[dot == std::string::npos ? "" : name.substr(0, dot)].push_back(&key);
    }
    std::string text;
    for (const auto& [section, keys] : sections)
    {
        if (!EndsWith(section, "[]"))
        {
            text += TomlSection(*this, section.empty() ? "" : "\n[" + section + "]\n", keys);
            continue;
        }
        const std::string name = section.substr(0, section.size() - 2);
        for (const Scenario& entry : GetTables(name))
        {
            text += TomlSection(entry, "\n[[" + name + "]]\n", keys);
        }
    }
    std::string attributes;
    for (const auto& [name, setting] : m_settings)
    {
        if (StartsWith(name, "ns3."))
        {
            attributes += TomlString(name.substr(4)) + " = " + TomlString(setting.items[0]) + "\n";
        }
    }
    return attributes.empty() ? text : text + "\n[ns3]\n" + attributes;
}

} // namespace ns3::cdn
