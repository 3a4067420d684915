package vine

import "github.com/windsql/windsql/internal/pair"

// Draw sets u to the point of the vine that the independent uniform numbers w
// stand for: w[i] is the probability of variable Order[i] given those before
// it. This is the inverse of Rosenblatt's transform.
func (p *Point) Draw(u, w []float64) {
	for i := range p.vine.Order {
		p.invert(i, w[i])
	}
	p.read(u)
}

// DrawGiven is Draw for a point at which one variable has a given value. It
// uses one number fewer of w.
func (p *Point) DrawGiven(u, w []float64, variable int, value float64) {
	place := p.place[variable]
	if p.vine.Kind == Canonical {
		p.drawRoots(place, clamp(value), w)
	} else {
		p.drawLeftward(place, clamp(value), w)
	}
	for i := place + 1; i < len(p.vine.Order); i++ {
		p.invert(i, w[i-1])
	}
	p.read(u)
	u[variable] = value
}

func (p *Point) read(u []float64) {
	for i, variable := range p.vine.Order {
		u[variable] = p.nodes[0][i].b
	}
}

// invert fixes the variable at a place of the order, given all before it, by
// undoing its edges from the deepest tree to the first.
func (p *Point) invert(place int, b float64) {
	b = clamp(b)
	for t := min(place, len(p.vine.Trees)) - 1; t >= 0; t-- {
		e := place - t - 1
		c, out := p.vine.Trees[t][e], &p.nodes[t+1][e]
		a, _ := arguments(p.vine.Kind, p.nodes[t], e)
		out.b = b
		b = clamp(pair.Transpose(c).ConditionalQuantile(b, a))
		if p.vine.Kind == Drawable {
			out.a = clamp(c.Conditional(a, b))
		}
	}
	p.nodes[0][place] = node[float64]{b, b}
}

// drawRoots draws the variables before a place of a canonical vine, given the
// value there. Tree t's edge to that place joins it to root t given the earlier
// roots, which is the very probability that invert takes.
func (p *Point) drawRoots(place int, b float64, w []float64) {
	for t := range place {
		a := w[t]
		if t < len(p.vine.Trees) {
			c := p.vine.Trees[t][place-t-1]
			a = clamp(c.ConditionalQuantile(a, b))
			b = clamp(pair.Transpose(c).Conditional(b, a))
		}
		p.invert(t, a)
	}
	p.invert(place, b)
}

// drawLeftward draws the variables before a place of a drawable vine, given the
// value there. It is the mirror image of invert.
func (p *Point) drawLeftward(place int, value float64, w []float64) {
	p.nodes[0][place] = node[float64]{value, value}
	for e := place - 1; e >= 0; e-- {
		a := clamp(w[place-1-e])
		for t := min(place-e, len(p.vine.Trees)) - 1; t >= 0; t-- {
			c, b := p.vine.Trees[t][e], p.nodes[t][e+1].b
			before := clamp(c.ConditionalQuantile(a, b))
			p.nodes[t+1][e] = node[float64]{a, clamp(pair.Transpose(c).Conditional(b, before))}
			a = before
		}
		p.nodes[0][e] = node[float64]{a, a}
	}
}
