package joint

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/windsql/windsql/internal/model"
	"github.com/windsql/windsql/internal/model/object"
	"github.com/windsql/windsql/internal/num/numeric"
	"github.com/windsql/windsql/internal/num/random"
	"github.com/windsql/windsql/internal/num/rank"
	"github.com/windsql/windsql/internal/sql/longform"
	"github.com/windsql/windsql/internal/stat/copula"
	"github.com/windsql/windsql/internal/stat/mcp"
	"github.com/windsql/windsql/internal/stat/pair"
	"github.com/windsql/windsql/internal/stat/vine"
)

// VineOptions are the choices that only a vine's fit has.
type VineOptions struct {
	// Depth is the most trees to fit, or 0 for all.
	Depth int
	// Root names the first variable, or is empty.
	Root string
	// Select is a key of Selectors, or empty for the default.
	Select string
}

func vineFamily(name string) *copulaFamily {
	return &copulaFamily{
		name: name, forMany: true, hasTrees: true, method: copula.MPL, costly: true, fit: fitVine,
		write: writeVine, parameters: vineParameters, measures: drawnMeasures, tests: testNeighbours,
		read: func(f object.Fields, variables []longform.Label) (copula.Copula, error) {
			return readVine(f, VineKinds[name], variables)
		},
	}
}

func fitVine(ctx context.Context, m *Copula, o Options) error {
	options := vine.Options{Kind: VineKinds[m.family.name], Depth: o.Depth, Root: vine.AnyRoot}
	options.Select = func(s pair.Sample) pair.Fitted {
		s.InvertTau = m.method == copula.ITau
		return Selectors[cmp.Or(o.Select, "tails")](s)
	}
	if o.Root != "" {
		if options.Root = longform.Find(m.variables, o.Root); options.Root < 0 {
			return fmt.Errorf("root=%s is not one of the variables: %s", o.Root, longform.List(m.variables))
		}
	}
	columns := make([][]float64, len(m.sample))
	for i, values := range m.sample {
		columns[i] = rank.Pseudo(values)
	}
	v, logLik, err := vine.Fit(ctx, columns, options)
	if errors.Is(err, numeric.ErrNoConvergence) {
		return unfittable{err}
	} else if err != nil {
		return err
	}
	m.dependence, m.logLik, m.aic = v, logLik, -2*logLik
	for _, e := range EdgesOf(v, m.variables) {
		if e.Theta != nil {
			m.aic += 2
		}
		if pair.AtLimit(e.Kendall) {
			m.doubts = append(m.doubts, copula.Duplicates("variables "+e.A.Text+" and "+e.B.Text))
		}
	}
	return nil
}

func writeVine(o *object.Writer, m *Copula) {
	j := EncodeVine(m.dependence.(*vine.Vine), m.variables)
	o.Value("order", j.Order)
	o.Value("edges", j.Edges)
}

// readVine heeds a "depth", which cuts a fitted vine short for a what-if.
func readVine(f object.Fields, kind vine.Kind, variables []longform.Label) (*vine.Vine, error) {
	if !f.IsList("edges") {
		return nil, errors.New(`a vine needs a list of "edges", such as [{"a":0,"b":1,"copula":"clayton","theta":2}]`)
	}
	var j VineJSON
	depth, err := f.Number("depth", math.Inf(1))
	if err := cmp.Or(err, f.Get("order", &j.Order), json.Unmarshal(f["edges"], &j.Edges)); err != nil {
		return nil, err
	}
	if depth < 1 || depth != math.Trunc(depth) {
		return nil, fmt.Errorf("the model's depth must be a whole number of 1 or more, not %v", depth)
	}
	if variables == nil {
		variables = longform.Indexes(j.size())
	}
	if len(variables) > longform.MaxVariables {
		return nil, fmt.Errorf("the vine is over the limit of %d variables", longform.MaxVariables)
	}
	v, err := j.Decode(kind, variables)
	if err == nil && depth < float64(len(v.Trees)) {
		v.Trees = v.Trees[:int(depth)]
	}
	return v, err
}

// size is the number of variables of a vine that calls them 0, 1, 2, ….
func (j VineJSON) size() int {
	size := max(len(j.Order), 2)
	for _, e := range j.Edges {
		a, _ := strconv.ParseUint(e.A.Text, 10, 16)
		b, _ := strconv.ParseUint(e.B.Text, 10, 16)
		if j.Order == nil {
			size = max(size, int(a)+1, int(b)+1)
		}
	}
	return size
}

func vineParameters(m *Copula) (list []model.Parameter) {
	for _, e := range EdgesOf(m.dependence.(*vine.Vine), m.variables) {
		of := "[" + e.A.Text + "," + e.B.Text + "]"
		if e.Theta != nil {
			list = append(list, model.Parameter{Name: "theta" + of, Value: *e.Theta})
		}
		if e.DF > 0 {
			list = append(list, model.Parameter{Name: "df" + of, Value: e.DF})
		}
	}
	return list
}

// Edges implements Viner.
func (m *Copula) Edges(bin int) ([]Edge, error) {
	v, ok := m.dependence.(*vine.Vine)
	switch {
	case !ok:
		return nil, fmt.Errorf("needs a cvine or dvine model, but was given %s", m.Kind())
	case bin != mcp.NoBin:
		return nil, fmt.Errorf("the option bin is for an mcp model, not %s", m.Kind())
	}
	return EdgesOf(v, m.variables), nil
}

// pairDraws gives a vine's rank correlations with a standard error below 0.005.
const pairDraws = 40_000

// drawnMeasures draws from a vine, most of whose pairs have no closed form.
func drawnMeasures(ctx context.Context, v copula.Copula) (pairMeasures, error) {
	columns, u, r := make([][]float64, v.Dim()), make([]float64, v.Dim()), random.Stream(random.DefaultSeed, 0)
	for range pairDraws {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		v.Rand(r, u)
		for j := range u {
			columns[j] = append(columns[j], u[j])
		}
	}
	drawn := copula.Rank(columns)
	return func(d *Dependence, i, j int) error {
		if d.ModelSpearman = drawn[i].Spearman(drawn[j]); math.IsNaN(d.ModelKendall) {
			d.ModelKendall = new(rank.Counter).Kendall(drawn[i], drawn[j])
		}
		return nil
	}, nil
}
