package host_test

import (
	"encoding/json"
	"testing"

	"example.com/host/labels"
	"example.com/host/sink"
	"example.com/host/source"
)

func TestPackagesShareAModulesTypes(t *testing.T) {
	from, to := must(source.New()), must(sink.New())
	from.OnTrees(func(v source.Maybe[source.Tuple2[int64, source.Tree[source.Event]]]) { equal(t, to.SendTrees(v), nil) })
	from.SendGo(source.Wanted)
	got := to.Main().V1.Get()
	const text = `[1,{"node":[{"node":["leaf",{"moved":[{"a":["high"]}]},"leaf"]},` +
		`{"seen":[{"place":["attic",2],"unit":"kelvin","tags":["low","high"]}]},{"node":["leaf",{"either":[{"in2":[{"left":["low"]}]}]},"leaf"]}]}]`
	equal(t, string(must(json.Marshal(got))), text)
	var back source.Maybe[source.Tuple2[int64, source.Tree[source.Event]]]
	equal(t, json.Unmarshal([]byte(text), &back), nil)
	equal(t, back, got)
	equal(t, got.Value.V2.(source.Node[sink.Event]).V2.(sink.Seen).Value.Unit, sink.Just(source.Kelvin))

	equal(t, []sink.Level{from.Main(), source.LevelHigh}, []sink.Level{sink.High, sink.High})
	equal(t, to.SendLevels(source.Low), nil)
	equal(t, to.Main().V2.Get(), source.LevelHigh)
}

func TestATypeWithMethodsOfItsOwnIsNotShared(t *testing.T) {
	main := must(labels.New()).Main()
	var tree sink.Tree[int64] = main.V2
	equal(t, string(must(json.Marshal(map[labels.Level]any{main.V3: []any{tree, main.V1}}))),
		`{"level high":[{"node":["leaf",1,"leaf"]},{"place":["",0],"unit":null,"tags":[]}]}`)
}

func TestNewerNamesYieldToHandWrittenOnes(t *testing.T) {
	var k *sink.RizzoKeyed[sink.Keyed] = sink.NewKeyed[sink.Keyed]()
	equal(t, []any{k.SendLevels(sink.Keyed{}, sink.Low), k.Len()}, []any{nil, 1})
}
