// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ERROR_H
#define CDN_ERROR_H

#include <cstddef>
#include <stdexcept>
#include <string>

namespace ns3::cdn
{

/// A fault in what the user gave us. what() reads "file:line: cause", without the parts not known.
class InputError : public std::runtime_error
{
  public:
    explicit InputError(const std::string& cause);
    /// Line 0 stands for the file as a whole.
    InputError(const std::string& file, std::size_t line, const std::string& cause);

    const std::string& GetFile() const;
    std::size_t GetLine() const;
    const std::string& GetCause() const;

  private:
    std::string m_file;
    std::size_t m_line = 0;
    std::string m_cause;
};

} // namespace ns3::cdn

#endif // CDN_ERROR_H
