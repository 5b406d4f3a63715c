package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"rizzo2go/internal/tool/gen"
	"rizzo2go/internal/tool/state"
)

// A provider acts once for each key. It kills the service at every so many commands, after acting and before answering.
type provider struct {
	t *testing.T

	mu       sync.Mutex
	victim   *os.Process
	fuse     int               // commands until it is killed
	down     bool              // it answers no ship
	acted    map[string]bool   // by key
	bodies   map[uint64]string // by serial number
	charges  map[string]int    // by order, as are the rest
	refunds  map[string]int
	paidFrom map[string]uint64 // the first command after the charge
}

// The fate of an order goes by its number.
var (
	chargeReplies = []string{"charged", "charged", "declined"}
	shipReplies   = []string{"shipped", "outOfStock", ""}
	endings       = []string{`"delivered"`, `"cancelled"`, `"rejected"`}
)

func (p *provider) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	var c struct {
		Key, Order string
		Serial     uint64
		Command    map[string]any
	}
	body, _ := io.ReadAll(r.Body)
	if json.Unmarshal(body, &c) != nil {
		return // the service died while it wrote
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	if old, seen := p.bodies[c.Serial]; seen && old != string(body) {
		p.t.Errorf("two commands have one identity: %s and %s", old, body)
	}
	n, _ := strconv.Atoi(c.Order)
	first, paid, reply := !p.acted[c.Key], p.paidFrom[c.Order], "refunded"
	p.acted[c.Key], p.bodies[c.Serial] = true, string(body)
	switch {
	case c.Command["charge"] != nil:
		if reply = chargeReplies[n%3]; first && reply == "charged" {
			p.charges[c.Order]++
		}
		if paid != 0 && c.Serial > paid { // which no key would stop once the provider had forgotten it
			p.t.Errorf("order %s was paid for, and then asked for a new charge", c.Order)
		}
	case c.Command["ship"] != nil:
		if reply = shipReplies[n%3]; paid == 0 {
			p.paidFrom[c.Order] = c.Serial
		}
	case first:
		p.refunds[c.Order]++
	}
	if p.fuse--; p.fuse == 0 {
		_ = p.victim.Kill() // the test waits for its end
	}
	if p.down && c.Command["ship"] != nil {
		w.WriteHeader(http.StatusServiceUnavailable)
	}
	fmt.Fprintf(w, "%q", reply)
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// build builds the service with an edit to its program, as a module of its own.
func build(t *testing.T, edit *strings.Replacer) string {
	dir := t.TempDir()
	must(t, os.Mkdir(filepath.Join(dir, "order"), 0o777))
	must(t, os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module shop\n\ngo 1.24\n"), 0o666))
	for name, change := range map[string]*strings.Replacer{"main.go": strings.NewReplacer("rizzo2go/examples/saga", "shop"), "order/order.rizzo": edit} {
		text, err := os.ReadFile(name)
		must(t, err)
		must(t, os.WriteFile(filepath.Join(dir, name), []byte(change.Replace(string(text))), 0o666))
	}
	plan, _, err := gen.Prepare(gen.Config{Source: filepath.Join(dir, "order", "order.rizzo"), Package: "order", State: true})
	must(t, err)
	must(t, plan.Write())
	if out, err := exec.Command("go", "build", "-C", dir, "-trimpath", "-buildvcs=false", "-o", "saga.exe").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	return filepath.Join(dir, "saga.exe")
}

// ask gives the body of a successful answer.
func ask(method, url, body string) (answer string, ok bool) {
	request, err := http.NewRequest(method, url, strings.NewReader(body))
	if err != nil {
		return "", false
	}
	response, err := http.DefaultClient.Do(request)
	if err != nil {
		return "", false
	}
	defer response.Body.Close()
	text, err := io.ReadAll(response.Body)
	return strings.TrimSpace(string(text)), err == nil && response.StatusCode == http.StatusOK
}

func TestSurvivesKillsAndAnEdit(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	original := build(t, strings.NewReplacer())
	edited := build(t, strings.NewReplacer("Time.seconds 1", "20", "Time.minutes 5", "200"))
	p := &provider{
		t: t, down: true, acted: map[string]bool{}, bodies: map[uint64]string{},
		charges: map[string]int{}, refunds: map[string]int{}, paidFrom: map[string]uint64{},
	}
	server := httptest.NewServer(p)
	defer server.Close()
	dir := t.TempDir()
	flags := []string{"-addr=127.0.0.1:0", "-provider=" + server.URL, "-state=" + dir}

	// run gives use the address of a service that lives for so many commands, or "" if that is too few for it to listen.
	run := func(fuse int, use func(url string), binary string, more ...string) {
		cmd := exec.Command(binary, append(more, flags...)...)
		stdout, err := cmd.StdoutPipe()
		must(t, err)
		p.mu.Lock()
		err = cmd.Start()
		p.victim, p.fuse = cmd.Process, fuse
		p.mu.Unlock()
		must(t, err)
		defer cmd.Wait()         //nolint:errcheck // it is killed
		defer cmd.Process.Kill() //nolint:errcheck // it may be dead
		url, _ := bufio.NewReader(stdout).ReadString('\n')
		use(strings.TrimSpace(url))
	}
	// An order that has been acknowledged is never placed again, so only the state can bring it to its end.
	var placed [30]bool
	place := func(count int) func(string) {
		return func(url string) {
			var clients sync.WaitGroup
			for n := range count {
				if !placed[n] {
					clients.Go(func() {
						_, placed[n] = ask(http.MethodPut, fmt.Sprint(url, "/orders/", n), `{"customer":"ann","cents":500}`)
					})
				}
			}
			clients.Wait()
		}
	}
	run(-1, place(6), original)
	for i := range 6 {
		run(3+i, place(9+3*i), original)
	}

	refusal, _ := exec.Command(edited, flags...).CombinedOutput()
	if !strings.Contains(string(refusal), "has changed: phase") {
		t.Fatalf("without -upgrade, the edited service says %s", refusal)
	}
	p.mu.Lock()
	p.down = false
	p.mu.Unlock()
	for i := range 3 {
		run(4+i, place(len(placed)), edited, "-upgrade")
	}
	run(-1, func(url string) {
		place(len(placed))(url)
		for n, limit := 0, time.Now().Add(2*time.Minute); n < len(placed); time.Sleep(5 * time.Millisecond) {
			if phase, ok := ask(http.MethodGet, fmt.Sprint(url, "/orders/", n), ""); phase == endings[n%3] {
				n++
			} else if !ok || time.Now().After(limit) {
				t.Fatalf("order %d is lost or stuck: %s", n, phase)
			}
		}
	}, edited)

	var shown strings.Builder
	must(t, state.Show(&shown, dir, state.Options{Keys: []string{"1"}}))
	if !strings.Contains(shown.String(), `phase : Sig Phase = "cancelled"`) {
		t.Errorf("rizzo2go state shows\n%s", &shown)
	}

	p.mu.Lock()
	defer p.mu.Unlock()
	for n := range placed {
		id := strconv.Itoa(n)
		if got, want := [2]int{p.charges[id], p.refunds[id]}, [][2]int{{1, 0}, {1, 1}, {0, 0}}[n%3]; got != want {
			t.Errorf("order %d has had %v charges and refunds, want %v", n, got, want)
		}
	}
}
