// SPDX-License-Identifier: GPL-2.0-only

// What the first reading of a log tells the user about its fields and queries.

#include "cdn-log-census.h"

#include "ns3/cdn-text.h"

#include <algorithm>

namespace ns3::cdn
{

void
ExamineQueries(const AccessLog& log,
               std::vector<std::string>& warnings,
               std::vector<std::string>& notes)
{
    const Catalogue& catalogue = *log.GetCatalogue();
    NameIndex paths;
    uint32_t merged = 0;
    std::optional<ObjectId> stripped;
    for (ObjectId object = 0; object < catalogue.Count(); ++object)
    {
        const std::string_view url = catalogue.Url(object);
        if (const size_t query = url.find('?'); query != std::string_view::npos)
        {
            const uint32_t known = paths.Count();
            const std::string_view path = url.substr(0, query);
            merged += paths.Intern(path) < known || catalogue.Find(path) ? 1 : 0;
            stripped = !stripped && query + 1 == url.size() ? object : stripped;
        }
    }
    if (stripped && std::any_of(log.Files().begin(), log.Files().end(), [](const LogFile& file) {
            return file.format == "squid";
        }))
    {
        warnings.push_back("Squid removed the queries from URLs such as " +
                           Quote(catalogue.Url(*stripped)) +
                           ", so distinct objects count as one; log with 'strip_query_terms off'");
    }
    if (merged > 0 && merged >= catalogue.Count() / 5)
    {
        notes.push_back("without their queries, the " + std::to_string(catalogue.Count()) +
                        " objects would be " + std::to_string(catalogue.Count() - merged) +
                        "; if your caches ignore queries, as for signed URLs, use --query ignore "
                        "(workload.query = \"ignore\")");
    }
}

void
MergeFieldUse(const LogFieldUse& use, LogFieldUse& all)
{
    constexpr size_t MOST_LISTED = 200;
    const auto merge = [](const auto& some, auto& into) {
        for (const auto& one : some)
        {
            if (into.size() < MOST_LISTED && std::find(into.begin(), into.end(), one) == into.end())
            {
                into.push_back(one);
            }
        }
    };
    merge(use.used, all.used);
    merge(use.unused, all.unused);
    merge(use.warnings, all.warnings);
}

void
RequireFields(const LogFile& file, const LogFieldUse& use)
{
    for (const std::string field : {"time", "url", "size"})
    {
        // A file of a few lines may hold only responses without a body.
        const bool hasNoBodies = field == "size" && file.records == 0;
        if (file.format == "jsonl" && !use.Has(field) && !hasNoBodies &&
            !(use.used.empty() && use.unused.empty()))
        {
            throw InputError(file.path,
                             0,
                             Join({"no field has a name that we know for the ",
                                   field,
                                   "; map one with --columns ",
                                   field,
                                   "=NAME. Found: ",
                                   DescribeFieldUse(use)},
                                  ""));
        }
    }
}

} // namespace ns3::cdn
