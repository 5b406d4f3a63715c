package sample

import (
	"slices"
	"strconv"
	"strings"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
)

const (
	// maxComplete is the size of the largest type that is listed whole, and maxPartial that of any other list.
	maxComplete = 4096
	maxPartial  = 24
)

// Constants are the literals of a program, by the kind of their type.
type Constants map[typed.Kind][]typed.Constant

// List gives values of a type of plain data, and reports whether those are all that it has. If not, they are a few small
// ones, and some at and beside the constants.
func List(t *typed.Type, types typed.Builtins, constants Constants) (values []string, complete bool) {
	l := lister{types: types, constants: constants, limit: maxComplete}
	if values = l.list(t); !l.partial {
		return values, true
	}
	l.limit = maxPartial
	return l.list(t), false
}

type lister struct {
	types     typed.Builtins
	constants Constants
	limit     int
	partial   bool     // some value has been left out
	inside    []string // the data types that are being listed
}

func (l *lister) list(t *typed.Type) []string {
	switch t.Kind {
	case typed.KindUnit:
		return []string{"null"}
	case typed.KindTuple:
		return l.product(t.Args, nil)
	case typed.KindData:
		key := typeKey(t)
		if slices.Contains(l.inside, key) {
			l.partial = true
			return nil
		}
		l.inside = append(l.inside, key)
		defer func() { l.inside = l.inside[:len(l.inside)-1] }()
		return l.thin(l.data(t))
	}
	l.partial, l.limit = true, maxPartial
	return l.thin(l.scalars(t.Kind))
}

func (l *lister) scalars(kind typed.Kind) []string {
	values := map[typed.Kind][]string{typed.KindChar: {`"a"`, `"0"`}, typed.KindString: {`""`, `"a"`}}[kind]
	if values == nil {
		values = []string{"0", "1"}
	}
	for _, c := range l.constants[kind] {
		switch kind {
		case typed.KindChar:
			values = append(values, Quoted(string(rune(c.Int))))
		case typed.KindString:
			values = append(values, Quoted(c.Text))
		case typed.KindFloat:
			values = append(values, floatText(c.Float-1), floatText(c.Float), floatText(c.Float+1))
		default:
			for _, n := range []int64{c.Int - 1, c.Int, c.Int + 1} {
				if n >= 0 || kind == typed.KindInt {
					values = append(values, strconv.FormatInt(n, 10))
				}
			}
		}
	}
	if kind == typed.KindInt || kind == typed.KindFloat {
		values = append(values, "-1")
	}
	slices.SortFunc(values, Compare)
	return slices.Compact(values)
}

func floatText(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

func (l *lister) data(t *typed.Type) []string {
	switch {
	case t.Data == l.types.Bool:
		return []string{"false", "true"}
	case t.Data.Collection != nil && t.Data.Collection.Keyed:
		l.partial = true
		values, items := []string{"{}"}, l.list(t.Args[1])
		for i, key := range l.list(t.Args[0]) {
			if !interp.TextKey(t.Args[0], l.types) {
				key = Quoted(key)
			}
			if len(items) > 0 {
				values = append(values, "{"+key+":"+items[i%len(items)]+"}")
			}
		}
		return values
	case t.Data == l.types.List, t.Data.Collection != nil:
		l.partial = true
		return append([]string{"[]"}, l.product(t.Args, nil)...)
	case t.Data == l.types.Maybe && interp.Nullable(t.Args[0], l.types):
		return append([]string{"null"}, tagged("just", l.product(t.Args, nil))...)
	case t.Data == l.types.Maybe:
		return append([]string{"null"}, l.list(t.Args[0])...)
	}
	var values []string
	for _, c := range t.Data.Ctors {
		switch {
		case c.Record && len(t.Data.Ctors) == 1:
			return l.product(interp.FieldTypes(t, c), c.Fields)
		case len(c.Fields) == 0:
			values = append(values, Quoted(c.Name))
		case c.Record:
			values = append(values, tagged(c.Name, l.product(interp.FieldTypes(t, c), c.Fields))...)
		default:
			values = append(values, tagged(c.Name, l.product(interp.FieldTypes(t, c), nil))...)
		}
	}
	return values
}

func tagged(name string, values []string) []string {
	for i, v := range values {
		values[i] = "{" + Quoted(name) + ":" + v + "}"
	}
	return values
}

// product gives an array for each choice of a value of each type, or an object if there are fields.
func (l *lister) product(types []*typed.Type, fields []typed.Field) []string {
	rows, opening, closing := []string{""}, "[", "]"
	for i, t := range types {
		lead, items := ",", l.list(t)
		if fields != nil {
			lead, opening, closing = ","+Quoted(fields[i].Name)+":", "{", "}"
		}
		longer := make([]string, l.room(len(rows)*len(items)))
		for k := range longer {
			row, item := k/len(items), k%len(items)
			if len(longer) < len(rows)*len(items) { // then each part of each side should still occur
				row, item = k%len(rows), (k+k/len(rows))%len(items)
			}
			longer[k] = rows[row] + lead + items[item]
		}
		rows = longer
	}
	for i, row := range rows {
		rows[i] = opening + strings.TrimPrefix(row, ",") + closing
	}
	return rows
}

// room says how many of some values a list may hold.
func (l *lister) room(count int) int {
	l.partial = l.partial || count > l.limit
	return min(count, l.limit)
}

// thin keeps evenly spaced values.
func (l *lister) thin(values []string) []string {
	kept := make([]string, l.room(len(values)))
	for i := range kept {
		kept[i] = values[i*len(values)/len(kept)]
	}
	return kept
}
