// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-field-mapper.h"

#include "ns3/cdn-table-syntax.h"
#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

namespace
{

std::shared_ptr<const std::vector<TableColumn>>
BareLogColumns(const LogOptions& options)
{
    std::vector<TableColumn> columns = LogColumns(options);
    for (TableColumn& column : columns)
    {
        std::transform(column.names.begin(), column.names.end(), column.names.begin(), BareName);
    }
    return std::make_shared<std::vector<TableColumn>>(std::move(columns));
}

} // namespace

FieldMapper::FieldMapper(const LogOptions& options)
    : m_times(options.timeUnit, options.dateOrder)
{
    static const auto usual = BareLogColumns({});
    m_columns = options.columns.empty() ? usual : BareLogColumns(options);
    Slot("");
}

std::vector<FieldMapper::Meaning>
FieldMapper::MeaningsOf(std::string_view name) const
{
    std::vector<Meaning> meanings;
    const std::string bare = BareName(name);
    for (size_t field = 0; field < m_columns->size() && !bare.empty(); ++field)
    {
        const std::vector<std::string>& names = m_columns->at(field).names;
        if (const auto found = std::find(names.begin(), names.end(), bare); found != names.end())
        {
            meanings.push_back({field, static_cast<size_t>(found - names.begin())});
        }
    }
    return meanings;
}

uint32_t
FieldMapper::Slot(std::string_view name)
{
    // A log may use values as keys, so not every name without a meaning is remembered.
    constexpr size_t MOST_IDLE_NAMES = 1000;
    if (const auto known = m_names.Find(name))
    {
        return *known;
    }
    std::vector<Meaning> meanings = MeaningsOf(name);
    // Log shippers describe their own machine with names such as "host".
    const bool isShippers = StartsWith(name, "kubernetes.") || StartsWith(name, "agent.") ||
                            StartsWith(name, "host.") || StartsWith(name, "log.") ||
                            StartsWith(name, "resource.");
    if (const size_t dot = name.rfind('.');
        meanings.empty() && dot != std::string_view::npos && !isShippers)
    {
        meanings = MeaningsOf(name.substr(dot + 1));
    }
    if (meanings.empty() && m_names.Count() >= MOST_IDLE_NAMES)
    {
        return 0;
    }
    m_meanings.push_back(std::move(meanings));
    m_filled.push_back(0);
    return m_names.Intern(name);
}

bool
FieldMapper::Fills(uint32_t slot, LogField field) const
{
    return std::any_of(m_meanings[slot].begin(), m_meanings[slot].end(), [&](const Meaning& one) {
        return one.field == field;
    });
}

bool
FieldMapper::AnyFills(const std::vector<uint32_t>& slots, LogField field) const
{
    return std::any_of(slots.begin(), slots.end(), [&](uint32_t slot) {
        return Fills(slot, field);
    });
}

void
FieldMapper::StartLine()
{
    m_fields = {};
}

void
FieldMapper::Offer(uint32_t slot, std::string_view value)
{
    for (const auto& [field, rank] : m_meanings[slot])
    {
        value = Trim(value);
        // A dash is a size or a status of its own, but a lesser name may still know the rest.
        const bool yields = field != SIZE_FIELD && field != STATUS_FIELD && field != URL_FIELD;
        const Merit merit(yields && IsBlankField(value) ? SIZE_MAX : rank,
                          m_names.Name(slot).size());
        if (!m_fields[field] || merit < m_merits[field])
        {
            m_merits[field] = merit;
            m_winners[field] = slot;
            m_fields[field] = m_values[field].assign(value);
        }
    }
}

const char*
FieldMapper::FinishLine(LogRecord& record)
{
    for (size_t field = 0; field < m_fields.size(); ++field)
    {
        m_filled[m_winners[field]] |= m_fields[field] ? 1U << field : 0;
    }
    return ParseFieldsAndQuery(m_fields, m_times, m_url, record);
}

LogFieldUse
FieldMapper::FieldUse() const
{
    LogFieldUse use;
    for (size_t field = 0; field < LOG_FIELD_COUNT; ++field)
    {
        for (uint32_t slot = 1; slot < m_names.Count(); ++slot)
        {
            if ((m_filled[slot] >> field & 1) != 0)
            {
                use.used.emplace_back(LogFieldName(field), m_names.Name(slot));
            }
            else if (field == 0 && m_filled[slot] == 0)
            {
                use.unused.push_back(m_names.Name(slot));
            }
        }
    }
    CompleteFieldUse(use, m_times);
    return use;
}

} // namespace ns3::cdn
