// The entry point, which is the same for a loaded and a linked-in windsql.
#include "_cgo_export.h"
#include "bind.h"

SQLITE_EXTENSION_INIT1

#define OLDEST_HOST 3038000

int sqlite3_windsql_init(sqlite3 *db, char **error, const sqlite3_api_routines *api) {
  // Every call into SQLite goes through one table of pointers, so a second copy
  // of SQLite in the process would be handed the first one's functions.
  const sqlite3_api_routines *first = NULL;
  if (!__atomic_compare_exchange_n(&sqlite3_api, &first, api, 0, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST) && first != api) {
    *error = api->mprintf("windsql is already loaded into another copy of SQLite in this process");
    return SQLITE_ERROR;
  }
  if (sqlite3_libversion_number() < OLDEST_HOST) {
    *error = sqlite3_mprintf("windsql needs SQLite 3.38 or later; this is %s", sqlite3_libversion());
    return SQLITE_ERROR;
  }
  if (windsql_unusable) {
    *error = sqlite3_mprintf("%s", windsql_unusable);
    return SQLITE_ERROR;
  }
  int rc = windsqlInstall(db);
  if (rc == SQLITE_OK) rc = windsql_add_rows(db);
  if (rc == SQLITE_OK) rc = windsql_add_collect(db);
  if (rc == SQLITE_OK) rc = windsql_add_math(db);
  // SQLITE_BUSY: a running load_extension() met the functions of an earlier one.
  return rc == SQLITE_BUSY ? SQLITE_OK : rc;
}

// The reference is weak because the loadable extension links no SQLite.
#undef sqlite3_auto_extension
extern int sqlite3_auto_extension(void (*)(void)) __attribute__((weak));

int windsql_auto_register(void) {
  if (!sqlite3_auto_extension) return SQLITE_NOTFOUND;
  return sqlite3_auto_extension((void (*)(void))sqlite3_windsql_init);
}
