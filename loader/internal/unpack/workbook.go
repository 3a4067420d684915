package unpack

import (
	"cmp"
	"errors"
	"fmt"
	"io"

	"github.com/xuri/excelize/v2"
)

// openWorkbook visits each sheet that has cells.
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
	var sheets []*sheet
	for _, name := range book.GetSheetList() {
		rows, err := book.Rows(name)
		if err != nil {
			continue // A chart has no rows.
		}
		defer rows.Close()
		if s := newSheet(name, rows); s.hasCells() {
			sheets = append(sheets, s)
		}
	}
	if len(sheets) == 0 {
		return errors.New("the workbook is empty")
	}
	for _, s := range sheets {
		member := m
		if len(sheets) > 1 {
			member = m.child(s.name)
		}
		member.Text, member.Cells, member.From1904 = s, true, properties.Date1904 != nil && *properties.Date1904
		w.visit(member)
	}
	return nil
}

type sheet struct {
	name string
	rowText
}

func newSheet(name string, rows *excelize.Rows) *sheet {
	return &sheet{name, rowText{next: func() ([]string, error) {
		if !rows.Next() {
			return nil, cmp.Or(rows.Error(), io.EOF)
		}
		return rows.Columns(excelize.Options{RawCellValue: true})
	}}}
}

func (s *sheet) hasCells() bool {
	for s.width == 0 && s.err == nil {
		s.addRow()
	}
	return s.width > 0 || !errors.Is(s.err, io.EOF)
}
