// Command libwindsql is windsql's functions as a loadable SQLite extension:
//
//	go build -buildmode=c-shared -o libwindsql.so ./cmd/libwindsql
//
// It links no SQLite. The host that loads it calls sqlite3_windsql_init.
package main

import _ "github.com/windsql/windsql/sqlext"

func main() {}
