// Reading the caller's tables.
#include "_cgo_export.h"
#include "bind.h"

// A scan runs as SELECT windsql_collect(columns) FROM ...: an aggregate step
// costs much less than a result row and its sqlite3_column calls.
typedef struct {
  buffer rows;
  uintptr_t reader; // a Go handle
} sink;

static __thread sink *current_sink;

// Each return to Go after a long stay in C costs a handover of threads, so
// batches are as large as will stay in the processor's cache.
#define BATCH_BYTES (256 << 10)

static int flush(sink *s) {
  int ok = s->rows.length == 0 || windsqlRead(s->reader, s->rows.bytes, s->rows.length);
  s->rows.length = 0;
  return ok;
}

static void collect(sqlite3_context *context, int argc, sqlite3_value **argv) {
  sink *s = current_sink;
  if (!s) return sqlite3_result_error(context, "windsql_collect is private to windsql", -1);
  if (!windsql_pack(&s->rows, argc, argv)) return sqlite3_result_error_nomem(context);
  if (s->rows.length >= BATCH_BYTES && !flush(s)) sqlite3_result_error_code(context, SQLITE_ABORT);
}

static void collected(sqlite3_context *context) {}

// SQLite destroys a function when its connection closes, which is the only notice of that.
static void closed(void *db) {
  if (!windsql_unusable) windsqlClosed(db);
}

int windsql_add_collect(sqlite3 *db) {
  return sqlite3_create_function_v2(db, "windsql_collect", -1, SQLITE_UTF8 | SQLITE_DIRECTONLY, db, NULL, collect, collected, closed);
}

sqlite3_stmt *windsql_prepare(sqlite3 *db, const char *sql, value *failure) {
  sqlite3_stmt *statement;
  int rc = sqlite3_prepare_v2(db, sql, -1, &statement, NULL);
  if (rc != SQLITE_OK) windsql_describe_failure(db, rc, failure);
  return statement;
}

void windsql_finalize(sqlite3_stmt *statement) { sqlite3_finalize(statement); }

// The parameters are packed text cells. The statement is left ready to run again.
void windsql_scan(sqlite3 *db, sqlite3_stmt *statement, const char *params, size_t length, uintptr_t reader, value *failure) {
  sink s = {.reader = reader}, *outer = current_sink;
  int rc = SQLITE_OK;
  for (size_t at = 0, i = 1, size; rc == SQLITE_OK && at < length; at += size, i++) {
    size = windsql_cell_size(params + at, length - at);
    rc = sqlite3_bind_text(statement, (int)i, params + at + 5, (int)size - 5, SQLITE_TRANSIENT);
  }
  current_sink = &s;
  if (rc == SQLITE_OK) rc = sqlite3_step(statement);
  current_sink = outer;
  if (rc == SQLITE_ROW) {
    flush(&s);
  } else {
    windsql_describe_failure(db, rc, failure);
  }
  sqlite3_reset(statement);
  free(s.rows.bytes);
}
