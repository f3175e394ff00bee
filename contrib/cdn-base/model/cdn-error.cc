// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-error.h"

namespace ns3::cdn
{

InputError::InputError(const std::string& cause)
    : std::runtime_error(cause),
      m_cause(cause)
{
}

InputError::InputError(const std::string& file, std::size_t line, const std::string& cause)
    : std::runtime_error(file.empty()
                             ? cause
                             : file + (line > 0 ? ":" + std::to_string(line) : "") + ": " + cause),
      m_file(file),
      m_line(line),
      m_cause(cause)
{
}

const std::string&
InputError::GetFile() const
{
    return m_file;
}

std::size_t
InputError::GetLine() const
{
    return m_line;
}

const std::string&
InputError::GetCause() const
{
    return m_cause;
}

} // namespace ns3::cdn
