// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_NOTES_H
#define CDN_NOTES_H

#include "ns3/cdn-text.h"
#include "ns3/cdn-value.h"

namespace ns3::cdn
{

/// A reader's note as a line for the user. It may be a warning already.
inline std::string
LabelledNote(const std::string& note)
{
    return StartsWith(note, "warning: ") ? note : "note: " + note;
}

inline void
PrintNotes(const std::vector<std::string>& notes)
{
    for (const std::string& note : notes)
    {
        PrintNotice(LabelledNote(note));
    }
}

} // namespace ns3::cdn

#endif // CDN_NOTES_H
