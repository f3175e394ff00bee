// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_REPORT_H
#define CDN_REPORT_H

#include <string>

namespace ns3::cdn
{

class Database;

struct WrittenReport
{
    std::string path;
    std::string trouble; ///< why figures are missing; empty if none is
};

/// Writes report.html and figures/ in the folder, from a database whose runs have been compared.
WrittenReport WriteReport(const Database& database, const std::string& folder);

/// Removes what WriteReport() wrote, so that it cannot be taken for a report of newer results.
void RemoveReport(const std::string& folder);

} // namespace ns3::cdn

#endif // CDN_REPORT_H
