package web

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"rizzo2go/rt"
)

// expected gives the page for a widget, without patches.
func expected(w Widget) *element {
	n := &node{Widget: w}
	n.load()
	e := &element{kind: n.kind, props: map[string]any{}}
	if n.title != "" {
		e.props["title"] = n.title
	}
	for i, p := range n.props {
		e.props[p.name] = n.values[i]
	}
	for _, kid := range n.kids {
		e.kids = append(e.kids, expected(kid.Widget))
	}
	return e
}

func TestPatchesLeadToThePresentPage(t *testing.T) {
	for seed := range uint64(150) {
		random := rand.New(rand.NewPCG(seed, 0))
		var (
			texts  []*variable[string]
			lists  []*variable[*[]Widget]
			points *variable[[]float64]
			made   [][]Widget // for each list, widgets that it may hold
		)
		// A list holds only later lists, so there are no cycles. Widgets and signals appear in many places.
		var widget func(m *rt.Machine, level int) Widget
		widget = func(m *rt.Machine, level int) Widget {
			text := texts[random.IntN(len(texts))]
			switch choice := random.IntN(8); {
			case choice == 0:
				return field(m, text)
			case choice == 1:
				return Label(fixed(m, text.Head))
			case choice == 2:
				return Captioned(strconv.Itoa(random.IntN(2)), widget(m, level))
			case choice == 3:
				return column(m, widget(m, level), widget(m, level))
			case choice == 4:
				return Chart(0, Convert(&points.Sig, same))
			case choice < 7 && level+1 < len(lists):
				return stackOf(&lists[level+1+random.IntN(len(lists)-level-1)].Sig)
			}
			return Label(&text.Sig)
		}
		m, v := startView(func(m *rt.Machine) Widget {
			for range 4 {
				texts, lists = append(texts, newVariable(m, "")), append(lists, newVariable(m, new([]Widget)))
			}
			points, made = newVariable(m, []float64{}), make([][]Widget, len(lists))
			return stackOf(&lists[0].Sig)
		})
		page := document{}
		for range 60 {
			switch i := random.IntN(len(lists)); random.IntN(4) {
			case 0:
				texts[i].set(m, strconv.Itoa(random.IntN(3)))
			case 1:
				next := slices.Clone(points.Head[min(i, len(points.Head)):])
				points.set(m, slices.Insert(next, random.IntN(len(next)+1), float64(i), math.NaN(), float64(random.IntN(2))))
			default:
				made[i] = append(made[i], widget(m, i))
				next := make([]Widget, random.IntN(6))
				for j := range next {
					next[j] = made[i][random.IntN(len(made[i]))]
				}
				lists[i].set(m, &next)
			}
			if random.IntN(3) > 0 {
				continue
			}
			page.catchUp(t, v)
			if got, want := page[0].kids[0].String(), expected(stackOf(&lists[0].Sig)).String(); got != want {
				t.Fatalf("seed %d: the page is\n%s\nwant\n%s", seed, got, want)
			}
		}
		lists[0].set(m, new([]Widget))
		page.catchUp(t, v)
		if len(v.nodes) != 1 || slices.ContainsFunc(texts, func(s *variable[string]) bool { return m.Hook(&s.Source) != nil }) {
			t.Fatalf("seed %d: an empty page has %d nodes, or still follows a text", seed, len(v.nodes))
		}
	}
}

func TestRowsKeepTheirNodes(t *testing.T) {
	// Each way gives a row for a text. Those that make signals do so again whenever the list changes, as List.map does.
	var shared *rt.Sig[string]
	kept := map[*variable[string]]Widget{}
	ways := map[string]func(*rt.Machine, *variable[string]) Widget{
		"the same widget": func(m *rt.Machine, text *variable[string]) Widget {
			if _, ok := kept[text]; !ok {
				kept[text] = column(m, field(m, text))
			}
			return kept[text]
		},
		"the same channel": func(m *rt.Machine, text *variable[string]) Widget {
			return column(m, Label(shared), Captioned("c", Textfield(fixed(m, text.Head), black(m), &text.in)))
		},
		"the same signal": func(m *rt.Machine, text *variable[string]) Widget {
			return column(m, Label(shared), Label(&text.Sig))
		},
		"the same content": func(m *rt.Machine, text *variable[string]) Widget { return Label(fixed(m, text.Head)) },
	}
	changes := []struct{ to, ops string }{
		{"abcde", ""}, {"xabcde", "add"}, {"xacde", "remove"}, {"acdex", "move"}, {"xacde", "move"}, {"xdcae", "move move"},
	}
	for name, row := range ways {
		t.Run(name, func(t *testing.T) {
			var rows *variable[*[]Widget]
			texts := map[rune]*variable[string]{}
			list := func(m *rt.Machine, letters string) *[]Widget {
				var widgets []Widget
				for _, letter := range letters {
					if texts[letter] == nil {
						texts[letter] = newVariable(m, string(letter))
					}
					widgets = append(widgets, row(m, texts[letter]))
				}
				return &widgets
			}
			m, v := startView(func(m *rt.Machine) Widget {
				shared = fixed(m, "shared")
				rows = newVariable(m, list(m, "abcde"))
				return stackOf(&rows.Sig)
			})
			page := document{}
			page.catchUp(t, v)
			for _, change := range changes {
				rows.set(m, list(m, change.to))
				ops := page.catchUp(t, v)
				var got []string
				for _, op := range []string{"add", "remove", "move", "set"} {
					count := strings.Count(ops, `["`+op+`"`)
					if op == "add" {
						count = min(count, 1) // a row has several nodes
					}
					got = append(got, slices.Repeat([]string{op}, count)...)
				}
				if strings.Join(got, " ") != change.ops {
					t.Errorf("the change to %s took %s, want %q", change.to, ops, change.ops)
				}
			}
		})
	}
}

// startRows shows a list of rows, and gives a function that changes one of them and takes the patch.
func startRows(rows int) (update func() []byte) {
	texts := make([]*variable[string], rows)
	m, v := startView(func(m *rt.Machine) Widget {
		widgets := make([]Widget, rows)
		for i := range widgets {
			texts[i] = newVariable(m, "a")
			widgets[i] = column(m, Label(fixed(m, "row")), field(m, texts[i]))
		}
		return column(m, widgets...)
	})
	v.take()
	text, other := texts[rows/2], map[string]string{"a": "b", "b": "a"}
	return func() []byte {
		text.set(m, other[text.Head])
		ops, _ := v.take()
		return ops
	}
}

func TestOneRowCostsTheSameInALongList(t *testing.T) {
	short, long := startRows(100), startRows(10_000)
	if got, want := string(short()), `["set",154,{"value":"b"}]`; got != want {
		t.Errorf("among 100 rows the patch is %s, want %s", got, want)
	}
	if got, want := string(long()), `["set",15004,{"value":"b"}]`; got != want {
		t.Errorf("among 10,000 rows the patch is %s, want %s", got, want)
	}
	allocations := func(update func() []byte) float64 { return testing.AllocsPerRun(100, func() { update() }) }
	// The race detector makes pools lose things at random.
	if few, many := allocations(short), allocations(long); many > few+1 {
		t.Errorf("an update allocates %v times among 100 rows and %v times among 10,000", few, many)
	}
}

func BenchmarkUpdateRow(b *testing.B) {
	for _, rows := range []int{100, 10_000} {
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			update := startRows(rows)
			b.ReportAllocs()
			for b.Loop() {
				update()
			}
			b.ReportMetric(float64(len(update())), "patch-bytes")
		})
	}
}

func TestListsSendOnlyWhatChanged(t *testing.T) {
	letters := func(text string) (l list) {
		for _, letter := range text {
			l = append(l, string(letter))
		}
		return l
	}
	for _, c := range []struct{ from, to, want string }{
		{"abcd", "bcde", `{"skip":1,"keep":3,"add":["e"]}`},
		{"abcd", "abcde", `{"keep":4,"add":["e"]}`},
		{"abcd", "axcd", `{"keep":1,"add":["x"],"last":2}`},
		{"abcd", "", `{}`},
	} {
		if change, differs := difference(letters(c.from), letters(c.to)); !differs || string(encode(change)) != c.want {
			t.Errorf("from %s to %s: got %s, want %s", c.from, c.to, encode(change), c.want)
		}
	}
	if _, differs := difference(letters("aaa"), letters("aaa")); differs {
		t.Error("equal lists differ")
	}
}

func TestAnEditThatIsBehindTheProgramIsRebased(t *testing.T) {
	for _, c := range []struct{ saw, typed, current, want string }{
		{"ab", "abc", "ab", "abc"},
		{"milk", "milke", "", "e"},
		{"milke", "milkeg", "e", "eg"},
		{"milke", "milk", "e", ""},
		{"ab", "abc", "AB", "ABc"},
		{"é😀z", "é😀yz", "É😀Z", "É😀yZ"},
		{"old", "new", "other", "new"},
		{"abcdef", "af", "x", "x"},
	} {
		if got := rebase(c.saw, c.typed, c.current); got != c.want {
			t.Errorf("rebase(%q, %q, %q) = %q, want %q", c.saw, c.typed, c.current, got, c.want)
		}
	}
}

func TestAPickFollowsItsOption(t *testing.T) {
	var options *variable[[]string]
	var index *variable[int64]
	m, v := startView(func(m *rt.Machine) Widget {
		options, index = newVariable(m, []string{"a", "b", "c"}), newVariable(m, int64(-1))
		return Dropdown(Convert(&options.Sig, same), Convert(&index.Sig, same), &index.in)
	})
	options.set(m, []string{"b", "c"})
	for seq, c := range []struct {
		picked int64
		saw    string
		want   int64
	}{{0, "a", -1}, {1, "b", 0}, {1, "c", 1}, {-7, "nowhere", 1}} {
		if err := v.receive(&event{Seq: int64(seq + 1), Node: 1, Value: encode(c.picked), Saw: c.saw}); err != nil || index.Head != c.want {
			t.Errorf("after picking %d, %q the index is %d (%v), want %d", c.picked, c.saw, index.Head, err, c.want)
		}
	}
}

func TestUnsentChangesAreBounded(t *testing.T) {
	_, v := startView(func(m *rt.Machine) Widget { return field(m, newVariable(m, "")) })
	page := document{}
	page.catchUp(t, v)
	text := ""
	for seq := range int64(2000) {
		next := strings.Repeat(string(rune('a'+seq%2)), 1000)
		if err := v.receive(&event{Seq: seq + 1, Node: 1, Value: encode(next), Saw: text}); err != nil {
			t.Fatal(err)
		}
		if text = next; v.unsent.Len() > maxUnsent+2*len(text) || len(v.marked) > 1 {
			t.Fatalf("after %d events, %d bytes and %d nodes wait", seq, v.unsent.Len(), len(v.marked))
		}
	}
	if page.catchUp(t, v); page[1].props["value"] != text {
		t.Error("the page did not catch up")
	}
}
