// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-topology-writer.h"

#include "ns3/cdn-network-map.h"
#include "ns3/cdn-text.h"
#include "ns3/cdn-units.h"

#include <algorithm>
#include <cmath>
#include <ostream>

namespace ns3::cdn
{

namespace
{

bool
IsControlCharacter(char c)
{
    return static_cast<unsigned char>(c) < ' ';
}

std::string
BriteDomain(const Router& router)
{
    return router.domain ? std::to_string(*router.domain) : "-1";
}

const char*
RoleWord(RouterRole role, const char* transit, const char* stub, const char* otherwise)
{
    if (role == RouterRole::UNSPECIFIED)
    {
        return otherwise;
    }
    return role == RouterRole::TRANSIT ? transit : stub;
}

/// One word. A changed name gets the router's number, to stay apart from the others.
std::string
AltName(const std::string& name, RouterId router)
{
    std::string word = name;
    std::replace_if(
        word.begin(),
        word.end(),
        [](char c) { return c == ' ' || IsControlCharacter(c); },
        '+');
    return word == name ? word : word + "#" + std::to_string(router);
}

std::string
XmlText(std::string_view text)
{
    std::string escaped;
    for (const char c : text)
    {
        if (std::string_view("<>&\"\t\n\r").find(c) != std::string_view::npos)
        {
            escaped += "&#" + std::to_string(c) + ";";
        }
        else if (IsControlCharacter(c))
        {
            escaped += "\\x" + std::to_string(c / 16) + "0123456789abcdef"[c % 16]; // not in XML
        }
        else
        {
            escaped += c;
        }
        if (EndsWith(escaped, "\xef\xbf\xbe") || EndsWith(escaped, "\xef\xbf\xbf"))
        {
            escaped.back() = '\xbd'; // nor are U+FFFE and U+FFFF, which become U+FFFD
        }
    }
    return escaped;
}

std::string
GraphMlData(const std::string& key, const std::string& text)
{
    return "<data key=\"" + key + "\">" + text + "</data>";
}

void
WriteGraphMlNode(RouterId id, const Router& router, std::ostream& out)
{
    out << "    <node id=\"n" << id << "\">" << GraphMlData("label", XmlText(router.name));
    if (router.position)
    {
        out << GraphMlData("x", FormatNumber(router.position->x))
            << GraphMlData("y", FormatNumber(router.position->y));
    }
    if (router.domain)
    {
        out << GraphMlData("domain", std::to_string(*router.domain));
    }
    if (router.role != RouterRole::UNSPECIFIED)
    {
        out << GraphMlData("role", RoleWord(router.role, "transit", "stub", ""));
    }
    out << "</node>\n";
}

std::string
DotLabel(std::string_view text)
{
    std::string quoted = "\"";
    for (const char c : text)
    {
        quoted += c == '"' || c == '\\' ? "\\" : "";
        quoted += IsControlCharacter(c) ? ' ' : c;
        quoted += c == '&' ? "amp;" : "";
    }
    return quoted + '"';
}

} // namespace

void
WriteBrite(const Graph& graph, std::ostream& out)
{
    out << "Topology: ( " << graph.RouterCount() << " Nodes, " << graph.LinkCount() << " Edges )\n"
        << "Model (0 - ns3-cdn)\n\nNodes: ( " << graph.RouterCount() << " )\n";
    for (RouterId id = 0; id < graph.RouterCount(); ++id)
    {
        const Router& router = graph.GetRouter(id);
        const Position position = router.position.value_or(Position{});
        out << id << '\t' << FormatNumber(position.x) << '\t' << FormatNumber(position.y) << '\t'
            << graph.Degree(id) << '\t' << graph.Degree(id) << '\t' << BriteDomain(router) << '\t'
            << RoleWord(router.role, "RT_BACKBONE", "RT_STUB", "RT_NODE") << '\n';
    }
    out << "\nEdges: ( " << graph.LinkCount() << " )\n";
    for (LinkId id = 0; id < graph.LinkCount(); ++id)
    {
        const Link& link = graph.GetLink(id);
        const Router& from = graph.GetRouter(link.from);
        const Router& to = graph.GetRouter(link.to);
        out << id << '\t' << link.from << '\t' << link.to << '\t'
            << FormatNumber(link.delay / LIGHT_SECONDS_PER_KM) << '\t'
            << FormatNumber(link.delay * 1e3) << '\t' << FormatNumber(link.rate / 1e6) << '\t'
            << BriteDomain(from) << '\t' << BriteDomain(to) << '\t'
            << (from.domain == to.domain ? "E_RT" : "E_AS") << "\tU\n";
    }
}

void
WriteGtItmAlt(const Graph& graph, std::ostream& out)
{
    out << "GRAPH (#nodes #edges id uu vv ww xx yy zz):\n"
        << graph.RouterCount() << ' ' << 2 * graph.LinkCount() << " ns3-cdn\n\n"
        << "VERTICES (index name u v w x y z):\n";
    for (RouterId id = 0; id < graph.RouterCount(); ++id)
    {
        const Router& router = graph.GetRouter(id);
        const Position position = router.position.value_or(Position{});
        out << id << ' ' << AltName(router.name, id) << ' ' << std::llround(position.x) << ' '
            << std::llround(position.y) << '\n';
    }
    out << "\nEDGES (from-node to-node length a b):\n";
    for (const Link& link : graph.Links())
    {
        out << link.from << ' ' << link.to << ' '
            << std::llround(link.delay / GT_ITM_SECONDS_PER_UNIT) << ' '
            << std::llround(std::clamp(link.weight, 1.0, 1e18)) << '\n';
    }
}

void
WriteGraphMl(const Graph& graph, std::ostream& out)
{
    out << "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
        << "<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n";
    const auto declare = [&](const char* name, const char* scope, const char* type) {
        out << "  <key id=\"" << name << "\" for=\"" << scope << "\" attr.name=\"" << name
            << "\" attr.type=\"" << type << "\"/>\n";
    };
    declare("label", "node", "string");
    declare("x", "node", "double");
    declare("y", "node", "double");
    declare("domain", "node", "long");
    declare("role", "node", "string");
    declare("delay_s", "edge", "double");
    declare("rate_bps", "edge", "double");
    declare("policy_weight", "edge", "double");
    out << "  <graph edgedefault=\"undirected\">\n";
    for (RouterId id = 0; id < graph.RouterCount(); ++id)
    {
        WriteGraphMlNode(id, graph.GetRouter(id), out);
    }
    for (const Link& link : graph.Links())
    {
        out << "    <edge source=\"n" << link.from << "\" target=\"n" << link.to << "\">"
            << GraphMlData("delay_s", FormatNumber(link.delay))
            << GraphMlData("rate_bps", FormatNumber(link.rate))
            << GraphMlData("policy_weight", FormatNumber(link.weight)) << "</edge>\n";
    }
    out << "  </graph>\n</graphml>\n";
}

void
WriteDot(const Graph& graph, std::ostream& out)
{
    out << "graph topology {\n  overlap=false;\n";
    for (RouterId id = 0; id < graph.RouterCount(); ++id)
    {
        const Router& router = graph.GetRouter(id);
        out << "  " << id << " [label=" << DotLabel(router.name)
            << RoleWord(router.role, ", shape=box", "", "") << "];\n";
    }
    for (const Link& link : graph.Links())
    {
        out << "  " << link.from << " -- " << link.to << " [tooltip=\""
            << FormatDuration(link.delay) << ", " << FormatRate(link.rate) << "\"];\n";
    }
    out << "}\n";
}

} // namespace ns3::cdn
