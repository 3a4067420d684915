// What the tables of table.c and rows.c share: chiefly, walking packed rows.
#include "bind.h"

// Moves to the next row of the batch. Returns 0 if no whole row is left.
int windsql_advance(position *p) {
  for (int i = 0; i < p->columns; i++) {
    size_t size = windsql_cell_size(p->batch.bytes + p->next, p->batch.length - p->next);
    if (size == 0) return 0;
    p->cell[i] = p->next;
    p->next += size;
  }
  p->rowid++;
  return 1;
}

int windsql_disconnect(sqlite3_vtab *table) {
  free(table);
  return SQLITE_OK;
}

int windsql_eof(sqlite3_vtab_cursor *cursor) { return ((position *)cursor)->done; }

int windsql_rowid(sqlite3_vtab_cursor *cursor, sqlite3_int64 *rowid) {
  *rowid = ((position *)cursor)->rowid;
  return SQLITE_OK;
}

int windsql_fail(sqlite3_vtab *table, const char *message) {
  sqlite3_free(table->zErrMsg);
  table->zErrMsg = sqlite3_mprintf("%s", message);
  return SQLITE_ERROR;
}
