// SPDX-License-Identifier: GPL-2.0-only

// Lets surfers loose on a site, and prints their requests as an access log.

#include "ns3/cdn-catalogue-generator.h"
#include "ns3/cdn-log-writer.h"
#include "ns3/cdn-rmat.h"
#include "ns3/cdn-site-reader.h"
#include "ns3/cdn-surfer-workload.h"
#include "ns3/command-line.h"
#include "ns3/log.h"

#include <iostream>

using namespace ns3;
using namespace ns3::cdn;

NS_LOG_COMPONENT_DEFINE("CdnExample");

int
main(int argc, char* argv[])
try
{
    std::string file;
    DemandSettings demand;
    demand.groups = 4;
    demand.requests = 10;
    CommandLine commandLine(__FILE__);
    commandLine.AddValue("site", "A site file; by default a site is generated", file);
    commandLine.AddValue("requests", "How many requests to print", demand.requests);
    commandLine.Parse(argc, argv);

    const auto site =
        std::make_shared<SiteGraph>(file.empty() ? GenerateRmatSite({}) : ReadSite(file));
    NS_LOG_INFO("the site has " << site->PageCount() << " pages");
    const SurferWorkload workload(site, demand);
    WriteLog(std::cout, *workload.Open(), GenerateCatalogue(*site), "clf");
    return 0;
}

catch (const InputError& error)
{
    std::cerr << error.what() << '\n';
    return 2;
}
