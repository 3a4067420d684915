package bind

// #include "bind.h"
import "C"

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/windsql/windsql/internal/sql/script"
)

// SQLite accepts other.f(...) for a table function, but does not tell the function
// of the prefix. So it is read from the text of the running statement, and of the
// views and triggers which that uses.
//
// Where those name f in several files, the cursor's plan says which use it is.
// Every plan has a serial number (plan.c). The planner is deterministic, so in an
// EXPLAIN QUERY PLAN of the same text the plan is as far from the last number as it
// was the first time, and its line gives the use's alias or prefixed name. Whatever
// is left in doubt is an error, never a guess.

// origin is where a cursor comes from. It is empty for a scalar or an aggregate.
type origin struct {
	table  *C.table
	plan   *C.char // "name#serial"; nil for a pure function
	known  bool
	schema string
}

// use is one place where a statement names the function.
type use struct {
	label  string // as EXPLAIN QUERY PLAN shows it
	schema string // as written, or else that of the view that holds it
}

// Schema is the attached file through which a table function was called, or ""
// if it had no prefix, or main or temp.
func (c *Conn) Schema() (schema string, err error) {
	if o := &c.origin; o.plan != nil && !o.known {
		o.schema, err = c.findSchema()
		o.known = err == nil
	}
	return c.origin.schema, err
}

func (c *Conn) findSchema() (string, error) {
	name, number, _ := strings.Cut(C.GoString(c.origin.plan), "#")
	serial, err := strconv.ParseUint(number, 10, 32)
	if err != nil {
		return "", err
	}
	attached, err := c.attached()
	if err != nil {
		return "", err
	}
	stored, err := c.storedSQL(attached)
	if err != nil {
		return "", err
	}
	planning := C.windsql_planning_of(c.origin.table, C.uint(serial))
	uses, texts := c.runningUses(name, planning.statement, stored)
	if !agree(uses) && len(texts) == 1 && planning.last != 0 {
		label, err := c.labelOf(texts[0], name, planning, C.uint(serial))
		if err != nil {
			return "", err
		}
		if named := slices.DeleteFunc(slices.Clone(uses), func(u use) bool { return !strings.EqualFold(u.label, label) }); len(named) > 0 {
			uses = named
		}
	}
	switch {
	case !agree(uses):
		return "", fmt.Errorf("cannot tell which file this call is to read: give each use of %s an alias of its own, "+
			"as in main.%[1]s() AS a and other.%[1]s() AS b, or read one file at a time", name)
	case len(uses) == 0 || uses[0].schema == "":
		return "", nil
	}
	if i := slices.IndexFunc(attached, func(s string) bool { return strings.EqualFold(s, uses[0].schema) }); i >= 0 {
		return attached[i], nil
	}
	return "", fmt.Errorf("unknown database %q: ATTACH the file under that name first", uses[0].schema)
}

func agree(uses []use) bool {
	return !slices.ContainsFunc(uses, func(u use) bool { return !strings.EqualFold(u.schema, uses[0].schema) })
}

// runningUses gives the uses of a function in the statement that was planned, and
// its text. If SQLite has since prepared that afresh, at another address, it gives
// those of every running statement that has any.
func (c *Conn) runningUses(name string, planned *C.sqlite3_stmt, stored []definition) (uses []use, texts []string) {
	for r := (C.running{}); C.windsql_next_running(c.db, &r) != 0; {
		text := C.GoString(r.sql)
		found := usesIn(text, name, r.writes != 0, stored)
		if r.statement == planned {
			return found, []string{text}
		}
		if len(found) > 0 {
			uses, texts = append(uses, found...), append(texts, text)
		}
	}
	return uses, texts
}

// labelOf gives the name under which EXPLAIN QUERY PLAN shows a plan, or "".
func (c *Conn) labelOf(statement, name string, planning C.planning, serial C.uint) (string, error) {
	t := c.origin.table
	before := t.plans
	lines, err := c.rows("EXPLAIN QUERY PLAN " + statement)
	t.planning = 0
	if err != nil || t.plans-before > planning.last-planning.first+1 {
		return "", err
	}
	mark := fmt.Sprintf(":%s#%d ", name, t.plans-(planning.last-serial))
	for _, line := range lines {
		if detail := line[len(line)-1]; strings.Contains(detail+" ", mark) {
			_, rest, _ := strings.Cut(detail, " ") // after SCAN or SEARCH
			label, _, _ := strings.Cut(rest, " VIRTUAL TABLE INDEX ")
			return strings.TrimSuffix(label, " EXISTS"), nil
		}
	}
	return "", nil
}

// definition is a view or a trigger.
type definition struct {
	schema, name, sql string
	trigger           bool
}

// storedSQL gives the views and triggers of all files. With none attached they
// all read main, and are left out.
func (c *Conn) storedSQL(attached []string) (stored []definition, err error) {
	if len(attached) == 0 {
		return nil, nil
	}
	for _, schema := range append([]string{"temp", "main"}, attached...) {
		texts, err := c.texts("name, sql, type", script.Quote(schema)+".sqlite_master WHERE type IN ('view', 'trigger')")
		if err != nil {
			return nil, err
		}
		for row := range slices.Chunk(texts, 3) {
			stored = append(stored, definition{schema, row[0], row[1], row[2] == "trigger"})
		}
	}
	return stored, nil
}

// usesIn finds a function in a statement, in the views that it may reach, and, if
// it writes, in any trigger.
func usesIn(statement, name string, writes bool, stored []definition) (uses []use) {
	reached := []definition{{sql: statement}}
	reach := func(wanted func(definition) bool) {
		for _, d := range stored {
			if wanted(d) && !slices.Contains(reached, d) {
				reached = append(reached, d)
			}
		}
	}
	reach(func(d definition) bool { return writes && d.trigger })
	for i := 0; i < len(reached); i++ {
		for _, t := range script.Tables(reached[i].sql) {
			schema := t.Schema
			if schema == "" && reached[i].schema != "temp" {
				schema = reached[i].schema
			}
			if strings.EqualFold(t.Name, name) {
				uses = append(uses, newUse(t, schema))
			}
			reach(func(d definition) bool {
				return !d.trigger && strings.EqualFold(d.name, t.Name) && (schema == "" || strings.EqualFold(d.schema, schema))
			})
		}
	}
	return uses
}

func newUse(t script.Table, schema string) use {
	u := use{label: t.Name, schema: schema}
	if t.Alias != "" {
		u.label = t.Alias
	} else if t.Schema != "" {
		u.label = t.Schema + "." + t.Name
	}
	if strings.EqualFold(schema, "main") || strings.EqualFold(schema, "temp") {
		u.schema = ""
	}
	return u
}
