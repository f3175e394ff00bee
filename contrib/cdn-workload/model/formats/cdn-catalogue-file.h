// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_CATALOGUE_FILE_H
#define CDN_CATALOGUE_FILE_H

#include "ns3/cdn-catalogue.h"
#include "ns3/cdn-line-reader.h"

#include <optional>
#include <string>

namespace ns3::cdn
{

/// Reads a table with the columns `url` (or `id`) and `size`, and optionally `popularity` (or
/// `probability`), `lifetime` and `origin`. Given an `originCount`, it refuses origins beyond it,
/// and spreads the objects over them if the table names none.
Catalogue ReadCatalogue(LineReader& lines, std::optional<uint32_t> originCount = std::nullopt);
Catalogue ReadCatalogue(const std::string& path,
                        std::optional<uint32_t> originCount = std::nullopt);

} // namespace ns3::cdn

#endif // CDN_CATALOGUE_FILE_H
