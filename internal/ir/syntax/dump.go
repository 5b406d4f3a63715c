package syntax

import (
	"fmt"
	"reflect"
	"strconv"
	"strings"
)

// Dump prints a tree with a line for each top-level declaration, and without positions, comments or spellings. So two
// files have the same dump just if they are the same program with the same brackets.
func Dump(f *File) string {
	var b strings.Builder
	for _, d := range f.Decls {
		dump(&b, reflect.ValueOf(d))
		b.WriteByte('\n')
	}
	return b.String()
}

// dump works by reflection so that no field, present or future, can escape it.
func dump(b *strings.Builder, v reflect.Value) {
	switch x := v.Interface().(type) {
	case Name:
		b.WriteString(x.Text)
	case Path:
		b.WriteString(x.String())
	case Value:
		b.WriteString(x.dump())
	case *Var:
		b.WriteString(x.Path.String())
	case *Literal:
		b.WriteString(x.Value.dump())
	default:
		dumpParts(b, v)
	}
}

func dumpParts(b *strings.Builder, v reflect.Value) {
	switch v.Kind() {
	case reflect.Pointer, reflect.Interface:
		dump(b, v.Elem())
	case reflect.Slice:
		b.WriteByte('[')
		for i := range v.Len() {
			if i > 0 {
				b.WriteByte(' ')
			}
			dump(b, v.Index(i))
		}
		b.WriteByte(']')
	case reflect.Struct:
		b.WriteString("(" + v.Type().Name())
		for i := range v.NumField() {
			field, value := v.Type().Field(i), v.Field(i)
			switch {
			case field.Name == "Doc", field.Anonymous, field.Type.Name() == "Span", value.IsZero() && field.Name != "Value":
			case value.Kind() == reflect.Bool:
				b.WriteString(" " + field.Name)
			default:
				b.WriteByte(' ')
				dump(b, value)
			}
		}
		b.WriteByte(')')
	default:
		b.WriteString(v.String())
	}
}

func (v Value) dump() string {
	switch v.Kind {
	case IntLiteral:
		return strconv.FormatInt(v.Int, 10)
	case FloatLiteral:
		return fmt.Sprintf("%gf", v.Float)
	case CharLiteral:
		return strconv.QuoteRune(rune(v.Int))
	case StringLiteral:
		return strconv.Quote(v.Text)
	}
	return "()"
}
