// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-value.h"

#include "ns3/cdn-text.h"

#include <algorithm>
#include <cmath>

namespace ns3::cdn
{

Value::Value(bool boolean)
    : m_kind(Kind::BOOLEAN),
      m_integer(boolean ? 1 : 0)
{
}

Value::Value(double number)
    : m_kind(std::isnan(number) ? Kind::NONE : Kind::NUMBER),
      m_number(number)
{
}

Value::Value(std::string text)
    : m_kind(Kind::TEXT),
      m_text(std::move(text))
{
}

Value::Value(std::string_view text)
    : Value(std::string(text))
{
}

Value::Value(const char* text)
    : Value(std::string(text))
{
}

Value
Value::List()
{
    Value list;
    list.m_kind = Kind::LIST;
    return list;
}

Value
Value::Record(std::initializer_list<std::pair<std::string, Value>> fields)
{
    Value record;
    record.m_kind = Kind::RECORD;
    for (const auto& [name, field] : fields)
    {
        record.Set(name, field);
    }
    return record;
}

Value&
Value::Append(Value item)
{
    m_kind = Kind::LIST;
    m_items.push_back(std::move(item));
    return *this;
}

Value&
Value::Set(const std::string& name, Value field)
{
    m_kind = Kind::RECORD;
    const auto found = std::find(m_names.begin(), m_names.end(), name);
    if (found != m_names.end())
    {
        m_items[found - m_names.begin()] = std::move(field);
        return *this;
    }
    m_names.push_back(name);
    m_items.push_back(std::move(field));
    return *this;
}

Value::Kind
Value::GetKind() const
{
    return m_kind;
}

bool
Value::IsNone() const
{
    return m_kind == Kind::NONE;
}

int64_t
Value::AsInteger() const
{
    return m_kind == Kind::NUMBER ? std::llround(m_number) : m_integer;
}

double
Value::AsNumber() const
{
    if (m_kind == Kind::INTEGER || m_kind == Kind::BOOLEAN)
    {
        return static_cast<double>(m_integer);
    }
    return m_kind == Kind::NUMBER ? m_number : std::nan("");
}

std::string
Value::AsText() const
{
    switch (m_kind)
    {
    case Kind::BOOLEAN:
        return m_integer != 0 ? "true" : "false";
    case Kind::INTEGER:
        return std::to_string(m_integer);
    case Kind::NUMBER:
        return FormatNumber(m_number);
    default:
        return m_text;
    }
}

const std::vector<Value>&
Value::Items() const
{
    return m_items;
}

const std::vector<std::string>&
Value::Names() const
{
    return m_names;
}

const Value&
Value::operator[](std::string_view name) const
{
    static const Value none;
    const auto found = std::find(m_names.begin(), m_names.end(), name);
    return found == m_names.end() ? none : m_items[found - m_names.begin()];
}

} // namespace ns3::cdn
