# JDBC. Closing a connection closes its statements, and closing a statement closes its result sets.
models:
  - call: [java.sql.DriverManager.getConnection, javax.sql.DataSource.getConnection]
    open: return
    returns: nonnull
    blocks: true
  - type: java.sql.Connection
    call: [createStatement, prepareStatement, prepareCall]
    open: return
    owner: receiver
    returns: nonnull
  - { type: java.sql.Statement, call: executeQuery, open: return, owner: receiver, returns: nonnull, blocks: true }
  - { type: java.sql.Statement, call: getGeneratedKeys, open: return, owner: receiver, returns: nonnull }
  - type: java.sql.Statement
    call: getResultSet
    outcomes: [{ returns: nonnull, open: return, owner: receiver }, { returns: null }]
  - type: java.sql.Statement
    call: [execute, executeUpdate, executeLargeUpdate, executeBatch, executeLargeBatch]
    blocks: true
  # From here on its result sets close the statement.
  - { type: java.sql.Statement, call: closeOnCompletion, escape: receiver }
  - { type: &handles [java.sql.Connection, java.sql.Statement, java.sql.ResultSet], call: close, close: receiver }
  - { type: java.sql.Connection, call: abort, close: receiver, escape: arg0 }
  - { type: *handles, call: [isClosed, isValid], ignore: receiver }
  - { type: java.sql.Connection, call: [commit, rollback, setAutoCommit, getAutoCommit, setReadOnly] }
  - { type: java.sql.Statement, call: ["set*", addBatch, clearBatch, clearParameters, getUpdateCount] }
  - type: java.sql.ResultSet
    call: [getString, getObject, getBigDecimal, getBytes, getDate, getTime, getTimestamp]
    returns: [nonnull, null]
  - type: java.sql.ResultSet
    call: [next, wasNull, getBoolean, getByte, getShort, getInt, getLong, getFloat, getDouble]
