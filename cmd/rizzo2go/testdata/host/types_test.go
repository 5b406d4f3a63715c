package host_test

import (
	"encoding/json"
	"math"
	"reflect"
	"slices"
	"testing"

	"example.com/host/kinds"
	"example.com/host/names"
	"example.com/host/secrets"
)

type (
	unit = struct{}
	pair = kinds.Tuple2[int64, rune]
)

func everything() kinds.All {
	return kinds.All{
		Truth: true, Count: math.MaxInt64, Letter: 'λ', Text: "a\"b", Ratio: math.Inf(-1), Level: kinds.High,
		Shapes: []kinds.Shape{kinds.Circle{Value: 1}, kinds.Rect{Width: 2, Height: 3}, kinds.Dot{}},
		Tree:   kinds.Node[int64]{V1: kinds.Leaf[int64]{}, V2: 7, V3: kinds.Leaf[int64]{}},
		Rose:   kinds.Rose[pair]{Label: pair{V1: -1, V2: 'x'}, Kids: []kinds.Rose[pair]{}},
		Link:   kinds.LinkLink{V1: 'a', V2: kinds.Just[kinds.Link](kinds.LinkLink{V1: 'b'})},
		Twice:  kinds.Just(kinds.Nothing[unit]()),
		Either: kinds.In2[kinds.Select[int64, kinds.Tag], kinds.Id[kinds.Shape]]{Value: kinds.Id[kinds.Shape]{Value: 4}},
		Parity: kinds.EvenEven{Value: kinds.Odd{Value: kinds.End{}}},
	}
}

const everythingJSON = `{"unit":null,"truth":true,"count":9223372036854775807,"letter":"λ","text":"a\"b","ratio":"-Infinity",` +
	`"level":"high","shapes":[{"circle":[1.0]},{"rect":{"width":2.0,"height":3.0}},"dot"],"tree":{"node":["leaf",7,"leaf"]},` +
	`"rose":{"label":[-1,"x"],"kids":[]},"link":{"link":["a",{"link":["b",null]}]},"twice":{"just":[null]},` +
	`"either":{"in2":[{"ident":[4]}]},"parity":{"even":[{"odd":["end"]}]}}`

func TestEveryKindGoesInAndOut(t *testing.T) {
	p := must(kinds.New())
	equal(t, p.SendEverything(everything()), nil)
	equal(t, p.Main().All.Get(), kinds.Just(everything()))
	equal(t, string(must(json.Marshal(p.Main()))), `{"all":`+everythingJSON+`,"area":0.0,"numbers":[],"input'":{"chan":"shapes"},`+
		`"opaque":[{"opaque":"function"},{"opaque":"later"},{"opaque":"delay"}],"functions":{"chan":1},"menu":null}`)
	var decoded kinds.All
	equal(t, json.Unmarshal([]byte(everythingJSON), &decoded), nil)
	equal(t, decoded, everything())

	equal(t, p.Main().Input.Send(kinds.Rect{Width: 2, Height: 3}), nil)
	equal(t, p.Main().Area.Get(), 6)
	equal(t, testing.AllocsPerRun(10, func() { p.SendShapes(kinds.Circle{Value: float64(p.Stats().Steps)}) }), 0)
}

func TestInvalidValuesAreNotSteps(t *testing.T) {
	p := must(kinds.New())
	for cause, spoil := range map[string]func(*kinds.All){
		"everything: -1 is negative":                  func(a *kinds.All) { a.Count = -1 },
		"0xd800 is not a Unicode character":           func(a *kinds.All) { a.Rose.Label.V2 = 0xd800 },
		`"\xff" is not valid UTF-8`:                   func(a *kinds.All) { a.Text = "\xff" },
		"2 is not a value of Level":                   func(a *kinds.All) { a.Level = 2 },
		"nil is not a value of Tree Nat":              func(a *kinds.All) { a.Tree = kinds.Node[int64]{} },
		"*kinds.Circle is not a constructor of Shape": func(a *kinds.All) { a.Shapes[0] = &kinds.Circle{} },
	} {
		all := everything()
		spoil(&all)
		wantError(t, p.SendEverything(all), kinds.ErrInvalid, cause)
		if _, err := json.Marshal(all); err == nil && all.Count >= 0 {
			t.Errorf("marshalled a value in which %s", cause)
		}
	}
	wantError(t, p.Main().Functions.Send(kinds.Opaque{}), kinds.ErrInvalid, "only plain data")
	equal(t, p.Stats().Steps, 0)
}

func TestBadJSONChangesNothing(t *testing.T) {
	shapes := []kinds.Shape{kinds.Dot{}}
	wantError(t, kinds.Unmarshal([]byte(`["dot",{"rect":{"width":1}}]`), &shapes), nil, `[1].rect: the field "height" is missing`)
	wantError(t, kinds.Unmarshal([]byte(`["oval"]`), &shapes), nil, `or "dot", found "oval"`)
	wantError(t, json.Unmarshal([]byte(`"dot"`), new(kinds.Circle)), nil, `expected {"circle":...}`)
	wantError(t, json.Unmarshal([]byte(`{"all":null}`), new(kinds.Out)), nil, "only plain data")
	wantError(t, kinds.Unmarshal([]byte(`1`), new(*kinds.Maybe[int64])), nil, "not one of the program's types")
	equal(t, shapes, []kinds.Shape{kinds.Dot{}})
}

func TestMaybeAndChannelsStandAlone(t *testing.T) {
	var letter kinds.Maybe[rune]
	equal(t, []any{letter.Or('?'), json.Unmarshal([]byte(`"x"`), &letter)}, []any{'?', nil})
	p := must(kinds.New())
	out := p.Main()
	equal(t, string(must(json.Marshal([]any{letter, kinds.Just(out.All), kinds.Just(out.Area), out.Input, out.Opaque.V1}))),
		`["x",{"just":[null]},0.0,{"chan":"shapes"},{"opaque":"function"}]`)
	shapes := make(chan kinds.Shape, 2)
	shapes <- kinds.Circle{Value: 1}
	shapes <- nil
	wantError(t, out.Input.Feed(t.Context(), shapes), kinds.ErrInvalid, "for shapes: nil")
	equal(t, out.Area.Get(), 3)
}

func TestListsAreCopies(t *testing.T) {
	p := must(kinds.New())
	numbers := slices.Repeat([]int64{1}, 1_000_000)
	p.SendNumbers(numbers)
	numbers[0] = 2
	p.Main().Numbers.Get()[0] = 3
	got := p.Main().Numbers.Get()
	equal(t, []int64{got[0], int64(len(got))}, []int64{1, 1_000_000})
}

func TestUsersKeepTheirNames(t *testing.T) {
	var p *names.RizzoProgram = must(names.New())
	var main *names.RizzoSignal[names.Program] = p.Main()
	equal(t, main.Get(), names.Program(names.Error{}))
	p.SendRange(names.Option{Value: names.ProgramNew2{Value: 1}})
	equal(t, string(must(json.Marshal(main))), `{"option":[{"new":[1]}]}`)
	equal(t, p.SendΚ1('κ'), nil)
	stats := names.Stats{MarshalJSON2: 1, X: 2, X2: 3, X名前: "n", Type: names.Maybe}
	equal(t, p.SendRange2(names.Tuple2[names.Stats, names.RizzoMaybe[names.Box[int64]]]{V1: stats}), nil)
	equal(t, string(must(json.Marshal(stats))), `{"marshalJSON":1,"x'":2,"x":3,"名前":"n","type'":"maybe"}`)
}

func TestPrivateConstructorsAreNotExported(t *testing.T) {
	p := must(secrets.New())
	out := p.Main()
	equal(t, string(must(json.Marshal(out))),
		`{"token":{"_token":[{"inner":[1]}]},"doors":[{"open":[2]},"_sealed"],"ages":{"a":3},"tokens":{"chan":1}}`)
	var ages secrets.Map[string, int64] = out.Ages
	equal(t, []bool{ages != nil, ages == out.Ages}, []bool{true, true})
	equal(t, out.Doors[0], secrets.Door(secrets.Open{Value: 2}))
	equal(t, reflect.TypeFor[secrets.Token]().Kind(), reflect.Interface)
	wantError(t, out.Tokens.Send(out.Token), secrets.ErrInvalid, "only plain data")
	equal(t, p.SendKeys(secrets.Key{Value: 1}), nil)
}
