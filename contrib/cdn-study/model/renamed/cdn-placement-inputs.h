// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_PLACEMENT_INPUTS_H
#define CDN_PLACEMENT_INPUTS_H

// Release 0.1 had this header. What it declared now comes with this one:
#include "ns3/cdn-placement-run.h"

#endif // CDN_PLACEMENT_INPUTS_H
