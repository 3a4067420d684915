package unpack

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/xuri/excelize/v2"
)

// openWorkbook visits each sheet that has cells, as text with tabs between them.
// Cells come as stored, not as shown: a date is a count of days.
func (w walker) openWorkbook(m Member, whole *io.SectionReader) error {
	const inMemory = 4 << 20 // Larger sheets are unpacked to temporary files.
	book, err := excelize.OpenReader(whole, excelize.Options{RawCellValue: true, UnzipXMLSizeLimit: inMemory})
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	defer book.Close()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	var sheets []*sheetReader
	for _, name := range book.GetSheetList() {
		rows, err := book.Rows(name)
		if err != nil {
			continue // A chart has no rows.
		}
		defer rows.Close()
		if s := (&sheetReader{name: name, rows: rows}); s.hasCells() {
			sheets = append(sheets, s)
		}
	}
	if len(sheets) == 0 {
		return errors.New("the workbook is empty")
	}
	for _, s := range sheets {
		sheet := m
		if len(sheets) > 1 {
			sheet = m.child(s.name)
		}
		sheet.Text, sheet.Sheet, sheet.From1904 = s, true, properties.Date1904 != nil && *properties.Date1904
		w.visit(sheet)
	}
	return nil
}

type sheetReader struct {
	name    string
	rows    *excelize.Rows
	pending bytes.Buffer
	width   int
	err     error
}

func (s *sheetReader) hasCells() bool {
	for s.width == 0 && s.err == nil {
		s.addRow()
	}
	return s.width > 0 || !errors.Is(s.err, io.EOF)
}

func (s *sheetReader) Read(p []byte) (int, error) {
	for s.pending.Len() < len(p) && s.err == nil {
		s.addRow()
	}
	if s.pending.Len() == 0 {
		return 0, s.err
	}
	return s.pending.Read(p)
}

var oneField = strings.NewReplacer("\t", " ", "\r", " ", "\n", " ", `"`, `""`)

// addRow pads a row to the widest so far: a sheet does not store empty cells.
func (s *sheetReader) addRow() {
	if !s.rows.Next() {
		if s.err = s.rows.Error(); s.err == nil {
			s.err = io.EOF
		}
		return
	}
	var cells []string
	cells, s.err = s.rows.Columns(excelize.Options{RawCellValue: true})
	s.width = max(s.width, len(cells))
	for i := range s.width {
		if i > 0 {
			s.pending.WriteByte('\t')
		}
		switch {
		case i >= len(cells):
		case s.width > 1 && strings.ContainsAny(cells[i], "\t\r\n\""):
			s.pending.WriteString(`"` + oneField.Replace(cells[i]) + `"`)
		default:
			s.pending.WriteString(cells[i])
		}
	}
	s.pending.WriteByte('\n')
}
