// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_ARCHIVE_H
#define CDN_ARCHIVE_H

#include "ns3/cdn-byte-source.h"

#include <cstdint>
#include <functional>
#include <memory>
#include <string>
#include <vector>

// Folders and zip and tar archives as lists of files. Nothing is unpacked to disk. Archives may be
// nested 3 deep, and may expand to 250 times their size plus 100 MB. Hidden files are left out.

namespace ns3::cdn
{

/// A file on disk, or a member of an archive.
struct InputFile
{
    std::string path;                ///< On disk.
    std::vector<uint32_t> members{}; ///< Its position in each archive, from the outermost.
    std::string name{};              ///< For messages: "logs.zip/access.log".
};

/// The files of a folder and its subfolders in the order of their names, or else the path itself.
std::vector<std::string> FilesOnDisk(const std::string& path);

/// Takes a file and its decompressed bytes, which last until it returns.
using InputFileVisitor = std::function<void(const InputFile&, std::unique_ptr<ByteSource>)>;

/// Visits the file at `path`, or each one that it holds.
void VisitInputFiles(const std::string& path, const InputFileVisitor& visit);

/// Opens visited files again. An archive can only be read forwards, so one whose member has been
/// closed is kept for a later member.
class InputFileOpener
{
  public:
    /// The decompressed bytes. Throws InputError if the file is gone, or is a pipe.
    std::unique_ptr<ByteSource> Open(const InputFile& file);

    class Archive;

  private:
    std::shared_ptr<Archive> ArchiveAt(const InputFile& file);

    std::vector<std::pair<InputFile, std::shared_ptr<Archive>>> m_archives;
};

/// The decompressed bytes or, of an archive, those of its only file.
std::unique_ptr<ByteSource> Unpacked(std::unique_ptr<ByteSource> source);

} // namespace ns3::cdn

#endif // CDN_ARCHIVE_H
