// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-output-file.h"

#include "cdn-error.h"

#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <unistd.h>

namespace ns3::cdn
{

namespace
{

void
RefuseExisting(const std::string& path, Overwrite overwrite)
{
    std::error_code ignored;
    const auto status = std::filesystem::status(path, ignored);
    if (std::filesystem::exists(status) && !std::filesystem::is_regular_file(status))
    {
        throw InputError(path, 0, "is not a regular file; choose another name");
    }
    if (std::filesystem::exists(status) && overwrite == Overwrite::NO)
    {
        throw InputError(path,
                         0,
                         "exists already; choose another name or overwrite it with --force");
    }
}

std::string
DraftPath(const std::string& path)
{
    static unsigned drafts = 0;
    return path + ".part-" + std::to_string(getpid()) + "-" + std::to_string(drafts++);
}

} // namespace

OutputFile::OutputFile(std::string path, Overwrite overwrite)
    : m_path(std::move(path)),
      m_draftPath(DraftPath(m_path)),
      m_overwrite(overwrite)
{
    RefuseExisting(m_path, m_overwrite);
    std::error_code ignored; // opening the file reports the failure
    std::filesystem::create_directories(std::filesystem::path(m_path).parent_path(), ignored);
    m_stream = std::make_unique<std::ofstream>(m_draftPath, std::ios::binary);
    if (!*m_stream)
    {
        throw InputError(m_path, 0, std::string("cannot be written: ") + std::strerror(errno));
    }
}

OutputFile::~OutputFile()
{
    unlink(m_draftPath.c_str());
}

std::ostream&
OutputFile::Stream()
{
    return *m_stream;
}

void
OutputFile::Commit()
{
    m_stream->close();
    if (!*m_stream)
    {
        throw std::runtime_error(m_path + ": cannot be written: " + std::strerror(errno));
    }
    // Unlike rename, link fails if another process has made the file meanwhile.
    if (m_overwrite == Overwrite::NO && link(m_draftPath.c_str(), m_path.c_str()) == 0)
    {
        unlink(m_draftPath.c_str());
        return;
    }
    RefuseExisting(m_path, m_overwrite);
    std::filesystem::rename(m_draftPath, m_path);
}

TemporaryDirectory::TemporaryDirectory()
    : m_path((std::filesystem::temp_directory_path() / "ns3-cdn-XXXXXX").string())
{
    if (mkdtemp(m_path.data()) == nullptr)
    {
        throw std::system_error(errno, std::generic_category(), "cannot make " + m_path);
    }
}

TemporaryDirectory::~TemporaryDirectory()
{
    std::error_code ignored;
    std::filesystem::remove_all(m_path, ignored);
}

const std::string&
TemporaryDirectory::GetPath() const
{
    return m_path;
}

} // namespace ns3::cdn
