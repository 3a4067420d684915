package drawing

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/windsql/windsql/internal/figure"
	"github.com/windsql/windsql/internal/model"
	"github.com/windsql/windsql/internal/model/joint"
	"github.com/windsql/windsql/internal/sql/longform"
)

const roundWidth = 460

func directional(ctx context.Context, m model.Model, r Request) (figure.Figure, error) {
	rows, err := m.(model.Director).Directions(ctx, r.Years, r.Where, model.Confidence{})
	if err != nil {
		return figure.Figure{}, err
	}
	together := figure.Series{Name: "Copula", Color: figure.Green}
	independent := figure.Series{Name: "If independent", Kind: figure.Dashed, Color: figure.Orange}
	own := figure.Series{Name: "The sector’s own", Color: figure.Blue}
	for i, bearing := range figure.Bearings(len(rows)) {
		together.Add(bearing, rows[i].Speed)
		independent.Add(bearing, rows[i].IndependentSpeed)
		own.Add(bearing, rows[i].OwnSpeed)
	}
	return figure.Polar{
		Title: fmt.Sprintf("%g-year speed by direction", r.Years), Width: roundWidth, Series: []figure.Series{together, independent, own},
		Ring: rows[0].Speed / rows[0].Factor, RingName: "Any direction",
	}.Draw(), nil
}

func correlation(ctx context.Context, m model.Model, _ Request) (figure.Figure, error) {
	c := m.(*joint.Copula)
	pairs, err := c.Pairs(ctx)
	if err != nil {
		return figure.Figure{}, err
	}
	f := figure.Correlations{Title: "Correlations", Width: roundWidth}
	for _, v := range c.Variables() {
		f.Names, f.Matrix = append(f.Names, nameOf(m, v)), append(f.Matrix, make([]float64, len(c.Variables())))
	}
	for _, p := range pairs {
		value := p.Correlation
		if math.IsNaN(value) {
			f.Title, value = "Spearman’s rho under the model", p.ModelSpearman
		}
		i, j := slices.Index(c.Variables(), p.A), slices.Index(c.Variables(), p.B)
		f.Matrix[i][j], f.Matrix[j][i] = value, value
	}
	return f.Draw(), nil
}

// pairOf finds the two variables that text names: by default the first two.
func pairOf(c *joint.Copula, text string) (i, j int, err error) {
	if text == "" {
		return 0, 1, nil
	}
	return longform.PickPair(c.Variables(), text)
}

func copulaDensity(_ context.Context, m model.Model, r Request) (figure.Figure, error) {
	const cells = 100
	c := m.(*joint.Copula)
	i, j, err := pairOf(c, r.Pair)
	if err != nil {
		return figure.Figure{}, err
	}
	f := figure.Surface{Title: "Copula density", XTitle: "Probability at " + nameOf(m, c.Variables()[i]), YTitle: "Probability at " + nameOf(m, c.Variables()[j])}
	u := slices.Repeat([]float64{math.NaN()}, len(c.Variables()))
	for x := range cells {
		column := make([]float64, cells)
		for y := range column {
			u[i], u[j] = (float64(x)+0.5)/cells, (float64(y)+0.5)/cells
			if column[y], err = c.Density(u); err != nil {
				return figure.Figure{}, err
			}
		}
		f.Density = append(f.Density, column)
	}
	return f.Draw(), nil
}

// vine leaves out the trees at its end that are all independence.
func vine(_ context.Context, m model.Model, r Request) (figure.Figure, error) {
	edges, err := m.(joint.Viner).Edges(r.Bin)
	f := figure.Vine{Title: "The vine’s pair copulas, with their Kendall’s tau"}
	place := func(v longform.Label) int {
		if name := nameOf(m, v); !slices.Contains(f.Variables, name) {
			f.Variables = append(f.Variables, name)
		}
		return slices.Index(f.Variables, nameOf(m, v))
	}
	for _, e := range edges {
		link := figure.Link{A: place(e.A), B: place(e.B), Family: e.Copula, Kendall: e.Kendall}
		if e.Theta == nil && e.Tree > 1 {
			continue
		}
		f.Trees = append(f.Trees, make([][]figure.Link, max(0, e.Tree-len(f.Trees)))...)
		f.Trees[e.Tree-1] = append(f.Trees[e.Tree-1], link)
	}
	return f.Draw(), err
}
