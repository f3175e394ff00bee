// SPDX-License-Identifier: GPL-2.0-only

// libarchive reads the containers only. Its gzip filter skips the checksum, so compression stays
// with cdn-decompression.cc.

#include "cdn-archive.h"

#include "cdn-encoding.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <archive.h>
#include <archive_entry.h>
#include <filesystem>
#include <set>
#include <utility>

namespace ns3::cdn
{

/// Shared by all the layers of one file on disk.
struct ArchiveExpansion
{
    uint64_t packed{0};
    uint64_t unpacked{0};
    bool isLimited{false};

    void Check() const
    {
        constexpr uint64_t MOST_EXPANSION = 250;
        constexpr uint64_t FREE_EXPANSION = 100000000;
        if (isLimited && unpacked > FREE_EXPANSION + MOST_EXPANSION * packed)
        {
            throw InputError("the archive expands to more than the limit of 250 times its size "
                             "plus 100 MB; unpack it yourself");
        }
    }
};

/// The decompressed bytes of a file at some depth of archives.
struct ArchiveLayer
{
    std::unique_ptr<ByteSource> bytes;
    std::shared_ptr<ArchiveExpansion> expansion;
    size_t depth{0};
};

namespace
{

constexpr size_t DEEPEST_ARCHIVE = 3;
constexpr size_t ARCHIVE_BLOCK = 1 << 16;

class MeteredSource : public ByteSource
{
  public:
    MeteredSource(std::unique_ptr<ByteSource> source,
                  std::shared_ptr<ArchiveExpansion> expansion,
                  uint64_t ArchiveExpansion::*count)
        : m_source(std::move(source)),
          m_expansion(std::move(expansion)),
          m_count(count)
    {
    }

    size_t Read(char* buffer, size_t size) override
    {
        const size_t filled = m_source->Read(buffer, size);
        (*m_expansion).*m_count += filled;
        m_expansion->Check();
        return filled;
    }

  private:
    std::unique_ptr<ByteSource> m_source;
    std::shared_ptr<ArchiveExpansion> m_expansion;
    uint64_t ArchiveExpansion::*m_count;
};

ArchiveLayer
InnerLayer(std::unique_ptr<ByteSource> source,
           std::shared_ptr<ArchiveExpansion> expansion,
           size_t depth)
{
    source = Decompressed(std::move(source));
    return {
        std::make_unique<MeteredSource>(std::move(source), expansion, &ArchiveExpansion::unpacked),
        std::move(expansion),
        depth};
}

ArchiveLayer
OuterLayer(std::unique_ptr<ByteSource> source)
{
    const auto expansion = std::make_shared<ArchiveExpansion>();
    source =
        std::make_unique<MeteredSource>(std::move(source), expansion, &ArchiveExpansion::packed);
    return InnerLayer(std::move(source), expansion, 0);
}

/// Throws InputError for the containers that we can name but not read.
bool
IsArchive(ArchiveLayer& layer)
{
    constexpr std::pair<const char*, const char*> REFUSED[] = {
        {"7z\xbc\xaf", "a 7z archive; unpack it, or use zip or tar"},
        {"Rar!\x1a", "a RAR archive; unpack it, or use zip or tar"},
        {"\x04\x22\x4d\x18", "LZ4 data; decompress it"},
        {"PAR1\x15", "a Parquet file; export it as CSV or JSON"},
        {"Obj\x01", "an Avro file; export it as CSV or JSON"},
        {"\xd0\xcf\x11\xe0", "a workbook; save it as CSV"}};
    constexpr size_t TAR_MARK = 257;
    const std::string head = PeekBytes(layer.bytes, 512);
    for (const auto& [mark, what] : REFUSED)
    {
        if (StartsWith(head, mark))
        {
            throw InputError(std::string("this is ") + what);
        }
    }
    return StartsWith(head, "PK\x03\x04") || StartsWith(head, "PK\x05\x06") ||
           (head.size() == 512 && head.compare(TAR_MARK, 5, "ustar") == 0 &&
            head.find('\0') < TAR_MARK);
}

bool
IsHidden(std::string_view path)
{
    const auto parts = Split(path, '/');
    return std::any_of(parts.begin(), parts.end(), [](std::string_view part) {
        return (StartsWith(part, ".") && part != "." && part != "..") || part == "__MACOSX";
    });
}

} // namespace

class InputFileOpener::Archive : public std::enable_shared_from_this<Archive>
{
  public:
    explicit Archive(ArchiveLayer layer)
        : m_layer(std::move(layer)),
          m_reader(archive_read_new(), archive_read_free)
    {
        if (m_layer.depth >= DEEPEST_ARCHIVE)
        {
            throw InputError("archives are nested more than the limit of 3 deep");
        }
        m_layer.expansion->isLimited = true;
        archive_read_support_format_tar(m_reader.get());
        archive_read_support_format_zip_streamable(m_reader.get());
        Check(archive_read_open(m_reader.get(), this, nullptr, Supply, nullptr));
    }

    /// Moves to the next member that is a visible file.
    bool Next()
    {
        archive_entry* entry = nullptr;
        while (Check(archive_read_next_header(m_reader.get(), &entry)) != ARCHIVE_EOF)
        {
            const char* name = archive_entry_pathname(entry);
            m_name = name != nullptr ? RepairUtf8(name) : "file " + std::to_string(m_position + 1);
            if (m_name == "[Content_Types].xml" || m_name == "mimetype" ||
                StartsWith(m_name, "xl/") || StartsWith(m_name, "docProps/"))
            {
                throw InputError("this is a workbook; save it as CSV");
            }
            if (archive_entry_filetype(entry) == AE_IFREG && !IsHidden(m_name))
            {
                ++m_position;
                return true;
            }
            Drain();
        }
        // A tar archive ends with blocks of zeros, and libarchive does not mind their absence.
        if ((archive_format(m_reader.get()) & ARCHIVE_FORMAT_BASE_MASK) == ARCHIVE_FORMAT_TAR &&
            archive_filter_bytes(m_reader.get(), 0) == archive_read_header_position(m_reader.get()))
        {
            throw InputError("the tar archive is cut short");
        }
        while (!ReadBytes(*m_layer.bytes, ARCHIVE_BLOCK).empty())
        {
            // The checksum of the compression around the archive comes last.
        }
        return false;
    }

    /// Reads what is left of the member, which then counts against the limit.
    void Drain()
    {
        std::string block(ARCHIVE_BLOCK, '\0');
        while (const size_t count = Read(block.data(), block.size()))
        {
            m_layer.expansion->unpacked += count;
            m_layer.expansion->Check();
        }
    }

    /// With `mustBeLast`, reading it to its end throws if another follows.
    ArchiveLayer Member(bool mustBeLast = false)
    {
        return InnerLayer(std::make_unique<MemberSource>(shared_from_this(), mustBeLast),
                          m_layer.expansion,
                          m_layer.depth + 1);
    }

    const std::string& Name() const
    {
        return m_name;
    }

    /// From 1.
    uint32_t Position() const
    {
        return m_position;
    }

  private:
    class MemberSource : public ByteSource
    {
      public:
        MemberSource(std::shared_ptr<Archive> archive, bool mustBeLast)
            : m_archive(std::move(archive)),
              m_mustBeLast(mustBeLast)
        {
        }

        size_t Read(char* buffer, size_t size) override
        {
            const size_t filled = m_ended ? 0 : m_archive->Read(buffer, size);
            if (filled < size && !std::exchange(m_ended, true) && m_mustBeLast && m_archive->Next())
            {
                throw InputError("the archive holds several files, which only a log may; unpack "
                                 "the one to read");
            }
            return filled;
        }

      private:
        std::shared_ptr<Archive> m_archive;
        bool m_mustBeLast;
        bool m_ended{false};
    };

    size_t Read(char* buffer, size_t size)
    {
        size_t filled = 0;
        for (la_ssize_t count = 1; filled < size && count > 0;)
        {
            count = archive_read_data(m_reader.get(), buffer + filled, size - filled);
            Check(count < 0 ? ARCHIVE_FATAL : ARCHIVE_OK); // a wrong checksum is only a warning
            filled += static_cast<size_t>(count);
        }
        return filled;
    }

    /// Exceptions must not pass through libarchive's C frames.
    static la_ssize_t Supply(archive*, void* data, const void** block)
    {
        auto& self = *static_cast<Archive*>(data);
        try
        {
            self.m_block = ReadBytes(*self.m_layer.bytes, ARCHIVE_BLOCK);
        }
        catch (const InputError& error)
        {
            self.m_fault = error.GetCause();
            return ARCHIVE_FATAL;
        }
        *block = self.m_block.data();
        return static_cast<la_ssize_t>(self.m_block.size());
    }

    int Check(int result) const
    {
        if (!m_fault.empty())
        {
            throw InputError(m_fault);
        }
        if (result != ARCHIVE_OK && result != ARCHIVE_EOF && result != ARCHIVE_WARN)
        {
            const char* cause = archive_error_string(m_reader.get());
            throw InputError("the zip or tar archive is cut short, damaged or encrypted" +
                             (cause != nullptr ? ": " + Quote(Trim(cause)) : ""));
        }
        return result;
    }

    ArchiveLayer m_layer;
    std::string m_block;
    std::string m_fault;
    std::unique_ptr<archive, int (*)(archive*)> m_reader;
    std::string m_name;
    uint32_t m_position{0};
};

namespace
{

template <typename Work>
auto
NamingFile(const InputFile& file, const Work& work)
{
    try
    {
        return work();
    }
    catch (const InputError& error)
    {
        throw error.GetFile().empty() ? InputError(file.name, 0, error.GetCause()) : error;
    }
}

void
VisitLayer(const InputFile& file, ArchiveLayer layer, const InputFileVisitor& visit)
{
    if (!IsArchive(layer))
    {
        visit(file, std::move(layer.bytes));
        return;
    }
    const auto archive = std::make_shared<InputFileOpener::Archive>(std::move(layer));
    while (archive->Next())
    {
        InputFile member{file.path, file.members, file.name + "/" + archive->Name()};
        member.members.push_back(archive->Position());
        NamingFile(member, [&] { VisitLayer(member, archive->Member(), visit); });
        archive->Drain();
    }
}

} // namespace

std::vector<std::string>
FilesOnDisk(const std::string& path)
{
    namespace fs = std::filesystem;
    if (std::error_code ignored; !fs::is_directory(path, ignored))
    {
        return {path};
    }
    std::set<std::string> paths;
    std::vector<std::string> distinct;
    try
    {
        for (const fs::directory_entry& entry : fs::recursive_directory_iterator(path))
        {
            if (!IsHidden(entry.path().lexically_relative(path).string()) &&
                entry.is_regular_file())
            {
                paths.insert(entry.path().string());
            }
        }
        std::set<fs::path> seen; // a link such as "current" repeats a file
        std::copy_if(paths.begin(), paths.end(), std::back_inserter(distinct), [&](auto& file) {
            return seen.insert(fs::canonical(file)).second;
        });
    }
    catch (const fs::filesystem_error& error)
    {
        throw InputError(path, 0, "cannot list the folder: " + error.code().message());
    }
    return distinct;
}

void
VisitInputFiles(const std::string& path, const InputFileVisitor& visit)
{
    for (const std::string& one : FilesOnDisk(path))
    {
        const InputFile file{one, {}, one};
        NamingFile(file, [&] { VisitLayer(file, OuterLayer(OpenFileBytes(one)), visit); });
    }
}

std::unique_ptr<ByteSource>
InputFileOpener::Open(const InputFile& file)
{
    return NamingFile(file, [&] {
        if (std::error_code ignored; std::filesystem::is_other(file.path, ignored))
        {
            throw InputError("this is read more than once, so it must be a file, not a pipe");
        }
        return file.members.empty() ? Decompressed(OpenFileBytes(file.path))
                                    : ArchiveAt(file)->Member().bytes;
    });
}

std::shared_ptr<InputFileOpener::Archive>
InputFileOpener::ArchiveAt(const InputFile& file)
{
    constexpr size_t MOST_KEPT_ARCHIVES = 64;
    const InputFile parent{file.path, {file.members.begin(), file.members.end() - 1}};
    std::shared_ptr<Archive> archive;
    for (const auto& [place, kept] : m_archives)
    {
        if (kept.use_count() == 1 && place.path == parent.path && place.members == parent.members &&
            kept->Position() < file.members.back() &&
            (!archive || kept->Position() > archive->Position()))
        {
            archive = kept;
        }
    }
    if (!archive)
    {
        archive =
            std::make_shared<Archive>(parent.members.empty() ? OuterLayer(OpenFileBytes(file.path))
                                                             : ArchiveAt(parent)->Member());
        if (m_archives.size() == MOST_KEPT_ARCHIVES)
        {
            m_archives.erase(m_archives.begin());
        }
        m_archives.emplace_back(parent, archive);
    }
    while (archive->Position() < file.members.back())
    {
        if (!archive->Next())
        {
            throw InputError("the archive has changed since it was first read");
        }
    }
    return archive;
}

std::unique_ptr<ByteSource>
Unpacked(std::unique_ptr<ByteSource> source)
{
    ArchiveLayer layer = OuterLayer(std::move(source));
    while (IsArchive(layer))
    {
        const auto archive = std::make_shared<InputFileOpener::Archive>(std::move(layer));
        if (!archive->Next())
        {
            throw InputError("the archive holds no file");
        }
        layer = archive->Member(true);
    }
    return std::move(layer.bytes);
}

} // namespace ns3::cdn
