package interp

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"
)

// show prints a value in source syntax. A program can show only plain data; the other forms are for timing diagrams.
func (m *Machine) show(v value) string {
	var b strings.Builder
	m.showTo(&b, v)
	return b.String()
}

func (m *Machine) showTo(b *strings.Builder, v value) {
	m.spend(1)
	switch v := v.(type) {
	case unit:
		b.WriteString("()")
	case int64, nat:
		fmt.Fprint(b, v)
	case float64:
		b.WriteString(showFloat(v))
	case rune:
		quote(b, string(v), '\'')
	case string:
		m.spend(len(v))
		quote(b, v, '"')
	case *compound:
		m.nested(func() value { m.showCompound(b, v); return nil })
	case *signal:
		b.WriteString("⟨")
		m.showTo(b, m.read(v).head)
		b.WriteString("⟩")
	case *channel:
		switch {
		case v.input != "":
			b.WriteString("<chan " + v.input + ">")
		case v.number != 0:
			fmt.Fprintf(b, "<chan %d>", v.number)
		default:
			b.WriteString("<chan>")
		}
	case *closure, *goCall, *fmap, *composed, *mapSignal, *mkSig:
		b.WriteString("<function>")
	case *delayed, *delayedApply, *delayedValue:
		b.WriteString("<delay>")
	default:
		b.WriteString("<later>")
	}
}

func (m *Machine) showCompound(b *strings.Builder, c *compound) {
	switch {
	case c.ctor == nil:
		m.showItems(b, "(", c.fields, ")")
	case c.ctor.Data == m.types.List:
		m.showItems(b, "[", elements(c), "]")
	case c.ctor.Data.Collection != nil:
		m.showItems(b, c.ctor.Data.Name+".fromList [", m.entries(c), "]")
	case c.ctor.Record && len(c.fields) > 0:
		b.WriteString(c.ctor.Name)
		separator := " { "
		for i, f := range c.ctor.Fields {
			b.WriteString(separator + f.Name + " = ")
			m.showTo(b, c.fields[i])
			separator = ", "
		}
		b.WriteString(" }")
	default:
		b.WriteString(c.ctor.Name)
		for i, f := range c.fields {
			if m.needsBrackets(f) {
				m.showItems(b, " (", c.fields[i:i+1], ")")
			} else {
				b.WriteByte(' ')
				m.showTo(b, f)
			}
		}
	}
}

func (m *Machine) showItems(b *strings.Builder, opening string, items []value, closing string) {
	b.WriteString(opening)
	for i, item := range items {
		if i > 0 {
			b.WriteString(", ")
		}
		m.showTo(b, item)
	}
	b.WriteString(closing)
}

func (m *Machine) needsBrackets(arg value) bool {
	switch arg := arg.(type) {
	case int64:
		return arg < 0
	case float64:
		return showFloat(arg)[0] == '-'
	case *compound:
		return arg.ctor != nil && arg.ctor.Data != m.types.List && (len(arg.fields) > 0 || arg.ctor.Data.Collection != nil)
	}
	return false
}

func showFloat(x float64) string {
	switch {
	case math.IsNaN(x):
		return "NaN"
	case math.IsInf(x, 1):
		return "Infinity"
	case math.IsInf(x, -1):
		return "-Infinity"
	}
	s := strconv.FormatFloat(x, 'g', -1, 64)
	if !strings.ContainsAny(s, ".e") {
		s += ".0"
	}
	return s
}

func quote(b *strings.Builder, s string, mark rune) {
	b.WriteRune(mark)
	for _, r := range s {
		switch {
		case r == mark || r == '\\':
			b.WriteString(`\` + string(r))
		case r == '\n':
			b.WriteString(`\n`)
		case r == '\t':
			b.WriteString(`\t`)
		case r == '\r':
			b.WriteString(`\r`)
		case !unicode.IsPrint(r):
			fmt.Fprintf(b, `\u{%X}`, r)
		default:
			b.WriteRune(r)
		}
	}
	b.WriteRune(mark)
}
