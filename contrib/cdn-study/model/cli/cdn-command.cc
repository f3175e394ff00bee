// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-command.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-scenario-key.h"
#include "ns3/cdn-text.h"

#include <limits>
#include <utility>

namespace ns3::cdn
{

namespace
{

template <typename Integer>
Integer
ParseOptionInteger(const std::string& text)
{
    const auto number = static_cast<uint64_t>(ParseKeyNumber(KeyType::INTEGER, text));
    if (number > std::numeric_limits<Integer>::max())
    {
        throw InputError(Quote(text) + " is too large");
    }
    return static_cast<Integer>(number);
}

Option&
Described(Option& option, const char* valueName, std::string defaultValue)
{
    option.valueName = valueName;
    option.defaultValue = std::move(defaultValue);
    return option;
}

} // namespace

Option&
Option::Required(bool required)
{
    isRequired = required;
    return *this;
}

Option&
Option::ValueName(std::string word)
{
    valueName = std::move(word);
    return *this;
}

Option&
Option::Choices(std::vector<std::string> allowed)
{
    choices = std::move(allowed);
    return *this;
}

Option&
Option::CommaSeparated()
{
    isCommaSeparated = true;
    return *this;
}

Option&
CommandOptions::Bind(const std::string& name,
                     const std::string& help,
                     std::function<void(const std::string&)> assign)
{
    Option& option = m_options.emplace_back();
    option.name = name;
    option.help = help;
    option.isRequired = !StartsWith(name, "-");
    option.assign = std::move(assign);
    return option;
}

Option&
CommandOptions::Add(const std::string& name, bool& flag, const std::string& help)
{
    Option& option = Bind(name, help, [&flag](const std::string&) { flag = true; });
    option.isFlag = true;
    return option;
}

Option&
CommandOptions::Add(const std::string& name, std::string& target, const std::string& help)
{
    const auto assign = [&target](const std::string& text) { target = text; };
    return Described(Bind(name, help, assign), "TEXT", target);
}

Option&
CommandOptions::Add(const std::string& name, uint32_t& target, const std::string& help)
{
    const auto assign = [&target](const auto& text) {
        target = ParseOptionInteger<uint32_t>(text);
    };
    return Described(Bind(name, help, assign), "N", target == 0 ? "" : std::to_string(target));
}

Option&
CommandOptions::Add(const std::string& name, uint64_t& target, const std::string& help)
{
    const auto assign = [&target](const auto& text) {
        target = ParseOptionInteger<uint64_t>(text);
    };
    return Described(Bind(name, help, assign), "N", target == 0 ? "" : std::to_string(target));
}

Option&
CommandOptions::Add(const std::string& name, double& target, const std::string& help)
{
    const auto assign = [&target](const auto& text) {
        target = ParseKeyNumber(KeyType::NUMBER, text);
    };
    return Described(Bind(name, help, assign), "NUMBER", target == 0 ? "" : FormatNumber(target));
}

Option&
CommandOptions::Add(const std::string& name,
                    std::optional<uint64_t>& target,
                    const std::string& help)
{
    const auto assign = [&target](const auto& text) {
        target = ParseOptionInteger<uint64_t>(text);
    };
    return Described(Bind(name, help, assign), "N", "");
}

Option&
CommandOptions::Add(const std::string& name, std::optional<double>& target, const std::string& help)
{
    const auto assign = [&target](const auto& text) {
        target = ParseKeyNumber(KeyType::NUMBER, text);
    };
    return Described(Bind(name, help, assign), "NUMBER", "");
}

Option&
CommandOptions::Add(const std::string& name,
                    std::vector<std::string>& target,
                    const std::string& help)
{
    const auto assign = [&target, isDefault = true](const std::string& text) mutable {
        if (std::exchange(isDefault, false))
        {
            target.clear();
        }
        target.push_back(text);
    };
    Option& option = Described(Bind(name, help, assign), "TEXT", Join(target, ","));
    option.isList = true;
    return option;
}

Option&
CommandOptions::AddOverrides(std::vector<std::string>& target)
{
    return Add("--set", target, "Set a scenario key; may be repeated").ValueName("KEY=VALUE");
}

const std::deque<Option>&
CommandOptions::All() const
{
    return m_options;
}

std::string
Command::Format(const Value& result) const
{
    return ToTable(result);
}

int
Command::ExitStatus() const
{
    return 0;
}

std::vector<CommandEntry>&
RegisteredCommands()
{
    static std::vector<CommandEntry> commands;
    return commands;
}

} // namespace ns3::cdn
