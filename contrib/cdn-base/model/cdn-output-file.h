// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_OUTPUT_FILE_H
#define CDN_OUTPUT_FILE_H

#include <iosfwd>
#include <memory>
#include <string>

namespace ns3::cdn
{

enum class Overwrite
{
    NO,
    YES,
};

/// A file that appears whole or not at all: it is written under another name and takes its own on
/// Commit. Missing folders are made.
class OutputFile
{
  public:
    /// Throws InputError if the file exists and may not be overwritten, or cannot be made.
    OutputFile(std::string path, Overwrite overwrite);
    OutputFile(const OutputFile&) = delete;
    OutputFile& operator=(const OutputFile&) = delete;
    ~OutputFile();

    std::ostream& Stream();
    /// Throws if any write failed, as on a full disk.
    void Commit();

  private:
    std::string m_path;
    std::string m_draftPath;
    Overwrite m_overwrite;
    std::unique_ptr<std::ofstream> m_stream;
};

/// A new private folder, removed with its contents when this object goes.
class TemporaryDirectory
{
  public:
    TemporaryDirectory();
    TemporaryDirectory(const TemporaryDirectory&) = delete;
    TemporaryDirectory& operator=(const TemporaryDirectory&) = delete;
    ~TemporaryDirectory();

    const std::string& GetPath() const;

  private:
    std::string m_path;
};

} // namespace ns3::cdn

#endif // CDN_OUTPUT_FILE_H
