// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PROCESS_H
#define CDN_PROCESS_H

#include <functional>
#include <optional>
#include <string>
#include <sys/types.h>
#include <vector>

namespace ns3::cdn
{

struct ProgramResult
{
    int status = 0;     ///< The exit status, or 128 plus the signal that ended the program.
    std::string output; ///< Standard output and standard error together.
};

/// Like fork(), but the child is killed when this process ends, however it ends.
pid_t ForkChild();
/// Waits for a child and gives its status as in ProgramResult.
int WaitForChild(pid_t child);

/// Whether `work` returns true, without aborting or throwing, in a silent copy of this process.
bool SucceedsInChild(const std::function<bool()>& work);

/// Where PATH has a program of that name.
std::optional<std::string> FindProgram(const std::string& name);
/// Runs a program with no shell and no input, in `directory` if one is given, and waits for it.
ProgramResult RunProgram(const std::vector<std::string>& arguments,
                         const std::string& directory = "");

} // namespace ns3::cdn

#endif // CDN_PROCESS_H
