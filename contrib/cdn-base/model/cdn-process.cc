// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-process.h"

#include "cdn-text.h"

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <system_error>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

namespace ns3::cdn
{

pid_t
ForkChild()
{
    std::fflush(nullptr); // or the child would print what is buffered a second time
    const pid_t parent = getpid();
    const pid_t child = fork();
    if (child < 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot start a process");
    }
    if (child == 0)
    {
#ifdef __linux__
        prctl(PR_SET_PDEATHSIG, SIGKILL);
#endif
        if (getppid() != parent)
        {
            _exit(EXIT_FAILURE);
        }
    }
    return child;
}

int
WaitForChild(pid_t child)
{
    int status = 0;
    while (waitpid(child, &status, 0) < 0)
    {
        if (errno != EINTR)
        {
            throw std::system_error(errno, std::generic_category(), "cannot wait for a process");
        }
    }
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

bool
SucceedsInChild(const std::function<bool()>& work)
{
    const pid_t child = ForkChild();
    if (child == 0)
    {
        const rlimit noCoreFile{0, 0};
        setrlimit(RLIMIT_CORE, &noCoreFile);
        const int nowhere = open("/dev/null", O_WRONLY);
        dup2(nowhere, STDOUT_FILENO);
        dup2(nowhere, STDERR_FILENO);
        try
        {
            _exit(work() ? EXIT_SUCCESS : EXIT_FAILURE);
        }
        catch (...)
        {
            _exit(EXIT_FAILURE);
        }
    }
    return WaitForChild(child) == EXIT_SUCCESS;
}

std::optional<std::string>
FindProgram(const std::string& name)
{
    const char* path = std::getenv("PATH");
    for (const std::string_view folder : Split(path != nullptr ? path : "", ':'))
    {
        const std::string candidate = std::string(folder.empty() ? "." : folder) + "/" + name;

        struct stat status
        {
        };

        if (stat(candidate.c_str(), &status) == 0 && S_ISREG(status.st_mode) &&
            access(candidate.c_str(), X_OK) == 0)
        {
            return candidate;
        }
    }
    return std::nullopt;
}

ProgramResult
RunProgram(const std::vector<std::string>& arguments, const std::string& directory)
{
    std::vector<char*> words;
    words.reserve(arguments.size() + 1);
    for (const std::string& argument : arguments)
    {
        words.push_back(const_cast<char*>(argument.c_str()));
    }
    words.push_back(nullptr);

    std::array<int, 2> ends{};
    if (pipe(ends.data()) != 0)
    {
        throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
    }
    const pid_t child = ForkChild();
    if (child == 0)
    {
        dup2(open("/dev/null", O_RDONLY), STDIN_FILENO);
        dup2(ends[1], STDOUT_FILENO);
        dup2(ends[1], STDERR_FILENO);
        close(ends[0]);
        close(ends[1]);
        if (directory.empty() || chdir(directory.c_str()) == 0)
        {
            execvp(words[0], words.data());
        }
        std::perror(words[0]);
        _exit(127);
    }
    close(ends[1]);
    ProgramResult result;
    std::array<char, 4096> buffer{};
    ssize_t count = 0;
    while ((count = read(ends[0], buffer.data(), buffer.size())) > 0 ||
           (count < 0 && errno == EINTR))
    {
        result.output.append(buffer.data(), count > 0 ? count : 0);
    }
    close(ends[0]);
    result.status = WaitForChild(child);
    return result;
}

} // namespace ns3::cdn
