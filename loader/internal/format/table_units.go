package format

import (
	"cmp"
	"fmt"
)

// chooseUnits never guesses: knots read as m/s would double a design speed.
func (t *tableReader) chooseUnits() error {
	main := t.mainColumn()
	named := cmp.Or(main.unit, t.unitInCells(main))
	if speed := firstOf(t.speeds()); named == (unit{}) && main == t.gust.column && speed != nil {
		named = speed.unit
	}
	chosen := named
	switch {
	case main.says(beaufortWords):
		return fmt.Errorf("%q is a force on the Beaufort scale, whose steps are too coarse for maxima: name a speed with --columns speed=NAME", main.name)
	case t.uses("units", t.settings.Units):
		if chosen = t.settings.unit; named != (unit{}) && named != chosen {
			t.notice("--units %s overrules the unit in %q", t.settings.Units, main.name)
		}
	case t.export:
		chosen = metresPerSecond
		t.notice("the columns are those of windsql's own export, which is in m/s and UTC")
	case named == unit{}:
		if chosen = t.titles.unit(); chosen == (unit{}) {
			return fmt.Errorf("the unit of %q is not given: add --units m/s, knots, mph or km/h", main.name)
		}
		t.notice("speeds are in %s, as the lines above the table say", chosen.name)
	}
	for _, m := range []*measure{&t.speed, &t.gust, &t.eastward, &t.northward} {
		if m.scale = chosen; m.column != nil {
			if own := cmp.Or(m.unit, t.unitInCells(m.column)); own != (unit{}) && own != named {
				m.scale = own
			}
		}
	}
	return nil
}

var beaufortWords = anyWord(`bft|beaufort`)

// unitInCells finds the unit of values such as "12 mph".
func (t *tableReader) unitInCells(c *column) (found unit) {
	t.sample.some(c, func(field []byte) bool {
		if _, u, ok := numberWithUnit(field); ok && found == (unit{}) {
			found = u
		}
		return false
	})
	return found
}
