// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_SCENARIO_H
#define CDN_SCENARIO_H

#include "ns3/cdn-scenario-key.h"

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

namespace ns3::cdn
{

/// A value given to a key, and where it was given.
struct Setting
{
    std::string key;
    std::vector<std::string> items; ///< one, unless the key is a list
    std::string place;              ///< "file:line" or "--set"
};

/// The values of all keys for one run. Values have been checked against their declarations, so
/// getters do not fail on what a user wrote. Asking for an undeclared key, or for a number
/// where there is no value, is a std::logic_error.
class Scenario
{
  public:
    /// Reads a TOML file (none when `path` is empty) and applies "KEY=VALUE" overrides. Throws
    /// one InputError that lists every mistake. Variants and sweeps are checked and left out:
    /// see ReadScenarioCases().
    static Scenario Load(const std::string& path, const std::vector<std::string>& overrides = {});

    /// The value of a typed key, which is how the suite's own code reads its keys.
    template <typename Typed>
    auto operator[](const Typed& key) const
    {
        return key.Read(*this);
    }

    /// Whether the user gave the key a value.
    bool IsSet(const std::string& key) const;
    /// Whether the key has a value, the user's or a default.
    bool Has(const std::string& key) const;

    bool GetBoolean(const std::string& key) const;
    uint64_t GetInteger(const std::string& key) const;
    /// Any numeric key, in seconds, bytes or bit/s where it has a unit.
    double GetNumber(const std::string& key) const;
    /// Any key that is not a list; "" without a value. A FILE is ready to be opened.
    std::string GetText(const std::string& key) const;
    std::vector<std::string> GetList(const std::string& key) const;
    std::vector<double> GetNumbers(const std::string& key) const;

    /// One scenario per entry of an array of tables: in each of GetTables("events"), the key
    /// "events[].at" has that entry's value.
    std::vector<Scenario> GetTables(const std::string& name) const;

    /// Throws an InputError that names the key and the place where it was set.
    [[noreturn]] void Fail(const std::string& key, const std::string& cause) const;
    /// "file:line: key: cause".
    std::string Blame(const std::string& key, const std::string& cause) const;

    /// Makes the seed and the [ns3] attribute defaults those of this process.
    void Activate() const;

    /// Applies a later layer of checked settings, honouring Key::Replaces(). A setting without
    /// items empties a list or an array of tables, and returns any other key to its default.
    void Override(const std::vector<Setting>& settings);
    /// What the user set. Entries of arrays of tables are named as in "events[0].at".
    const std::map<std::string, Setting>& GetSettings() const;
    /// A file that Load() turns into this scenario, with the defaults as comments.
    std::string ToToml() const;

    /// The keys that `work` reads from the scenario it is given. What it computes can be reused
    /// for any scenario that Agrees() on them.
    std::set<std::string> KeysReadBy(const std::function<void(const Scenario&)>& work) const;
    bool Agrees(const Scenario& other, const std::set<std::string>& keys) const;

  private:
    const Setting* Find(const std::string& key) const;

    std::map<std::string, Setting> m_settings;
    std::string m_entry; ///< "events[2]" in a scenario from GetTables()
    std::shared_ptr<std::set<std::string>> m_keysRead;
};

/// Collects what a ScenarioCheck finds.
class ScenarioErrors
{
  public:
    /// `scenario` is the one being checked, or one of its GetTables().
    void Add(const Scenario& scenario, const std::string& key, const std::string& cause);
    /// A message that already names its place. Repeats are dropped.
    void Add(const std::string& message);
    /// Throws one InputError that lists all the errors, if there are any.
    void ThrowIfAny() const;

  private:
    std::vector<std::string> m_messages;
};

/// Declares a check across keys. It runs for every variant and sweep point before any long
/// work, so it reads no large file. An InputError that it throws is listed with the rest.
///
///     const ScenarioCheck g_siteCheck([](const Scenario& scenario, ScenarioErrors& errors) {
///         if (scenario.IsSet("site.file") && scenario.IsSet("site.model"))
///         {
///             errors.Add(scenario, "site.model", "give a file or a model, not both");
///         }
///     });
struct ScenarioCheck
{
    explicit ScenarioCheck(void (*check)(const Scenario&, ScenarioErrors&));

    static void RunAll(const Scenario& scenario, ScenarioErrors& errors);
};

} // namespace ns3::cdn

#endif // CDN_SCENARIO_H
