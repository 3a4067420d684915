// Table-valued functions. Go hands over rows a batch at a time, and their cells
// are served from here.
#include "_cgo_export.h"
#include "bind.h"

typedef struct {
  sqlite3_vtab base;
  sqlite3 *db;
  function *f;
} table;

typedef struct {
  position at;
  uintptr_t handle; // of the cursor's Go half
  sqlite3_value *args[MAX_ARGS];
} cursor;

static int connect_table(sqlite3 *db, void *aux, int argc, const char *const *argv, sqlite3_vtab **out, char **error) {
  function *f = aux;
  int rc = sqlite3_declare_vtab(db, f->schema);
  if (rc != SQLITE_OK) return rc;
  table *t = calloc(1, sizeof *t);
  if (!t) return SQLITE_NOMEM;
  if (f->pure) sqlite3_vtab_config(db, SQLITE_VTAB_INNOCUOUS);
  t->db = db;
  t->f = f;
  *out = &t->base;
  return SQLITE_OK;
}

// Gives the slot that a constraint fills: an argument, f->args for the key, or -1.
static int slot_of(function *f, sqlite3_index_info *info, int i) {
  int column = info->aConstraint[i].iColumn;
  if (info->aConstraint[i].op != SQLITE_INDEX_CONSTRAINT_EQ) return -1;
  if (column >= f->columns) return column - f->columns;
  int binary = column == 0 && f->keyed && sqlite3_stricmp(sqlite3_vtab_collation(info, i), "BINARY") == 0;
  return binary ? f->args : -1;
}

// A plan's number has a bit for each slot that it fills.
static int best_index(sqlite3_vtab *base, sqlite3_index_info *info) {
  function *f = ((table *)base)->f;
  int constraint[MAX_ARGS + 1], filled = 0, wanted = 0;
  for (int i = 0; i < info->nConstraint; i++) {
    int slot = slot_of(f, info, i);
    if (slot < 0) continue;
    if (slot < f->args) wanted |= 1 << slot;
    if (!info->aConstraint[i].usable) continue;
    filled |= 1 << slot;
    constraint[slot] = i;
  }
  // An argument comes from a table that this plan has not reached yet.
  if (wanted & ~filled) return SQLITE_CONSTRAINT;
  for (int slot = 0, given = 0; slot <= f->args; slot++) {
    if (!(filled >> slot & 1)) continue;
    info->aConstraintUsage[constraint[slot]].argvIndex = ++given;
    info->aConstraintUsage[constraint[slot]].omit = slot < f->args;
  }
  int required = (1 << f->required) - 1, by_key = filled >> f->args & 1;
  info->idxNum = filled;
  info->estimatedRows = by_key ? 100 : 1000;
  // A call that omits an argument altogether runs only to fail with its usage.
  info->estimatedCost = (filled & required) != required ? 1e50 : by_key ? 1e5 : 1e6;
  return SQLITE_OK;
}

static int open_cursor(sqlite3_vtab *base, sqlite3_vtab_cursor **out) {
  table *t = (table *)base;
  if (windsql_unusable) return windsql_fail(base, windsql_unusable);
  cursor *c = calloc(1, sizeof *c);
  if (!c) return SQLITE_NOMEM;
  c->at.columns = t->f->columns;
  c->handle = windsqlOpen(t->f->id, t->db);
  *out = &c->at.base;
  return SQLITE_OK;
}

static void forget_args(cursor *c) {
  for (int i = 0; i < MAX_ARGS; i++) {
    sqlite3_value_free(c->args[i]);
    c->args[i] = NULL;
  }
}

static int close_cursor(sqlite3_vtab_cursor *base) {
  cursor *c = (cursor *)base;
  windsqlClose(c->handle);
  forget_args(c);
  free(c->at.batch.bytes);
  free(c);
  return SQLITE_OK;
}

static int report(cursor *c, value *failure) {
  windsql_fail(c->at.base.pVtab, failure->bytes);
  free(failure->bytes);
  return failure->type == TYPE_INTERRUPTED ? SQLITE_INTERRUPT : SQLITE_ERROR;
}

static int next(sqlite3_vtab_cursor *base) {
  cursor *c = (cursor *)base;
  if (c->at.next == c->at.batch.length) {
    value failure = {0};
    c->at.next = c->at.batch.length = 0;
    windsqlNext(c->handle, &c->at.batch, &failure);
    if (failure.type) return report(c, &failure);
    if ((c->at.done = c->at.batch.length == 0)) return SQLITE_OK;
  }
  return windsql_advance(&c->at) ? SQLITE_OK : windsql_fail(base->pVtab, "windsql: internal error: a row is short");
}

static int filter(sqlite3_vtab_cursor *base, int plan, const char *unused, int argc, sqlite3_value **argv) {
  cursor *c = (cursor *)base;
  function *f = ((table *)base->pVtab)->f;
  value slots[MAX_ARGS + 1] = {{0}}, failure = {0};
  forget_args(c);
  for (int slot = 0, given = 0; slot <= f->args; slot++) {
    if (!(plan >> slot & 1)) continue;
    // Go sees the copy, which lasts as long as the rows do.
    if (!(c->args[slot] = sqlite3_value_dup(argv[given++]))) return SQLITE_NOMEM;
    windsql_view(c->args[slot], &slots[slot]);
  }
  windsqlFilter(c->handle, slots, &failure);
  if (failure.type) return report(c, &failure);
  c->at.next = c->at.batch.length = 0;
  c->at.rowid = 0;
  return next(base);
}

static int column(sqlite3_vtab_cursor *base, sqlite3_context *context, int i) {
  cursor *c = (cursor *)base;
  if (i < c->at.columns) {
    windsql_result_cell(context, c->at.batch.bytes + c->at.cell[i]);
  } else if (c->args[i - c->at.columns]) {
    sqlite3_result_value(context, c->args[i - c->at.columns]);
  }
  return SQLITE_OK;
}

// With no xCreate, the tables exist by name alone and are never stored in a file.
static const sqlite3_module module = {
    .xConnect = connect_table,
    .xBestIndex = best_index,
    .xDisconnect = windsql_disconnect,
    .xOpen = open_cursor,
    .xClose = close_cursor,
    .xFilter = filter,
    .xNext = next,
    .xEof = windsql_eof,
    .xColumn = column,
    .xRowid = windsql_rowid,
};

int windsql_add_table(sqlite3 *db, function *f) { return sqlite3_create_module(db, f->name, &module, f); }
