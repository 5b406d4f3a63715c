package web

import (
	"fmt"
	"math"

	"rizzo2go/rt"
)

// A Widget describes one value of type Gui.Widget. Each constructor in std/Gui.rizzo has a function here, of the same
// name and with the same fields.
type Widget struct {
	shape
	props   []prop
	receive func(m *rt.Machine, e *event) error // nil unless it is a control
	inner   *Widget                             // what a wrapper wraps
	items   *Items                              // what a stack holds
}

// A shape is the part of a widget that is fixed. A node can go on to show any other widget of its shape.
type shape struct {
	kind      string
	title     string
	low, high int64
	channel   *rt.Source
}

// A prop is one changing attribute. Its values are comparable, or else a list.
type prop struct {
	name   string
	signal *rt.Source
	read   func() any
}

// maxProps is the most props that any widget has.
const maxProps = 2

// A Signal is a signal of the program, whose values are seen as T.
type Signal[T any] struct {
	source *rt.Source
	head   func() T
}

// Convert sees the values of s through a function.
func Convert[A, T any](s *rt.Sig[A], convert func(A) T) Signal[T] {
	return Signal[T]{&s.Source, func() T { return convert(s.Head) }}
}

// Items is a signal of lists of widgets.
type Items struct {
	Signal[[]Widget]
	list func() any // the private list, which is immutable: if it is the same, so are the widgets
}

// ConvertItems sees the values of s as widgets.
func ConvertItems[L comparable](s *rt.Sig[L], convert func(L) []Widget) *Items {
	return &Items{Convert(s, convert), func() any { return s.Head }}
}

// A Colour is the name of a constructor of Gui.Colour, or the result of RGB.
type Colour string

// RGB gives the colour with these components, of which 255 is the most that counts.
func RGB(red, green, blue int64) Colour {
	return Colour(fmt.Sprintf("#%02x%02x%02x", min(red, 255), min(green, 255), min(blue, 255)))
}

func plain[A comparable](name string, s *rt.Sig[A]) prop {
	return prop{name, &s.Source, func() any { return s.Head }}
}

func converted[T comparable](name string, s Signal[T]) prop {
	return prop{name, s.source, func() any { return s.head() }}
}

// finite gives x, or nil if JSON has no number for it.
func finite(x float64) any {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return nil
	}
	return x
}

func listed[T any](name string, s Signal[[]T], item func(T) any) prop {
	return prop{name, s.source, func() any {
		head := s.head()
		items := make(list, len(head))
		for i, x := range head {
			items[i] = item(x)
		}
		return items
	}}
}

func leaf(kind string, p prop) Widget { return Widget{shape: shape{kind: kind}, props: []prop{p}} }

// Label describes a text.
func Label(text *rt.Sig[string]) Widget { return leaf("label", plain("text", text)) }

// Heading describes a heading.
func Heading(text *rt.Sig[string]) Widget { return leaf("heading", plain("text", text)) }

// Readout describes a text in large type.
func Readout(text *rt.Sig[string]) Widget { return leaf("readout", plain("text", text)) }

// Progress describes a progress bar.
func Progress(share *rt.Sig[float64]) Widget {
	return leaf("progress", prop{"share", &share.Source, func() any { return finite(max(0, min(share.Head, 1))) }})
}

// Chart describes a line chart with room for size points, or for as many as there are if size is 0.
func Chart(size int64, points Signal[[]float64]) Widget {
	w := leaf("chart", listed("points", points, finite))
	w.high = size
	return w
}

// Spacer describes the spare width of a row.
func Spacer() Widget { return Widget{shape: shape{kind: "spacer"}} }

// Stack describes a changing list of widgets. The layout is the name of a constructor of Gui.Layout.
func Stack(layout string, items *Items) Widget {
	return Widget{shape: shape{kind: layout}, items: items}
}

const kindEnabled = "enabled"

// Enabled describes a widget whose controls work only while a signal is true.
func Enabled(on *rt.Sig[bool], inner Widget) Widget {
	return Widget{shape: shape{kind: kindEnabled}, props: []prop{plain("on", on)}, inner: &inner}
}

// Coloured describes a widget in a colour.
func Coloured(colour Signal[Colour], inner Widget) Widget {
	return Widget{shape: shape{kind: "coloured"}, props: []prop{converted("colour", colour)}, inner: &inner}
}

// Captioned describes a widget under a caption.
func Captioned(caption string, inner Widget) Widget {
	return Widget{shape: shape{kind: "captioned", title: caption}, inner: &inner}
}

// Panel describes a widget in a frame.
func Panel(title string, inner Widget) Widget {
	return Widget{shape: shape{kind: "panel", title: title}, inner: &inner}
}
