// SPDX-License-Identifier: GPL-2.0-only

#include "ns3/cdn-command.h"

int
main(int argc, char** argv)
{
    return ns3::cdn::RunCommandLine(argc, argv);
}
