// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TABLE_HEADER_H
#define CDN_TABLE_HEADER_H

#include "cdn-table-reader.h"
#include "cdn-table-syntax.h"

// Finding a table's header row and separator among the first lines of a file.

namespace ns3::cdn
{

struct HeaderMatch
{
    size_t line{0}; ///< Among the lines peeked at.
    char separator{','};
    size_t named{0};
    std::vector<const TableColumn*> missing;

    bool IsComplete() const
    {
        return named > 0 && missing.empty();
    }

    bool IsBetterThan(const HeaderMatch& other) const
    {
        return std::pair(IsComplete(), named) > std::pair(other.IsComplete(), other.named);
    }
};

/// The position that a name such as "#3" stands for.
std::optional<size_t> NumberedPosition(const TableColumn& column);

/// The positions of the headings that bear the column's best name.
std::vector<size_t> NamedPositions(const TableColumn& column, const std::vector<Heading>& headings);

std::vector<Heading> ParseHeadings(const std::vector<std::string>& fields);

/// Markdown's fences and rules such as |---|---| are comments too. A spreadsheet's error value is
/// none.
bool IsCommentRow(std::string_view line);

/// A header may be written as a comment, and may have separators between brackets.
std::vector<std::string> SplitHeader(std::string_view line, char separator);

/// The line that names the most columns; of equals, the first that is not a comment.
HeaderMatch FindHeader(const std::vector<std::string>& head,
                       const std::vector<TableColumn>& columns);

/// For a table without a header: the likeliest mark that cuts most rows into that many fields.
char GuessSeparator(const std::vector<std::string>& head, size_t leastFields = 2);

/// Whether runs of tabs line the columns up for the eye, so that an empty field means nothing.
bool IsAlignedByTabs(const std::vector<std::string>& headings,
                     const std::vector<std::string>& rows);

} // namespace ns3::cdn

#endif // CDN_TABLE_HEADER_H
