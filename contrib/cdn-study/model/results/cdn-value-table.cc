// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-value.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>

namespace ns3::cdn
{

namespace
{

constexpr std::size_t MOST_ITEMS_SHOWN = 12;

using TextRows = std::vector<std::vector<std::string>>;

std::size_t
DisplayWidth(const std::string& text)
{
    return std::count_if(text.begin(), text.end(), [](char c) { return (c & 0xc0) != 0x80; });
}

std::string
AlignRows(const TextRows& rows, const std::vector<bool>& toTheRight)
{
    std::vector<std::size_t> widths(toTheRight.size());
    for (const auto& row : rows)
    {
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            widths[i] = std::max(widths[i], DisplayWidth(row[i]));
        }
    }
    std::string text;
    for (const auto& row : rows)
    {
        std::string line;
        for (std::size_t i = 0; i < row.size(); ++i)
        {
            const std::string padding(widths[i] - DisplayWidth(row[i]), ' ');
            line += (toTheRight[i] ? padding + row[i] : row[i] + padding) + "  ";
        }
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

bool
IsListOfRecords(const Value& value)
{
    return value.GetKind() == Value::Kind::LIST && !value.Items().empty() &&
           value.Items().front().GetKind() == Value::Kind::RECORD;
}

std::string
TabulateRecords(const std::vector<Value>& records)
{
    std::vector<std::string> columns;
    for (const Value& record : records)
    {
        for (const std::string& name : record.Names())
        {
            if (std::find(columns.begin(), columns.end(), name) == columns.end())
            {
                columns.push_back(name);
            }
        }
    }
    TextRows rows(1);
    std::vector<bool> isNumeric(columns.size());
    for (const std::string& name : columns)
    {
        rows.back().push_back(ToCell(name));
    }
    for (const Value& record : records)
    {
        rows.emplace_back();
        for (std::size_t i = 0; i < columns.size(); ++i)
        {
            rows.back().push_back(ToCell(record[columns[i]]));
            isNumeric[i] = isNumeric[i] || !std::isnan(record[columns[i]].AsNumber());
        }
    }
    return AlignRows(rows, isNumeric);
}

std::string
NumberCell(double number)
{
    const double size = std::abs(number);
    std::array<char, 32> buffer{};
    if (size >= 1e-4 && size < 1e15 && number != std::floor(number))
    {
        const int decimals = std::max(0, 4 - static_cast<int>(std::floor(std::log10(size))));
        std::snprintf(buffer.data(), buffer.size(), "%.*f", decimals, number);
    }
    else
    {
        std::snprintf(buffer.data(),
                      buffer.size(),
                      size < 1 || size >= 1e15 ? "%.5g" : "%.0f",
                      number);
    }
    return buffer.data();
}

std::string
CompoundCell(const Value& value)
{
    const std::size_t count = value.Items().size();
    const bool isRecord = value.GetKind() == Value::Kind::RECORD;
    std::vector<std::string> parts;
    for (std::size_t i = 0; i < count && (isRecord || i < MOST_ITEMS_SHOWN); ++i)
    {
        parts.push_back((isRecord ? ToCell(value.Names()[i]) + ": " : "") +
                        ToCell(value.Items()[i]));
    }
    if (parts.size() < count)
    {
        parts.push_back("... (" + std::to_string(count) + " in all)");
    }
    return parts.empty() ? "none" : Join(parts, ", ");
}

} // namespace

std::string
ToCell(const Value& value)
{
    switch (value.GetKind())
    {
    case Value::Kind::NONE:
        return "-";
    case Value::Kind::NUMBER:
        return NumberCell(value.AsNumber());
    case Value::Kind::LIST:
    case Value::Kind::RECORD:
        return CompoundCell(value);
    default:
        std::string text = value.AsText();
        std::replace_if(
            text.begin(),
            text.end(),
            [](char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7f; },
            '?');
        return text;
    }
}

std::string
ToPercent(double share)
{
    return FormatNumber(std::round(share * 1000) / 10 + 0.0) + "%"; // adding 0 turns -0 into 0
}

void
PrintNotice(const std::string& message)
{
    std::vector<std::string> lines;
    for (const std::string_view line : Split(message, '\n'))
    {
        lines.push_back(ToCell(line));
    }
    std::fprintf(stderr, "%s\n", Join(lines, "\n").c_str());
}

std::string
ToTable(const Value& value)
{
    if (value.GetKind() != Value::Kind::RECORD)
    {
        return IsListOfRecords(value) ? TabulateRecords(value.Items()) : ToCell(value) + '\n';
    }
    TextRows lines;
    std::vector<std::string> blocks;
    for (const std::string& name : value.Names())
    {
        if (IsListOfRecords(value[name]))
        {
            blocks.push_back(TabulateRecords(value[name].Items()));
        }
        else
        {
            lines.push_back({ToCell(name), ToCell(value[name])});
        }
    }
    if (!lines.empty())
    {
        blocks.insert(blocks.begin(), AlignRows(lines, {false, false}));
    }
    return Join(blocks, "\n");
}

} // namespace ns3::cdn
