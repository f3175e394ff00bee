// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_TABLE_READER_H
#define CDN_TABLE_READER_H

#include "ns3/cdn-line-reader.h"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace ns3::cdn
{

/// A column that a reader wants.
struct TableColumn
{
    /// The headings it may have, best first. Case, spaces and punctuation do not count, and a unit
    /// may follow: "delay" matches "Delay (ms)" and "delay_ms". "#3" means the third column.
    std::vector<std::string> names;
    bool required{true};
    /// Parts of headings that suggest this column. If it is missing, such a heading gets a warning.
    std::vector<std::string> hints{};
    /// Its bare numbers count something, so a mark as in 1,234 is never taken for a decimal one
    /// unless other rows show that.
    bool isCount{false};

    bool IsHintedBy(std::string_view heading) const;
};

/// Reads CSV and TSV as spreadsheets and people write them: separated by commas, semicolons, tabs
/// or spaces, with quoted fields, title rows, empty rows, # comments and decimal commas; also
/// Markdown and tables lined up with tabs. It notes with the LineReader what it read as what.
/// Columns are asked for by their position in the list given to the constructor.
class TableReader
{
  public:
    enum class Header
    {
        REQUIRED,
        OPTIONAL, ///< Without a header row, the columns stand in the order of the list.
    };

    /// Whether one of the first lines names all the required columns. Consumes nothing.
    static bool HasHeader(LineReader& lines, const std::vector<TableColumn>& columns);

    /// Reads up to the header. Throws InputError if a required column is missing.
    TableReader(LineReader& lines,
                std::vector<TableColumn> columns,
                Header header = Header::REQUIRED);

    /// Moves to the next row. Throws InputError if it has more fields than the header, as after
    /// an unquoted comma, or leaves a required column empty.
    bool Next();

    /// For logs, where a bad row is skipped: a row is one line, and the caller asks IsWellFormed().
    bool NextUnchecked();
    bool IsWellFormed() const;

    /// Whether the file has the column.
    bool Has(size_t column) const;

    /// The field without surrounding spaces; empty if the file lacks the column. Valid until the
    /// next row.
    std::string_view Text(size_t column) const;

    /// The field with its number in plain form (12,5 becomes 12.5; 1,234.5 becomes 1234.5) and, if
    /// it has no unit, the heading's: ready for the unit parsers. Throws InputError where a comma
    /// or point could be either a decimal or a thousands mark.
    std::string Quantity(size_t column) const;

    /// The field as a finite number. Throws InputError if it is none.
    double Number(size_t column) const;

    /// The unit in the column's heading, or empty.
    const std::string& Unit(size_t column) const;

    /// The column's heading, or "column 3" without a header row.
    std::string HeadingOf(size_t column) const;

    /// The same for each column of the file that is not asked for.
    std::vector<std::string> UnusedHeadings() const;

    /// Throws InputError with the file, the line and the column's heading.
    [[noreturn]] void Fail(size_t column, const std::string& cause) const;

  private:
    /// Where a wanted column stands in this file, and how the file writes it.
    struct Found
    {
        std::optional<size_t> position;
        std::string unit;
        char decimalMark{0}; ///< 0 if the first rows do not tell.
    };

    bool SplitRow(std::string_view row);
    std::string HeadingAt(size_t position) const;
    void NoteColumns();
    void UseHeader(const std::string& line);
    void UseListOrder();
    void ReadUnitsRow();
    void FindDecimalMarks();
    bool ReadRow(bool spanLines);
    std::string RowProblem();
    std::string PlainText(size_t column) const;

    LineReader& m_lines;
    std::vector<TableColumn> m_columns;
    std::vector<Found> m_found;
    std::vector<std::string> m_headings; ///< Empty if there is no header row.
    std::vector<std::string> m_fields;
    std::string m_rowProblem;
    char m_separator{','};
    bool m_isAligned{false};
    size_t m_width{0}; ///< Of the first rows.
};

} // namespace ns3::cdn

#endif // CDN_TABLE_READER_H
