// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-scenario-reader.h"

#include "cdn-attribute-defaults.h"
#include "cdn-toml-entries.h"

#include "ns3/cdn-error.h"
#include "ns3/cdn-text.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <set>
#include <utility>

namespace ns3::cdn
{

namespace
{

using Form = WrittenValue::Form;

std::string
ResolveInputPath(const std::filesystem::path& folder, const std::string& written)
{
    const char* home = std::getenv("HOME");
    const bool fromHome = StartsWith(written, "~/") && home != nullptr;
    const auto path =
        std::filesystem::absolute(folder / (fromHome ? home + written.substr(1) : written));
    std::error_code error;
    const auto parent = std::filesystem::weakly_canonical(path.parent_path(), error);
    return (error ? path : parent / path.filename()).string();
}

bool
IsArrayOfTables(const std::string& name)
{
    const auto next = DeclaredKeys().lower_bound(name + "[].");
    return next != DeclaredKeys().end() && StartsWith(next->first, name + "[].");
}

/// A key of the same name in another section is a likelier meaning than one spelt alike.
std::string
SuggestKey(const std::string& name)
{
    std::vector<std::string> names;
    std::vector<std::string> namesakes;
    const std::string lastWord = "." + name.substr(name.rfind('.') + 1);
    for (const auto& [declared, key] : DeclaredKeys())
    {
        names.push_back(declared);
        if (EndsWith("." + declared, lastWord))
        {
            namesakes.push_back(declared);
        }
    }
    if (namesakes.size() == 1)
    {
        return "; did you mean " + Quote(namesakes.front()) + "?";
    }
    const std::string suggestion = Suggest(name, names);
    return suggestion.empty() ? "; 'ns3-cdn list keys' shows all keys" : suggestion;
}

/// The items of a value that may be a list.
std::vector<WrittenValue>
ItemsOf(const WrittenValue& value)
{
    if (value.form != Form::UNQUOTED)
    {
        return value.form == Form::ARRAY ? value.members : std::vector{value};
    }
    const bool bracketed = StartsWith(value.text, "[") && EndsWith(value.text, "]");
    std::vector<WrittenValue> items;
    for (const std::string& text :
         SplitList(bracketed ? value.text.substr(1, value.text.size() - 2) : value.text))
    {
        items.push_back(ParseOverrideValue(text));
    }
    return items;
}

std::string
LabelOf(const WrittenValue& value)
{
    std::vector<std::string> parts;
    parts.reserve(value.members.size());
    for (const WrittenValue& member : value.members)
    {
        parts.push_back(LabelOf(member));
    }
    return parts.empty() ? value.text : Join(parts, "+");
}

bool
HasDistinctLabels(const std::vector<SweepValue>& axis)
{
    std::set<std::string> labels;
    return std::all_of(axis.begin(), axis.end(), [&](const SweepValue& value) {
        return labels.insert(value.label).second;
    });
}

/// Files are labelled without their folders where that tells them apart.
std::vector<SweepValue>
WithShortLabels(const std::vector<SweepValue>& axis)
{
    const Key* key = FindKey(axis.front().key);
    std::vector<SweepValue> shortened = axis;
    for (SweepValue& value : shortened)
    {
        value.label.erase(0, value.label.rfind('/') + 1);
    }
    const bool isFile = key != nullptr && key->type == KeyType::FILE;
    return isFile && HasDistinctLabels(shortened) ? shortened : axis;
}

/// An attribute's name may be written without its table.
std::string
FullKeyName(const std::string& name)
{
    return StartsWith(name, "ns3::") ? "ns3." + name : name;
}

bool
KeyReplaces(const std::string& name, const std::string& other)
{
    const Key* key = FindKey(name);
    const auto matches = [&](const std::string& pattern) {
        return EndsWith(pattern, "*") ? StartsWith(other, pattern.substr(0, pattern.size() - 1))
                                      : other == pattern;
    };
    return key != nullptr && std::any_of(key->replaced.begin(), key->replaced.end(), matches);
}

/// Sorts what one source, the file or the command line, says into the layers.
class LayerReader
{
  public:
    LayerReader(ScenarioLayers& layers, std::filesystem::path folder, ScenarioErrors& errors)
        : m_layers(layers),
          m_folder(std::move(folder)),
          m_errors(errors)
    {
    }

    void Read(const std::string& name, const WrittenValue& value)
    {
        const bool isVariant = StartsWith(name, "variants.");
        if (value.form == Form::TABLE && !isVariant)
        {
            for (const WrittenValue& member : value.members)
            {
                Read(name.empty() ? member.name : name + "." + member.name, member);
            }
        }
        else if (isVariant)
        {
            ReadVariant(name.substr(name.find('.') + 1), value);
        }
        else if (StartsWith(name, "sweep.") && FindKey(name) == nullptr)
        {
            ReadAxis(name.substr(name.find('.') + 1), value);
        }
        else
        {
            if (IsFromCommandLine(value))
            {
                RemoveAxes(name, value);
            }
            ReadSetting(name, value, m_base);
        }
    }

    void Finish()
    {
        m_layers.base.Override(m_base);
    }

  private:
    static bool IsFromCommandLine(const WrittenValue& value)
    {
        return value.place == "--set";
    }

    /// Takes a key out of the sweep and, if the command line gave it, the keys that it replaces.
    void RemoveAxes(const std::string& name, const WrittenValue& value)
    {
        const auto isOverruled = [&](const std::vector<SweepValue>& axis) {
            const std::string& swept = axis.front().key;
            return FullKeyName(swept) == FullKeyName(name) ||
                   (IsFromCommandLine(value) && KeyReplaces(name, swept));
        };
        auto& axes = m_layers.axes;
        axes.erase(std::remove_if(axes.begin(), axes.end(), isOverruled), axes.end());
    }

    void Complain(const std::string& name, const WrittenValue& value, const std::string& cause)
    {
        m_errors.Add(value.place + ": " + name + ": " + cause);
    }

    /// `path` is the variant's name, followed by a key unless the value is the variant's table.
    void ReadVariant(const std::string& path, const WrittenValue& value)
    {
        const auto dot = value.name == path ? std::string::npos : path.find('.');
        if (path.empty() || (dot == std::string::npos && value.form != Form::TABLE))
        {
            Complain("variants." + path, value, "a variant is a table: [variants.NAME]");
            return;
        }
        const std::string name = path.substr(0, dot);
        auto& variants = m_layers.variants;
        auto variant = std::find_if(variants.begin(), variants.end(), [&](const Variant& other) {
            return other.name == name;
        });
        if (variant == variants.end())
        {
            variant = variants.insert(variant, {name, {}});
        }
        ReadSetting(dot == std::string::npos ? "" : path.substr(dot + 1), value, variant->settings);
    }

    void ReadAxis(const std::string& name, const WrittenValue& value)
    {
        if (name == "replication")
        {
            Complain("sweep." + name, value, "did you mean 'sweep.replications'?");
            return;
        }
        if (name == "placement.policies")
        {
            ReadSetting(name, value, m_base); // every sweep already runs each policy
            return;
        }
        std::vector<SweepValue> axis;
        for (const WrittenValue& item : ItemsOf(value))
        {
            axis.push_back({name, LabelOf(item), {}});
            ReadSetting(name, item, axis.back().settings);
        }
        RemoveAxes(name, value);
        if (axis.empty() && value.form != Form::UNQUOTED)
        {
            Complain("sweep." + name, value, "the list of values is empty");
        }
        else if (!HasDistinctLabels(axis))
        {
            Complain("sweep." + name, value, "a value is listed twice");
        }
        else if (!axis.empty())
        {
            m_layers.axes.push_back(WithShortLabels(axis));
        }
    }

    void ReadSetting(const std::string& name,
                     const WrittenValue& value,
                     std::vector<Setting>& layer)
    {
        if (IsArrayOfTables(name))
        {
            ReadEntries(name, value, layer);
            return;
        }
        if (value.form == Form::TABLE && FindKey(name) == nullptr)
        {
            for (const WrittenValue& member : value.members)
            {
                ReadSetting(name.empty() ? member.name : name + "." + member.name, member, layer);
            }
            return;
        }
        try
        {
            const bool isAttribute = StartsWith(FullKeyName(name), "ns3.");
            layer.push_back(isAttribute ? ReadAttribute(name, value) : ReadKey(name, value));
        }
        catch (const InputError& error)
        {
            Complain(name, value, error.what());
        }
    }

    void ReadEntries(const std::string& name,
                     const WrittenValue& value,
                     std::vector<Setting>& layer)
    {
        layer.push_back({name, {}, value.place});
        std::size_t index = 0;
        for (const WrittenValue& entry : ItemsOf(value))
        {
            if (entry.form != Form::TABLE)
            {
                Complain(name, entry, "expected tables, each under [[" + name + "]]");
                return;
            }
            const std::string entryName = name + "[" + std::to_string(index++) + "]";
            layer.push_back({entryName, {}, entry.place});
            ReadSetting(entryName, entry, layer);
        }
    }

    static Setting ReadAttribute(const std::string& name, const WrittenValue& value)
    {
        if (value.form == Form::ARRAY)
        {
            throw InputError("expected one value, not a list");
        }
        const std::string attribute = StartsWith(name, "ns3.") ? name.substr(4) : name;
        CheckAttributeDefault(attribute, value.text);
        return {"ns3." + attribute, {value.text}, value.place};
    }

    Setting ReadKey(const std::string& name, const WrittenValue& value) const
    {
        const Key* key = FindKey(name);
        if (key == nullptr)
        {
            throw InputError("unknown key" + SuggestKey(name));
        }
        const auto open = name.find('[');
        const std::string index = name.substr(open + 1, name.find(']') - open - 1);
        if (open != std::string::npos &&
            (index.size() > 6 || std::to_string(ParseUnsigned(index).value_or(0)) != index))
        {
            throw InputError("expected the number of an entry in the brackets, counting from 0");
        }
        Setting setting{name, {}, value.place};
        for (const WrittenValue& item : key->isList ? ItemsOf(value) : std::vector{value})
        {
            if (item.form == Form::ARRAY || item.form == Form::TABLE)
            {
                throw InputError(key->isList ? "expected a list of plain values"
                                             : "expected one value; list several under [sweep]");
            }
            if (!item.text.empty())
            {
                setting.items.push_back(ReadItem(*key, item.text));
            }
        }
        return setting;
    }

    std::string ReadItem(const Key& key, std::string text) const
    {
        if (key.type == KeyType::FILE && std::count(key.words.begin(), key.words.end(), text) == 0)
        {
            text = ResolveInputPath(m_folder, text);
        }
        CheckKeyValue(key, text);
        return text;
    }

    ScenarioLayers& m_layers;
    std::filesystem::path m_folder;
    ScenarioErrors& m_errors;
    std::vector<Setting> m_base;
};

} // namespace

ScenarioLayers
ReadScenarioLayers(const std::string& path,
                   const std::vector<std::string>& overrides,
                   ScenarioErrors& errors)
{
    ScenarioLayers layers;
    if (!path.empty())
    {
        LayerReader file(layers, std::filesystem::path(path).parent_path(), errors);
        file.Read("", ReadTomlFile(path));
        file.Finish();
    }
    LayerReader commandLine(layers, "", errors);
    for (const std::string& text : overrides)
    {
        const auto equals = text.find('=');
        if (equals == std::string::npos)
        {
            errors.Add("--set: " + Quote(text) + " is not of the form KEY=VALUE");
            continue;
        }
        std::string name(Trim(std::string_view(text).substr(0, equals)));
        name.erase(std::remove(name.begin(), name.end(), '"'), name.end());
        commandLine.Read(name, ParseOverrideValue(text.substr(equals + 1)));
    }
    commandLine.Finish();
    return layers;
}

} // namespace ns3::cdn
