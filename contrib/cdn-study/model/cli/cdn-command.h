// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_COMMAND_H
#define CDN_COMMAND_H

#include "ns3/cdn-value.h"

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// An option ("--count", "-j,--jobs") or, without dashes, a positional argument ("FILE").
struct Option
{
    /// Positional arguments are required, and options are not, unless this says otherwise.
    Option& Required(bool required = true);
    /// What the help calls the value: "SIZE".
    Option& ValueName(std::string word);
    Option& Choices(std::vector<std::string> allowed);
    /// For a list: "a,b" is two values. Commas inside brackets do not separate.
    Option& CommaSeparated();

    std::string name;
    std::string help;
    std::string valueName;
    std::string defaultValue;
    std::vector<std::string> choices;
    bool isRequired{false};
    bool isFlag{false};
    bool isList{false};
    bool isCommaSeparated{false};
    std::function<void(const std::string&)> assign;
};

/// Binds a command's options to its members, whose initial values are the defaults.
class CommandOptions
{
  public:
    Option& Add(const std::string& name, bool& flag, const std::string& help);
    Option& Add(const std::string& name, std::string& target, const std::string& help);
    Option& Add(const std::string& name, uint32_t& target, const std::string& help);
    Option& Add(const std::string& name, uint64_t& target, const std::string& help);
    Option& Add(const std::string& name, double& target, const std::string& help);
    Option& Add(const std::string& name, std::optional<uint64_t>& target, const std::string& help);
    Option& Add(const std::string& name, std::optional<double>& target, const std::string& help);
    /// An option that may be repeated, or all the remaining arguments. The first value given
    /// discards the default.
    Option& Add(const std::string& name, std::vector<std::string>& target, const std::string& help);
    /// `--set KEY=VALUE`, for Scenario::Load().
    Option& AddOverrides(std::vector<std::string>& target);

    const std::deque<Option>& All() const;

  private:
    Option& Bind(const std::string& name,
                 const std::string& help,
                 std::function<void(const std::string&)> assign);

    std::deque<Option> m_options;
};

/// A sub-command of ns3-cdn. Every command has --json and --help without asking.
class Command
{
  public:
    virtual ~Command() = default;

    virtual void Declare(CommandOptions& options) = 0;
    /// Returns a record and prints nothing on standard output. An InputError gives exit status
    /// 2, and any other exception 1.
    virtual Value Run() = 0;
    /// The result without --json; ToTable() by default.
    virtual std::string Format(const Value& result) const;
    /// The exit status after the result has been printed; 0 by default.
    virtual int ExitStatus() const;
};

struct CommandEntry
{
    std::string name; ///< "replay", or two words for a nested command: "inspect topology"
    std::string summary;
    std::function<std::unique_ptr<Command>()> create;
};

std::vector<CommandEntry>& RegisteredCommands();

/// Adds a command at start-up:
///
///     const CommandRegistrar<InspectSite> g_inspectSite("inspect site", "Count pages and links");
template <typename T>
struct CommandRegistrar
{
    CommandRegistrar(const char* name, const char* summary)
    {
        RegisteredCommands().push_back({name, summary, [] { return std::make_unique<T>(); }});
    }
};

/// The whole ns3-cdn program; returns its exit status.
int RunCommandLine(int argc, char** argv);

} // namespace ns3::cdn

#endif // CDN_COMMAND_H
