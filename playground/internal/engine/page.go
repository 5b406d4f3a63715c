package engine

import (
	"encoding/json"
	"fmt"
	"hash/fnv"
	"regexp"
	"strconv"
	"strings"

	"rizzo2go/internal/ir/typed"
)

// A Page is a Gui program's widgets, for the client of package rt/web.
type Page struct {
	// Ops add every node. The client keeps the element of a node that it has, so an id stands for all that an element
	// cannot change: its parent, kind, title, range and channel.
	Ops [][]any `json:"ops"`
	// Controls has each node that is enabled and has a channel.
	Controls map[string]Control `json:"controls"`
}

// A Control says where a node's events go.
type Control struct {
	Chan  any `json:"chan"`  // a name or a number
	Value any `json:"value"` // what it shows; nil for a button, whose events have no value either
}

func isGui(p *typed.Program) bool {
	if p.Main == nil || p.Main.Type.Kind != typed.KindData {
		return false
	}
	data := p.Main.Type.Data
	return data.Module == "Gui" && data.Name == "Widget" && data.Span.File.Library
}

// A pageLog keeps the latest value of a main that is a widget, as the protocol prints it.
type pageLog struct{ value string }

var mainLine = regexp.MustCompile(`^\{"step":\d+,(?:"time":\d+,)?"value":`)

func (l *pageLog) take(line string) bool {
	if start := mainLine.FindString(line); start != "" {
		l.value = line[len(start) : len(line)-1]
	}
	return false
}

func (l *pageLog) latest() *Page {
	decoder := json.NewDecoder(strings.NewReader(l.value))
	decoder.UseNumber()
	var main any
	if decoder.Decode(&main) != nil {
		return nil
	}
	p := &Page{Controls: map[string]Control{}}
	p.add([]any{main}, "", true)
	return p
}

// add adds widgets as the children of a node.
func (p *Page) add(widgets []any, parent string, enabled bool) {
	after, seen := "", map[string]int{}
	for _, w := range widgets {
		n := nodeOf(w)
		shape := fmt.Sprintf("%s %v %q %v %v", parent, n.props["kind"], n.props["title"], n.props["range"], n.channel)
		seen[shape]++
		hash := fnv.New64a()
		fmt.Fprint(hash, shape, " ", seen[shape])
		id := strconv.FormatUint(hash.Sum64(), 36)
		p.Ops = append(p.Ops, []any{"add", id, parent, after, n.props})
		if channel, ok := n.channel.(map[string]any); ok && enabled {
			p.Controls[id] = Control{Chan: channel["chan"], Value: n.props["value"]}
		}
		p.add(n.kids, id, enabled && n.props["on"] != false)
		after = id
	}
}

type props = map[string]any

type node struct {
	props   props
	channel any
	kids    []any
}

// constructor takes apart the JSON of a value of a data type.
func constructor(v any) (name string, fields []any) {
	if object, ok := v.(map[string]any); ok {
		for name, fields := range object {
			return name, fields.([]any)
		}
	}
	return v.(string), nil
}

// nodeOf has a case for each constructor of Gui.Widget, as package rt/web has a function.
func nodeOf(widget any) node {
	name, f := constructor(widget)
	kind := strings.TrimPrefix(name, "_")
	var n node
	switch kind {
	case "button", "primary", "textfield", "checkbox", "slider", "dropdown", "listbox":
		_, f = constructor(f[0])
		n.channel = f[len(f)-1]
	}
	switch kind {
	case "button", "primary":
		n.props = props{"text": f[0], "colour": colour(f[1])}
	case "textfield":
		n.props = props{"value": f[0], "colour": colour(f[1])}
	case "checkbox":
		n.props = props{"text": f[0], "value": f[1]}
	case "slider":
		n.props = props{"range": f[:2], "value": f[2]}
	case "dropdown", "listbox":
		if n.props = (props{"options": props{"add": f[0]}, "value": f[1]}); f[1] == nil {
			n.props["value"] = -1
		}
	case "label", "heading", "readout":
		n.props = props{"text": f[0]}
	case "progress":
		if n.props = (props{"share": finite(f[0])}); f[0] == "Infinity" {
			n.props["share"] = 1
		}
	case "chart":
		points := f[1].([]any)
		for i, y := range points {
			points[i] = finite(y)
		}
		n.props = props{"range": []any{0, f[0]}, "points": props{"add": points}}
	case "spacer":
		n.props = props{}
	case "stack":
		kind, n.props, n.kids = f[0].(string), props{}, f[1].([]any)
	case "enabled":
		n.props, n.kids = props{"on": f[0]}, f[1:]
	case "coloured":
		n.props, n.kids = props{"colour": colour(f[0])}, f[1:]
	case "captioned", "panel":
		n.props, n.kids = props{"title": f[0]}, f[1:]
	default:
		panic("the playground cannot show the widget " + name)
	}
	n.props["kind"] = kind
	return n
}

// finite gives nil for a Float that the protocol writes as a word.
func finite(x any) any {
	if _, isWord := x.(string); isWord {
		return nil
	}
	return x
}

func colour(c any) string {
	name, components := constructor(c)
	if components == nil {
		return name
	}
	hex := "#"
	for _, component := range components {
		level, _ := component.(json.Number).Int64() // a Nat fits
		hex += fmt.Sprintf("%02x", min(level, 255))
	}
	return hex
}
