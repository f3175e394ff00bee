// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_FIGURE_AXES_H
#define CDN_FIGURE_AXES_H

#include "ns3/cdn-figure.h"

namespace ns3::cdn
{

/// "Mean response time" for "mean_response_s".
std::string MetricTitle(const std::string& metric);

/// The unit in which to show a metric, and what to multiply its values by.
struct ShownUnit
{
    std::string name;
    double factor{1};
};

ShownUnit UnitOfMetric(const std::string& metric, double largest);

/// Where values such as "5%", "2GB" or "dns" stand on an axis.
struct LabelledAxis
{
    FigureAxis axis;
    std::vector<double> positions; ///< one for each label
    bool isNumeric{false};
};

/// `name` may be a scenario key, whose type then tells how to read the labels.
LabelledAxis MakeLabelledAxis(const std::string& name, const std::vector<std::string>& labels);

} // namespace ns3::cdn

#endif // CDN_FIGURE_AXES_H
