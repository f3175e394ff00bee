// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-test.h"

#include "cdn-error.h"
#include "cdn-output-file.h"
#include "cdn-text.h"

#include "ns3/config.h"
#include "ns3/simulator.h"
#include "ns3/test.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <iostream>
#include <map>
#include <sstream>

namespace ns3::cdn::test
{

namespace
{

struct Failure
{
    Place place;
    std::string actual;
    std::string expected;
    std::string context;
};

struct Skip
{
    std::string reason;
};

std::vector<std::string> g_contexts;
std::unique_ptr<TemporaryDirectory> g_caseDirectory;

/// ns-3 uses a case's name as a folder's, and complains of these characters.
std::string
FolderSafe(std::string name)
{
    const auto isUnsafe = [](char c) {
        return std::string_view("\"/\\|?").find(c) != std::string_view::npos;
    };
    std::replace_if(name.begin(), name.end(), isUnsafe, '_');
    return name;
}

class FunctionCase : public TestCase
{
  public:
    FunctionCase(const char* name, void (*body)())
        : TestCase(FolderSafe(name)),
          m_body(body)
    {
    }

  private:
    void DoRun() override
    {
        try
        {
            m_body();
        }
        catch (const Failure& failure)
        {
            Report(failure);
        }
        catch (const Skip& skip)
        {
            std::cout << "SKIP " << GetName() << ": " << skip.reason << '\n';
        }
        catch (const std::exception& error)
        {
            Report({{__FILE__, __LINE__, "no exception"}, error.what(), "none", ""});
        }
    }

    void DoTeardown() override
    {
        Simulator::Destroy();
        Config::Reset();
        g_caseDirectory.reset();
    }

    void Report(const Failure& failure)
    {
        const Place& place = failure.place;
        std::cerr << place.file << ':' << place.line << ": " << GetName() << ": "
                  << place.expression << ": got " << failure.actual << ", expected "
                  << failure.expected << ' ' << failure.context << '\n';
        ReportTestFailure(place.expression,
                          failure.actual,
                          failure.expected,
                          failure.context,
                          place.file,
                          place.line);
    }

    void (*m_body)();
};

class FunctionSuite : public TestSuite
{
  public:
    explicit FunctionSuite(const std::string& name)
        : TestSuite(name, TestSuite::Type::UNIT)
    {
    }

    void Add(TestCase* testCase)
    {
        AddTestCase(testCase);
    }
};

} // namespace

Registration::Registration(const char* suite, const char* name, void (*body)())
{
    static std::map<std::string, FunctionSuite> suites;
    suites.try_emplace(suite, suite).first->second.Add(new FunctionCase(name, body));
}

Context::Context(std::string text)
{
    g_contexts.push_back(std::move(text));
}

Context::~Context()
{
    g_contexts.pop_back();
}

std::string
PublicData(const std::string& name)
{
    const char* chosen = std::getenv("NS3_CDN_DATA");
    const std::string folder = chosen != nullptr ? chosen : "../shared/data";
    if (!std::filesystem::is_directory(folder))
    {
        throw Skip{"skipped, " + folder + " is absent"};
    }
    return folder + "/" + name;
}

std::string
TemporaryPath(const std::string& name)
{
    if (!g_caseDirectory)
    {
        g_caseDirectory = std::make_unique<TemporaryDirectory>();
    }
    return g_caseDirectory->GetPath() + "/" + name;
}

std::string
WriteFile(const std::string& name, std::string_view content)
{
    OutputFile file(TemporaryPath(name), Overwrite::YES);
    file.Stream() << content;
    file.Commit();
    return TemporaryPath(name);
}

std::string
ReadFile(const std::string& path)
{
    const std::ifstream file(path, std::ios::binary);
    if (!file)
    {
        throw InputError(path, 0, "cannot be read");
    }
    std::ostringstream content;
    content << file.rdbuf();
    return content.str();
}

void
Fail(const Place& place, const std::string& actual, const std::string& expected)
{
    throw Failure{place, actual, expected, Join(g_contexts, ", ")};
}

void
CheckNear(const Place& place, double actual, double expected, double tolerance)
{
    if (!(std::abs(actual - expected) <= tolerance))
    {
        Fail(place,
             FormatNumber(actual),
             FormatNumber(expected) + " +- " + FormatNumber(tolerance));
    }
}

void
CheckOrder(const Place& place, double lower, double upper, bool strictly)
{
    if (!(strictly ? lower < upper : lower <= upper))
    {
        Fail(place,
             FormatNumber(lower),
             (strictly ? "less than " : "at most ") + FormatNumber(upper));
    }
}

void
CheckThrows(const Place& place, const std::function<void()>& work, std::string_view part)
{
    std::string message = "no error";
    try
    {
        work();
    }
    catch (const InputError& error)
    {
        message = error.what();
        if (message.find(part) != std::string::npos)
        {
            return;
        }
    }
    Fail(place, message, "an InputError with " + Quote(part));
}

std::string
ShowNumber(double value)
{
    return FormatNumber(value);
}

} // namespace ns3::cdn::test
