// SPDX-License-Identifier: GPL-2.0-only

#ifndef CDN_DATABASE_H
#define CDN_DATABASE_H

#include "ns3/cdn-value.h"

#include <functional>
#include <memory>

struct sqlite3;
struct sqlite3_stmt;

namespace ns3::cdn
{

class Database;

/// A prepared SQL statement. Values are always bound, never pasted into the text.
class Statement
{
  public:
    Statement(const Database& database, const std::string& sql);

    /// Each call binds the next parameter.
    Statement& Bind(const Value& value);
    Statement& BindInteger(std::optional<int64_t> integer);
    Statement& BindNumber(std::optional<double> number);
    /// The text must last until the statement has run. Empty text is NULL.
    Statement& BindName(std::string_view text);

    /// Moves to the next row. After the last, the statement can be bound and run again.
    bool Step();
    /// Runs the statement to its end.
    void Run();

    Value Column(int index) const;
    std::vector<std::string> ColumnNames() const;
    /// The current row as a record.
    Value Row() const;

  private:
    Statement& Bound(int status);

    const Database& m_database;
    std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)> m_statement;
    int m_bound{0};
};

/// A SQLite file. Failures throw std::runtime_error, or InputError for a file that is damaged
/// or is no database.
class Database
{
  public:
    enum class Mode
    {
        READ,
        WRITE,
        CREATE,
        SCRATCH, ///< new, with no journal: fast, and worthless unless its writer finishes
    };

    Database(const std::string& path, Mode mode);

    /// Runs any number of statements that take no parameters.
    void ExecuteScript(const std::string& sql);
    void Execute(const std::string& sql, const std::vector<Value>& parameters);
    /// The rows, as records.
    std::vector<Value> Query(const std::string& sql,
                             const std::vector<Value>& parameters = {}) const;
    /// The first column of the first row, or nothing.
    Value QueryOne(const std::string& sql, const std::vector<Value>& parameters = {}) const;
    /// Adds a record's fields as a row.
    void Insert(const std::string& table, const Value& record);

    /// Does all of `work` or, if it throws or the process dies, none of it.
    void Transact(const std::function<void()>& work);

    /// Empty if there is no such table or view.
    std::vector<std::string> ColumnsOf(const std::string& table,
                                       const std::string& schema = "main") const;
    /// Makes the table, and those of the columns that it lacks.
    void EnsureColumns(const std::string& table, const std::vector<std::string>& columns);

  private:
    friend class Statement;
    [[noreturn]] void Fail() const;

    std::string m_path;
    std::unique_ptr<sqlite3, int (*)(sqlite3*)> m_handle;
};

/// The name of a table or column, quoted for SQL.
std::string SqlName(const std::string& name);
/// Quoted names with commas between them.
std::string SqlNames(const std::vector<std::string>& names);
/// An INSERT statement with a parameter for each column.
std::string SqlInsert(const std::string& table, const std::vector<std::string>& columns);

} // namespace ns3::cdn

#endif // CDN_DATABASE_H
