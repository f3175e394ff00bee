// SPDX-License-Identifier: GPL-2.0-only

#include "cdn-recorder.h"

#include "cdn-database.h"

#include <map>

namespace ns3::cdn
{

struct Recorder::Statements
{
    Statements(Database& target, int64_t run)
        : database(target),
          runId(run),
          request(target, SqlInsert("requests", target.ColumnsOf("requests"))),
          placement(target, SqlInsert("placements", target.ColumnsOf("placements"))),
          link(target, SqlInsert("links", target.ColumnsOf("links"))),
          sample(target, SqlInsert("samples", target.ColumnsOf("samples")))
    {
    }

    Database& database;
    int64_t runId;
    Statement request;
    Statement placement;
    Statement link;
    Statement sample;
    std::map<std::pair<std::string, std::vector<std::string>>, Statement> byTableAndColumns;
};

Recorder::Recorder(Database& database, int64_t runId)
    : m_statements(std::make_unique<Statements>(database, runId))
{
}

Recorder::~Recorder() = default;

void
Recorder::AddRequest(const RequestRow& row)
{
    m_statements->request.BindInteger(m_statements->runId)
        .BindInteger(static_cast<int64_t>(row.id))
        .BindName(row.client)
        .BindName(row.object)
        .BindInteger(static_cast<int64_t>(row.bytes))
        .BindInteger(row.issuedNs)
        .BindInteger(row.firstByteNs)
        .BindInteger(row.finishedNs)
        .BindName(row.outcome)
        .BindName(row.servedBy)
        .BindNumber(row.hops)
        .BindName(row.firstSurrogate)
        .BindInteger(row.hit ? 1 : 0)
        .BindInteger(row.stale ? 1 : 0)
        .BindInteger(row.warmUp ? 1 : 0)
        .BindInteger(row.attempts)
        .Run();
}

void
Recorder::AddPlacement(std::string_view node, std::string_view object)
{
    m_statements->placement.BindInteger(m_statements->runId).BindName(node).BindName(object).Run();
}

void
Recorder::AddLink(const LinkRow& row)
{
    m_statements->link.BindInteger(m_statements->runId)
        .BindName(row.from)
        .BindName(row.to)
        .BindInteger(static_cast<int64_t>(row.packets))
        .BindInteger(static_cast<int64_t>(row.bytes))
        .BindInteger(static_cast<int64_t>(row.drops))
        .BindNumber(row.utilisation)
        .Run();
}

void
Recorder::AddServer(std::string_view node, std::string_view router, const Value& totals)
{
    AddRow("servers", Value(totals).Set("node", node).Set("router", router));
}

void
Recorder::AddSample(std::string_view series, std::string_view node, double timeS, double value)
{
    m_statements->sample.BindInteger(m_statements->runId)
        .BindName(series)
        .BindName(node)
        .BindNumber(timeS)
        .BindNumber(value)
        .Run();
}

void
Recorder::AddRow(const std::string& table, const Value& record)
{
    auto& known = m_statements->byTableAndColumns;
    const auto key = std::pair(table, record.Names());
    auto found = known.find(key);
    if (found == known.end())
    {
        std::vector<std::string> columns = record.Names();
        columns.insert(columns.begin(), "run_id");
        m_statements->database.EnsureColumns(table, columns);
        found = known.try_emplace(key, m_statements->database, SqlInsert(table, columns)).first;
    }
    Statement& insert = found->second.BindInteger(m_statements->runId);
    for (const Value& field : record.Items())
    {
        insert.Bind(field);
    }
    insert.Run();
}

void
Recorder::SetMetric(const std::string& name, const Value& value)
{
    m_statements->database.Execute("REPLACE INTO metrics VALUES (?, ?, ?)",
                                   {m_statements->runId, name, value});
}

void
Recorder::Warn(const std::string& message)
{
    AddRow("warnings", Value::Record({{"message", message}}));
}

} // namespace ns3::cdn
