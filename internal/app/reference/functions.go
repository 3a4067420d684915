// Package reference words the manual of functions and recipes, for the terminal
// and as Markdown, from their own declarations.
package reference

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/windsql/windsql/internal/app/output"
)

// Function is one entry of the catalogue.
type Function struct {
	Name, Kind, Topic, Usage, Doc, Example string
	Columns                                []string
	Options                                []Option
}

// Option is one key of a function's options.
type Option struct {
	Name, Default, Doc string
	Choices            []string
}

// Functions reads the catalogue, in the order of its topics.
func Functions(ctx context.Context, db *sql.DB) ([]Function, error) {
	rows, err := db.QueryContext(ctx, "SELECT name, kind, topic, usage, doc, example, columns, options FROM windsql_functions")
	if err != nil {
		return nil, err
	}
	defer rows.Close()
	var all []Function
	for rows.Next() {
		var f Function
		var columns, options []byte
		if err := rows.Scan(&f.Name, &f.Kind, &f.Topic, &f.Usage, &f.Doc, &f.Example, &columns, &options); err != nil {
			return nil, err
		}
		if err := cmp.Or(json.Unmarshal(columns, &f.Columns), json.Unmarshal(options, &f.Options)); err != nil {
			return nil, err
		}
		all = append(all, f)
	}
	return all, rows.Err()
}

func (f Function) summary() string {
	first, _, _ := strings.Cut(f.Doc, ". ")
	return strings.TrimSuffix(first, ".")
}

func (o Option) meaning() string {
	if len(o.Choices) < 2 {
		return o.Doc
	}
	return o.Doc + " One of " + strings.Join(o.Choices, ", ") + "."
}

// ListFunctions prints a line for each function.
func ListFunctions(w io.Writer, all []Function) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for i, f := range all {
		if i == 0 || f.Topic != all[i-1].Topic {
			fmt.Fprintf(out, "%s%s\n", strings.Repeat("\n", min(i, 1)), f.Topic)
		}
		fmt.Fprintf(out, "  %s\t%s\t%s\n", f.Name, f.Kind, f.summary())
	}
	return out.Flush()
}

// Print gives all that is declared of one function.
func (f Function) Print(w io.Writer) error {
	const width = 80
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "%s: %s function\n\n%s\n", f.Usage, f.Kind, strings.Join(output.Wrap(f.Doc, width), "\n"))
	if len(f.Columns) > 0 {
		fmt.Fprintf(out, "\nColumns: %s\n", strings.Join(f.Columns, ", "))
	}
	if len(f.Options) > 0 {
		fmt.Fprintln(out, "\nOptions, as one string of key=value, key=value:")
	}
	for _, o := range f.Options {
		fmt.Fprintf(out, "  %s\t%s\n", strings.TrimSuffix(o.Name+"="+o.Default, "="), o.meaning())
	}
	fmt.Fprintf(out, "\nExample:\n  %s;\n", strings.ReplaceAll(f.Example, "\n", "\n  "))
	return out.Flush()
}

// FunctionsMarkdown is the text of docs/reference/functions.md.
func FunctionsMarkdown(all []Function) string {
	var b strings.Builder
	b.WriteString("# Functions\n\nGenerated from the catalogue by `make docs`; `windsql functions NAME` prints one entry. " +
		"The rules that all functions share are in [SQL conventions](sql.md). The examples use KNMI's station 275, Deelen, and its neighbours.\n\n" +
		"| topic | functions |\n|---|---|")
	for i, f := range all {
		if i == 0 || f.Topic != all[i-1].Topic {
			fmt.Fprintf(&b, "%s\n| %s |", strings.Repeat(" |", min(i, 1)), f.Topic)
		}
		fmt.Fprintf(&b, " [`%s`](#%s)", f.Name, f.Name)
	}
	b.WriteString(" |\n")
	for i, f := range all {
		if i == 0 || f.Topic != all[i-1].Topic {
			fmt.Fprintf(&b, "\n## %s\n", f.Topic)
		}
		fmt.Fprintf(&b, "\n### %s\n\n`%s`, %s function.\n\n%s\n", f.Name, f.Usage, f.Kind, f.Doc)
		if len(f.Columns) > 0 {
			fmt.Fprintf(&b, "\nColumns: `%s`.\n", strings.Join(f.Columns, "`, `"))
		}
		if len(f.Options) > 0 {
			b.WriteString("\n| option | default | meaning |\n|---|---|---|\n")
		}
		for _, o := range f.Options {
			fmt.Fprintf(&b, "| `%s` | %s | %s |\n", o.Name, o.Default, o.meaning())
		}
		fmt.Fprintf(&b, "\n```sql\n%s;\n```\n", f.Example)
	}
	return b.String()
}
