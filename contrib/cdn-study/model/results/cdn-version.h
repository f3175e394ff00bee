// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_VERSION_H
#define CDN_VERSION_H

#include <string>

namespace ns3::cdn
{

std::string SuiteVersion();

/// The version of ns-3 that the suite was built against.
std::string Ns3Version();

} // namespace ns3::cdn

#endif // CDN_VERSION_H
