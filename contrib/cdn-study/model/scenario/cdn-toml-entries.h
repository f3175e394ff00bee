// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TOML_ENTRIES_H
#define CDN_TOML_ENTRIES_H

#include <string>
#include <vector>

namespace ns3::cdn
{

/// A value as it was written, before its key says what it means.
struct WrittenValue
{
    enum class Form
    {
        SCALAR,
        UNQUOTED, ///< from the command line, where commas separate the items of a list
        ARRAY,
        TABLE,
    };

    Form form{Form::SCALAR};
    std::string name; ///< of a table's member
    std::string text;
    std::vector<WrittenValue> members; ///< in the order written
    std::string place;
};

/// The top table of a TOML file. Throws InputError.
WrittenValue ReadTomlFile(const std::string& path);

/// The VALUE of "--set KEY=VALUE": a TOML string, array or table, or else unquoted text.
WrittenValue ParseOverrideValue(const std::string& text);

} // namespace ns3::cdn

#endif // CDN_TOML_ENTRIES_H
