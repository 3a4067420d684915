package output

import (
	"cmp"
	"context"
	"database/sql"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
)

// Up to maxPlainWarnings are all printed. Of more, each kind is shown by its
// first few, and the subjects of the rest.
const (
	maxPlainWarnings = 20
	maxKinds         = 12
	examplesOfKind   = 2
	maxSubjects      = 8
	// wordsOfKind is how much of a message, apart from its numbers, tells its kind.
	wordsOfKind = 4
)

// Warnings gathers the doubts that windsql's functions raise, to be printed after a result.
type Warnings struct {
	// Quiet prints none, and All every one.
	Quiet, All bool
	lines      []string
	seen       map[string]bool
}

// Collect takes the doubts of a statement that ended with err, which it returns.
// Those of a failed statement are dropped, as it gave no answer to doubt.
func (w *Warnings) Collect(ctx context.Context, conn *sql.Conn, err error) error {
	var text []byte
	var lines []string
	takeErr := conn.QueryRowContext(context.WithoutCancel(ctx), "SELECT windsql_warnings()").Scan(&text)
	if err != nil || takeErr != nil || w.Quiet {
		return cmp.Or(err, takeErr)
	}
	if err := json.Unmarshal(text, &lines); err != nil {
		return err
	}
	if w.seen == nil {
		w.seen = map[string]bool{}
	}
	for _, line := range lines {
		if !w.seen[line] {
			w.seen[line] = true
			w.lines = append(w.lines, line)
		}
	}
	return nil
}

// Print writes what was collected, the serious first, and forgets it.
func (w *Warnings) Print(out io.Writer) {
	var serious, others []string
	for _, line := range w.lines {
		if parseWarning(line).severity == "serious" {
			serious = append(serious, line)
		} else {
			others = append(others, line)
		}
	}
	lines := append(serious, others...)
	if len(lines) > maxPlainWarnings && !w.All {
		lines = abridge(lines)
	}
	width := terminalWidth(out)
	for _, line := range lines {
		fmt.Fprintln(out, strings.Join(Wrap("windsql: "+printable(line), width-len(gap)), "\n"+gap))
	}
	w.lines, w.seen = nil, nil
}

// warning is a line of the form "severity: subject: message", which may lack either of the first two.
type warning struct{ severity, subject, message string }

func parseWarning(line string) (w warning) {
	const maxSubjectWords = 8
	for range 2 {
		head, rest, ok := strings.Cut(line, ": ")
		switch {
		case !ok:
		case head == "serious" || head == "warning" || head == "note":
			w.severity, line = head, rest
		case w.subject == "" && strings.Count(head, " ") < maxSubjectWords:
			w.subject, line = head, rest
		}
	}
	w.message = line
	return w
}

func (w warning) kind() string {
	words := slices.DeleteFunc(strings.Fields(w.message), func(word string) bool { return strings.ContainsFunc(word, unicode.IsDigit) })
	return w.severity + " " + strings.Join(words[:min(len(words), wordsOfKind)], " ")
}

// abridge shortens many warnings to what a person will read.
func abridge(lines []string) (short []string) {
	var kinds []string
	ofKind := map[string][]string{}
	for _, line := range lines {
		kind := parseWarning(line).kind()
		if ofKind[kind] == nil {
			kinds = append(kinds, kind)
		}
		ofKind[kind] = append(ofKind[kind], line)
	}
	shown := 0
	for _, kind := range kinds[:min(len(kinds), maxKinds)] {
		alike, n := ofKind[kind], examplesOfKind
		if len(alike) <= n+1 {
			n = len(alike)
		}
		short, shown = append(short, alike[:n]...), shown+n
		if rest := alike[n:]; len(rest) > 0 {
			short = append(short, fmt.Sprintf("... and %d more like that%s", len(rest), listSubjects(rest)))
		}
	}
	if shown == len(lines) {
		return short
	}
	return append(short, fmt.Sprintf("%d of %d warnings are shown: --all-warnings prints them all, "+
		"and record_checks() and model_warnings() give them as rows", shown, len(lines)))
}

func listSubjects(lines []string) string {
	var subjects []string
	for _, line := range lines {
		if s := parseWarning(line).subject; s != "" && !slices.Contains(subjects, s) {
			if len(subjects) == maxSubjects {
				subjects = append(subjects, "...")
				break
			}
			subjects = append(subjects, s)
		}
	}
	if subjects == nil {
		return ""
	}
	return ", about " + strings.Join(subjects, "; ")
}
