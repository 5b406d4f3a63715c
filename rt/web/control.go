package web

import (
	"encoding/json"
	"fmt"
	"slices"

	"rizzo2go/rt"
)

// An event is what the user did to one control.
type event struct {
	Seq   int64           `json:"seq"` // counts the tab's events from 1
	Node  int64           `json:"node"`
	Value json.RawMessage `json:"value"`
	// Saw is what the page showed, which may be behind the program: a field's text before the edit, or the text of
	// the option that was picked.
	Saw string `json:"saw"`
}

// control describes a widget whose events carry a V. Accept gives what the channel receives, if anything.
func control[V, A any](kind string, c *rt.Chan[A], accept func(value V, saw string) (A, bool), props ...prop) Widget {
	return Widget{shape: shape{kind: kind, channel: &c.Source}, props: props, receive: func(m *rt.Machine, e *event) error {
		var value *V
		if err := json.Unmarshal(e.Value, &value); err != nil || value == nil {
			return fmt.Errorf("the value for a %s must be of type %T", kind, *new(V))
		}
		if sent, ok := accept(*value, e.Saw); ok {
			rt.Send(m, c, sent)
		}
		return nil
	}}
}

// Button describes a button.
func Button(text *rt.Sig[string], colour Signal[Colour], clicks *rt.Chan[struct{}]) Widget {
	accept := func(bool, string) (struct{}, bool) { return struct{}{}, true }
	return control("button", clicks, accept, plain("text", text), converted("colour", colour))
}

// Primary describes the button that Enter clicks.
func Primary(text *rt.Sig[string], colour Signal[Colour], clicks *rt.Chan[struct{}]) Widget {
	w := Button(text, colour, clicks)
	w.kind = "primary"
	return w
}

// Textfield describes a text field.
func Textfield(text *rt.Sig[string], colour Signal[Colour], edits *rt.Chan[string]) Widget {
	accept := func(typed, saw string) (string, bool) { return rebase(saw, typed, text.Head), true }
	return control("textfield", edits, accept, plain("value", text), converted("colour", colour))
}

// rebase makes the edit from saw to typed on current instead, at the same distance from the end. So a key that is
// pressed before the page has learnt that the program cleared the field does not bring the old text back.
func rebase(saw, typed, current string) string {
	if saw == current {
		return typed
	}
	before, after, now := []rune(saw), []rune(typed), []rune(current)
	start, end := commonEnds(before, after)
	if len(before) > 0 && start+end == 0 {
		return typed // everything was replaced
	}
	to := max(len(now)-end, 0)
	from := max(to-(len(before)-start-end), 0)
	return string(slices.Concat(now[:from], after[start:len(after)-end], now[to:]))
}

// Checkbox describes a checkbox.
func Checkbox(text *rt.Sig[string], checked *rt.Sig[bool], changes *rt.Chan[bool]) Widget {
	accept := func(on bool, _ string) (bool, bool) { return on, true }
	return control("checkbox", changes, accept, plain("text", text), plain("value", checked))
}

// Slider describes a slider.
func Slider(low, high int64, position *rt.Sig[int64], moves *rt.Chan[int64]) Widget {
	accept := func(to int64, _ string) (int64, bool) { return to, low <= to && to <= high }
	w := control("slider", moves, accept, plain("value", position))
	w.low, w.high = low, high
	return w
}

// Dropdown describes a drop-down menu. The index is -1 while nothing is chosen.
func Dropdown(options Signal[[]string], index Signal[int64], picks *rt.Chan[int64]) Widget {
	accept := func(picked int64, saw string) (int64, bool) {
		now := options.head()
		if picked < 0 || picked >= int64(len(now)) || now[picked] != saw {
			picked = int64(slices.Index(now, saw))
		}
		return picked, picked >= 0
	}
	text := func(option string) any { return option }
	return control("dropdown", picks, accept, listed("options", options, text), converted("value", index))
}

// Listbox describes a scrolling list of options.
func Listbox(options Signal[[]string], index Signal[int64], picks *rt.Chan[int64]) Widget {
	w := Dropdown(options, index, picks)
	w.kind = "listbox"
	return w
}
