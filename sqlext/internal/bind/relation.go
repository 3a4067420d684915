package bind

// #include "bind.h"
import "C"

import (
	"fmt"

	"github.com/windsql/windsql/internal/sql/script"
)

// Relation is a table or a view that a function may read. The zero value is one
// that does not exist.
type Relation struct {
	// Schema is main, temp or the name of an attached file.
	Schema, Name string
	View         bool
}

// Exists reports whether the relation was found.
func (r Relation) Exists() bool { return r.Name != "" }

// SQL is the relation's quoted and qualified name.
func (r Relation) SQL() string { return script.Quote(r.Schema) + "." + script.Quote(r.Name) }

// Find looks for a table or view on behalf of the running function. One that was
// called as other.f(...) looks in that file alone. Any other looks where SQLite
// would: in temp, in main, and then in the attached files.
func (c *Conn) Find(name string) (Relation, error) {
	schema, err := c.Schema()
	switch {
	case err != nil:
		return Relation{}, err
	case schema != "":
		return c.FindIn(schema, name)
	}
	attached, err := c.attached()
	if err != nil {
		return Relation{}, err
	}
	for _, schema := range append([]string{"temp", "main"}, attached...) {
		if found, err := c.FindIn(schema, name); err != nil || found.Exists() {
			return found, err
		}
	}
	return Relation{}, nil
}

// FindIn looks for a table or view in one schema.
func (c *Conn) FindIn(schema, name string) (Relation, error) {
	kinds, err := c.texts("type", script.Quote(schema)+".sqlite_master WHERE type IN ('table', 'view') AND name = ? COLLATE NOCASE", name)
	if len(kinds) == 0 {
		return Relation{}, err
	}
	return Relation{Schema: schema, Name: name, View: kinds[0] == "view"}, err
}

// attached lists the attached files' schemas, in the order that SQLite searches them.
func (c *Conn) attached() (schemas []string, err error) {
	const first = 2 // after main and temp
	// A host's authorizer may forbid the pragma, so that is only for the oldest SQLite.
	if C.windsql_schema_name(c.db, 0) == nil {
		return c.texts("name", fmt.Sprint("pragma_database_list WHERE seq >= ", first))
	}
	for i := C.int(first); C.windsql_schema_name(c.db, i) != nil; i++ {
		schemas = append(schemas, C.GoString(C.windsql_schema_name(c.db, i)))
	}
	return schemas, nil
}
