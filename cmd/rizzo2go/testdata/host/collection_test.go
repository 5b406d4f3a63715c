package host_test

import (
	"encoding/json"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"example.com/host/stock"
)

type counts = stock.Map[string, int64]

func doubled(m counts) (result stock.Tuple2[counts, int64], err error) {
	p := must(stock.New())
	p.OnDoubled(func(v stock.Tuple2[counts, int64]) { result = v })
	err = p.SendCounts(m)
	return result, err
}

func TestMapsGoInAndOut(t *testing.T) {
	in, want := map[string]int64{}, map[string]int64{}
	for i := range int64(100) {
		key := strconv.Itoa(int(i))
		in[key], want[key] = i, 2*i
	}
	got := must(doubled(stock.MapOf(in)))
	equal(t, maps.Collect(got.V1.All()), want)
	equal(t, []int64{int64(got.V1.Len()), got.V2}, []int64{100, 4950})
	for key := range want {
		n, ok := got.V1.Get(key)
		_, other := got.V1.Get(key + "x")
		equal(t, []any{n, ok, other}, []any{want[key], true, false})
	}
	equal(t, must(doubled(nil)).V1.Len(), 0)
	last, _ := stock.CollectMap(func(yield func([]bool, int) bool) { _ = yield(nil, 1) && yield([]bool{}, 2) }).Get(nil)
	equal(t, last, 2)
}

func TestMapsAreChecked(t *testing.T) {
	_, err := doubled(stock.MapOf(map[string]int64{"a": -1}))
	wantError(t, err, stock.ErrInvalid, "negative")
	_, err = doubled(stock.MapOf(map[string]int64{"a": 256}))
	wantError(t, err, nil, "geo.Double")
}

func TestMapsAsJSON(t *testing.T) {
	var m counts
	equal(t, stock.Unmarshal([]byte(`null`), new(counts)), nil)
	equal(t, json.Unmarshal([]byte(`null`), new(stock.Set[stock.Item])), nil)
	var named stock.Named
	equal(t, json.Unmarshal([]byte(`{"named":{"parts":null}}`), &named), nil)
	equal(t, named.Parts, []bool{})
	equal(t, string(must(stock.Marshal(m))), `{}`)
	equal(t, stock.Unmarshal([]byte(`{"b":1,"a":2}`), &m), nil)
	equal(t, string(must(json.Marshal(m))), `{"a":2,"b":1}`)
	wantError(t, stock.Unmarshal([]byte(`{"b":1,"a":2,"b":3}`), &m), nil, `the key "b" is given twice`)
	equal(t, stock.Unmarshal([]byte(`{"_branch":[1,"_tip","a",3,"_tip"]}`), &m), nil)
	equal(t, maps.Collect(m.All()), map[string]int64{"a": 3})
}

func TestEnumerationsAreKeysOfGoMaps(t *testing.T) {
	sizes := map[stock.Size]int{stock.Large: 1}
	equal(t, string(must(json.Marshal(sizes))), `{"large":1}`)
	equal(t, json.Unmarshal([]byte(`{"small":2}`), &sizes), nil)
	equal(t, sizes, map[stock.Size]int{stock.Small: 2, stock.Large: 1})
	wantError(t, new(stock.Size).UnmarshalText([]byte("huge")), nil, `found "huge"`)
}

func TestGoOrdersKeysAsTheProgramDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	items := []stock.Item{stock.Loose{}}
	for _, x := range []float64{math.NaN(), math.Inf(-1), -1, 0, 2.5, math.Inf(1)} {
		items = append(items, stock.Boxed{V1: stock.Small, V2: x}, stock.Boxed{V1: stock.Large, V2: x})
	}
	for _, label := range []stock.Maybe[string]{{}, stock.Just(""), stock.Just("\uffff"), stock.Just("😀")} {
		for _, parts := range [][]bool{{}, {false}, {false, true}, {true}} {
			items = append(items, stock.Named{Label: label, Parts: parts})
		}
	}
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	p, sent := must(stock.New()), stock.SetOf(slices.Concat(items, items)...)
	equal(t, p.SendItems(sent), nil)
	got := p.Main().Get()
	equal(t, string(must(json.Marshal(got))), string(must(json.Marshal(sent))))
	equal(t, []any{got.Len(), got.Has(stock.Boxed{V2: 7}), got.Has(nil)}, []any{len(items), false, false})
	for _, item := range items {
		equal(t, got.Has(item), true)
	}
	var back stock.Set[stock.Item]
	equal(t, json.Unmarshal(must(json.Marshal(got)), &back), nil)
	equal(t, back.Len(), len(items))
}
