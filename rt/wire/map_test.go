package wire_test

import (
	"fmt"
	"testing"

	"rizzo2go/rt/wire"
)

func TestReadMap(t *testing.T) {
	for text, want := range map[string]string{
		`{"2":true, "1e1":false}`: "map[2:true 10:false]",
		` null`:                   "map[]",
		`{ "_branch" : [1, "_tip", 3, true, "_tip"]}`: "map[3:true]",
		`{"1":true,"1.0":false}`:                      "1.0: this key is given twice",
		`{"x":true}`:                                  `x: in this key, expected an Int, found "x"`,
		`{"":true}`:                                   `in this key, expected an Int, found ""`,
		`{"\ud800":true}`:                             "\ufffd: this key holds half of a surrogate pair",
		`{"1":0}`:                                     "1: expected true or false, found 0",
		`[]`:                                          "expected an object, found an array of 0 items",
		`{"_branch":[1,"_tip",3,true]}`:               "_branch: expected an array of 5 items, found an array of 4 items",
		`{"1":true`:                                   "not JSON: it ends in the middle of a value",
	} {
		entries, err := wire.Unmarshal([]byte(text), func(r *wire.Reader) map[int64]bool {
			entries := map[int64]bool{}
			wire.ReadMap(r, wire.JSONKey, (*wire.Reader).Int, (*wire.Reader).Bool, func(k int64, v bool) bool {
				_, old := entries[k]
				entries[k] = v
				return !old
			})
			return entries
		})
		got := fmt.Sprint(entries)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("%s: got %s, want %s", text, got, want)
		}
	}
}
