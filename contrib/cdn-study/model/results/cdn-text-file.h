// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TEXT_FILE_H
#define CDN_TEXT_FILE_H

#include "ns3/cdn-output-file.h"

#include <fstream>
#include <string>

namespace ns3::cdn
{

/// Writes a file whole or not at all.
inline void
SaveText(const std::string& path, const std::string& text, Overwrite overwrite = Overwrite::YES)
{
    OutputFile file(path, overwrite);
    file.Stream() << text;
    file.Commit();
}

/// The text of a file that we wrote, or "" if it cannot be read. Users' files go to LineReader.
inline std::string
SavedText(const std::string& path)
{
    std::string text;
    std::getline(std::ifstream(path), text, '\0');
    return text;
}

} // namespace ns3::cdn

#endif // CDN_TEXT_FILE_H
