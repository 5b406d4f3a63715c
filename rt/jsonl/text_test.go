package jsonl

import (
	"strconv"
	"strings"
	"testing"

	"rizzo2go/rt/wire"
)

// A textAdder is an adder whose main is a Sig String.
type textAdder struct{ adder }

func (a *textAdder) Traits() Traits { return Traits{Timed: true, TextMain: true} }

func (a *textAdder) AppendValue(b []byte, _ *Numbers) []byte {
	return wire.AppendText(b, strconv.FormatInt(a.total, 10))
}

func TestTextOnTheVirtualClock(t *testing.T) {
	serve := func(in string) (out, messages string, status int) {
		return serveAll(&textAdder{adder{period: 50}}, Options{Lines: true, Virtual: true}, strings.NewReader(in))
	}
	const record = `{"time":50}` + "\n" + `{"chan":"say","value":"abc"}` + "\n"
	for in, want := range map[string]string{
		record:                              "0\n1000\n1003\n",
		"ab\r\n" + `{"time": 50}` + "\r\nc": "0\n2\n1002\n1003\n",
		`{"time":50,"level":1}` + "\n":      "0\n21\n",
		`{"time":"noon"}`:                   "0\n15\n",
		`{"chan":"reset"}` + "\n{\n":        "0\n16\n17\n",
	} {
		if out, messages, status := serve(in); out != want || status != 0 {
			t.Errorf("%q: status %d\n%s%s", in, status, out, messages)
		}
	}
	for size := 1; size < len(record); size++ {
		if cut := record[:size]; !strings.HasSuffix(strings.TrimSpace(cut), "}") {
			if out, messages, _ := serve(cut); !strings.HasPrefix("0\n1000\n", out) || !strings.Contains(messages, "cut off") {
				t.Errorf("%q:\n%s%s", cut, out, messages)
			}
		}
	}
}
