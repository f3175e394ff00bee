// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_JSON_SCANNER_H
#define CDN_JSON_SCANNER_H

#include "ns3/cdn-encoding.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <charconv>
#include <functional>

namespace ns3::cdn
{

/// Walks one line of JSON and reports its strings and numbers, as text, without building a tree.
class JsonScanner
{
  public:
    /// `path` joins the keys that lead to a value with dots; an array adds nothing to it.
    using Visitor = std::function<void(std::string_view path, const std::string& value)>;

    explicit JsonScanner(Visitor visit)
        : m_visit(std::move(visit))
    {
    }

    /// Whether the line is one well-formed object.
    bool Scan(std::string_view line)
    {
        m_rest = line;
        m_path.clear();
        return Take('{') && Members(1) && Trim(m_rest).empty();
    }

  private:
    static constexpr int DEEPEST = 64;

    bool Take(char token)
    {
        m_rest = Trim(m_rest);
        const bool found = !m_rest.empty() && m_rest[0] == token;
        m_rest.remove_prefix(found ? 1 : 0);
        return found;
    }

    bool Members(int depth)
    {
        const size_t parent = m_path.size();
        for (bool first = true; !Take('}'); first = false)
        {
            if (!(first || Take(',')) || !Take('"') || !String() || !Take(':'))
            {
                return false;
            }
            m_path.append(parent > 0 ? "." : "").append(m_text);
            if (!Value(depth))
            {
                return false;
            }
            m_path.resize(parent);
        }
        return true;
    }

    bool Items(int depth)
    {
        for (bool first = true; !Take(']'); first = false)
        {
            if (!(first || Take(',')) || !Value(depth))
            {
                return false;
            }
        }
        return true;
    }

    bool Value(int depth)
    {
        if (Take('{'))
        {
            return depth < DEEPEST && Members(depth + 1);
        }
        if (Take('['))
        {
            return depth < DEEPEST && Items(depth + 1);
        }
        const bool quoted = Take('"');
        if (!(quoted ? String() : Literal()))
        {
            return false;
        }
        if (quoted || m_text != "null")
        {
            m_visit(m_path, m_text);
        }
        return true;
    }

    bool Literal()
    {
        m_text = m_rest.substr(0, m_rest.find_first_of(",]} \t"));
        m_rest.remove_prefix(m_text.size());
        return m_text == "null" || m_text == "true" || m_text == "false" || ParseNumber(m_text);
    }

    bool String()
    {
        m_text.clear();
        for (;;)
        {
            const auto* stop = std::find_if(m_rest.begin(), m_rest.end(), [](char c) {
                return c == '"' || c == '\\';
            });
            if (stop == m_rest.end())
            {
                return false;
            }
            m_text.append(m_rest.begin(), stop);
            m_rest.remove_prefix(static_cast<size_t>(stop - m_rest.begin()) + 1);
            if (*stop == '"')
            {
                return true;
            }
            if (!Escape())
            {
                return false;
            }
        }
    }

    std::optional<char32_t> HexDigits(size_t count)
    {
        uint32_t value = 0;
        const char* first = m_rest.data();
        if (m_rest.size() < count ||
            std::from_chars(first, first + count, value, 16).ptr != first + count)
        {
            return std::nullopt;
        }
        m_rest.remove_prefix(count);
        return value;
    }

    bool Escape()
    {
        constexpr std::string_view LETTERS = "\"\\/bfnrt";
        constexpr std::string_view MEANINGS = "\"\\/\b\f\n\r\t";
        const char letter = m_rest.empty() ? '\0' : m_rest[0];
        m_rest.remove_prefix(m_rest.empty() ? 0 : 1);
        if (const size_t at = LETTERS.find(letter); at != std::string_view::npos)
        {
            m_text += MEANINGS[at];
            return true;
        }
        // \x is not JSON, but nginx writes it unless its log format says escape=json.
        auto code =
            letter == 'u' || letter == 'x' ? HexDigits(letter == 'u' ? 4 : 2) : std::nullopt;
        if (code && *code >= 0xd800 && *code < 0xdc00 && StartsWith(m_rest, "\\u"))
        {
            m_rest.remove_prefix(2);
            const auto low = HexDigits(4);
            code = low ? std::optional<char32_t>(0x10000 + ((*code & 0x3ff) << 10) + (*low & 0x3ff))
                       : std::nullopt;
        }
        if (code)
        {
            AppendUtf8(m_text, *code);
        }
        return code.has_value();
    }

    Visitor m_visit;
    std::string_view m_rest;
    std::string m_path;
    std::string m_text;
};

} // namespace ns3::cdn

#endif // CDN_JSON_SCANNER_H
