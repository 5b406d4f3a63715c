//go:build unix

package cluster_test

import (
	"strconv"
	"strings"
	"testing"
)

// The journal takes several messages, is packed again many times, and goes to workers with room for all of it, and for little.
func TestKeysInUseShareMessages(t *testing.T) {
	t.Parallel()
	const keys = 1200
	ledger, s := program(t, "ledger"), newSite(t, 1, "max_payload: 128KB")
	var all strings.Builder
	sent := 0
	leg := func(cache string, rounds int) {
		w := s.worker(ledger, "--time=at", "--idle=never", "--partitions=1", "--lease=1s", cache)
		for range rounds {
			var events strings.Builder
			for range keys {
				sent++
				events.WriteString(entry("key"+strconv.Itoa(sent*7%keys), epoch+int64(sent), sent%100))
			}
			all.WriteString(events.String())
			s.run(ledger, write(t, t.TempDir(), "events.json", events.String()), "--key=account", "--time=at").ends(0)
		}
		await(t, "every key is counted once", func() bool { return w.metric("rizzo_keys") == keys })
		w.kill()
	}
	stored := func(filter string) (count, size int) {
		for _, m := range s.messages(filter) {
			count, size = count+1, size+len(m.Data)
		}
		return count, size
	}
	leg("--cache=5000", 1)
	_, once := stored("j.state.0.journal")
	leg("--cache=5000", 9)
	if _, size := stored("j.state.0.journal"); size > 2*once+400<<10 || once < 64<<10 {
		t.Errorf("the journal has grown from %d bytes to %d", once, size)
	}
	if alone, _ := stored("j.state.0.key.*"); alone != 0 {
		t.Errorf("%d keys that fit in memory have messages of their own", alone)
	}
	leg("--cache=100", 1)
	if alone, _ := stored("j.state.0.key.*"); alone < keys-100 {
		t.Errorf("only %d keys have left the journal", alone)
	}
	leg("--cache=5000", 1)
	leg("--cache=5000", 1)
	if wrong := difference(s.printed(), interpreted(t, all.String())); wrong != "" {
		t.Fatal(wrong)
	}
}
