package stream

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
)

type row struct {
	time, n int64
	key     string
}

type settings struct {
	lateness, expire, drain int64
	drop                    bool
}

// model is the contract, one millisecond at a time.
func model(rows []row, c settings) string {
	var kept []row
	high := int64(0)
	for _, r := range rows {
		if high = max(high, r.time); r.time >= high-c.lateness || !c.drop {
			r.time = max(r.time, high-c.lateness)
			kept = append(kept, r)
		}
	}
	slices.SortStableFunc(kept, func(a, b row) int { return cmp.Compare(a.time, b.time) })
	type state struct{ events, sum, deadline, last int64 }
	states := map[string]*state{}
	var out strings.Builder
	for now := int64(0); now <= high+c.drain; now++ {
		say := func(key string) {
			fmt.Fprintf(&out, `{"step":%d,"time":%d,"key":%q,"output":"sum","value":%d}`+"\n", states[key].events, now, key, states[key].sum)
		}
		for _, key := range slices.Sorted(maps.Keys(states)) {
			s := states[key]
			if s.deadline == now {
				say(key)
			}
			if c.expire > 0 && s.deadline <= now && now-s.last >= c.expire {
				delete(states, key)
			}
		}
		for ; len(kept) > 0 && kept[0].time == now; kept = kept[1:] {
			r := kept[0]
			s := cmp.Or(states[r.key], new(state))
			*s, states[r.key] = state{s.events + 1, s.sum + r.n, now + r.n, now}, s
			say(r.key)
		}
	}
	return out.String()
}

// TestAgreesWithModel also shows that the number of cores does not matter, and that a record replays exactly.
func TestAgreesWithModel(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	record, notes := filepath.Join(t.TempDir(), "record"), regexp.MustCompile(`(?m)^note: .*\n`)
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 0))
		c := settings{random.Int64N(3) * 7, random.Int64N(3) * 9, random.Int64N(30), seed%3 == 0}
		keys, now, file := 1+random.IntN(40), int64(100), []byte("t,k,n\n")
		rows := make([]row, []int{10, 300, 3 * fullCount}[seed%10/4])
		for i := range rows {
			now += random.Int64N(3) / 2
			rows[i] = row{now - random.Int64N(2)*random.Int64N(20), random.Int64N(25), fmt.Sprint(strings.Repeat("long", int(seed%2*2)), random.IntN(keys))}
			file = fmt.Appendf(file, "%d,%s,%d\n", rows[i].time, rows[i].key, rows[i].n)
		}
		args := fmt.Sprintf("- --time t --time-format unix-ms --key k --lateness %dms --drain %dms --record %s", c.lateness, c.drain, record)
		if c.expire > 0 {
			args += fmt.Sprintf(" --expire %dms", c.expire)
		}
		if c.drop {
			args += " --late drop"
		}
		want := model(rows, c) + "status 0"
		for _, cores := range []int{1, 2, 7} {
			runtime.GOMAXPROCS(cores)
			if got := notes.ReplaceAllString(serveAll(t, args, string(file)), ""); got != want {
				t.Fatalf("seed %d on %d cores: %s", seed, cores, firstDifference(got, want))
			}
		}
		log, _ := os.ReadFile(record)
		for _, args := range []string{"--clock=virtual", record, "--key k --time t --drain 1h --lateness 5s"} {
			if got := serveAll(t, args, string(log)); got != want {
				t.Fatalf("seed %d, replayed with %s: %s", seed, args, firstDifference(got, want))
			}
		}
	}
}

func firstDifference(got, want string) string {
	a, b := strings.Split(got, "\n"), strings.Split(want, "\n")
	i := 0
	for i < min(len(a), len(b))-1 && a[i] == b[i] {
		i++
	}
	return fmt.Sprintf("line %d is\n%s\nwant\n%s", i+1, a[i], b[i])
}
