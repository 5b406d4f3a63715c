package web

import (
	"context"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"strconv"
	"strings"
	"testing"
	"time"

	"rizzo2go/rt"
	"rizzo2go/rt/foreign"
	"rizzo2go/rt/host"
)

// A form is the program of these tests: a field that a checkbox enables, a slider, and a label for the host to set.
type form struct {
	main Widget
	news *variable[string]
	rows *variable[*[]Widget]
}

func (f *form) Init(m *rt.Machine) {
	on, position := newVariable(m, true), newVariable(m, int64(0))
	f.news = newVariable(m, "")
	f.rows = newVariable(m, &[]Widget{
		Checkbox(fixed(m, "on"), &on.Sig, &on.in),
		Enabled(&on.Sig, field(m, newVariable(m, ""))),
		Slider(0, 10, &position.Sig, &position.in),
		Label(&f.news.Sig),
	})
	f.main = stackOf(&f.rows.Sig)
}

func formOf(in *host.Instance) *form { return in.Machine().State.(*form) }

type config = Config[*host.Instance]

func serveForm(t *testing.T, cfg config) (*Handler, *httptest.Server) {
	h := NewHandler(Program{
		Name:  "<b>form</b>",
		State: func() rt.State { return new(form) },
		Main:  func(m *rt.Machine) Widget { return m.State.(*form).main },
	}, cfg, same)
	t.Cleanup(h.Close)
	server, _ := serveLogged(t, h)
	return h, server
}

// serveLogged also gives the lines of the server's log.
func serveLogged(t *testing.T, h http.Handler) (*httptest.Server, <-chan string) {
	server, logged := httptest.NewUnstartedServer(h), make(lines, 1000)
	server.Config.ErrorLog = log.New(logged, "", 0)
	server.Start()
	t.Cleanup(server.Close)
	return server, logged
}

type lines chan string

func (l lines) Write(line []byte) (int, error) {
	l <- string(line)
	return len(line), nil
}

// opened gives an Open function that passes each instance to a channel.
func opened() (func(context.Context, *host.Instance, *http.Request), <-chan *host.Instance) {
	instances := make(chan *host.Instance, 2)
	return func(_ context.Context, in *host.Instance, _ *http.Request) { instances <- in }, instances
}

func TestPageAndItsParts(t *testing.T) {
	h, server := serveForm(t, config{Language: "da"})
	for _, c := range []struct {
		method, path, host string
		status             int
		contains           string
	}{
		{"GET", "/", "", 200, "<title>&lt;b&gt;form&lt;/b&gt;</title>"},
		{"GET", "/", "", 200, `<html lang="da">`},
		{"GET", "/under/a/prefix?rizzo=client.js", "", 200, "new WebSocket"},
		{"GET", "/?rizzo=../handler.go", "", 404, ""},
		{"POST", "/", "", 405, "GET"},
		{"GET", "/", "other.example", 403, "--host"},
	} {
		request, _ := http.NewRequest(c.method, server.URL+c.path, nil)
		request.Host = c.host
		response, err := server.Client().Do(request)
		if err != nil {
			t.Fatal(err)
		}
		body, _ := io.ReadAll(response.Body)
		response.Body.Close()
		if response.StatusCode != c.status || !strings.Contains(string(body), c.contains) {
			t.Errorf("%s %s: got %s\n%s", c.method, c.path, response.Status, body)
		}
		policy := response.Header.Get("Content-Security-Policy")
		if !strings.HasPrefix(policy, "default-src 'none'") || strings.Contains(policy, "unsafe") {
			t.Errorf("%s %s has the policy %q", c.method, c.path, policy)
		}
	}
	if n := h.Instances(); n != 0 {
		t.Errorf("fetching the page started %d instances", n)
	}
}

func TestATabReachesOnlyItsOwnWorkingControls(t *testing.T) {
	open, instances := opened()
	_, server := serveForm(t, config{Open: open})
	a := connect(t, server, "")
	own := <-instances
	b := connect(t, server, "a guess")
	if a.instance == b.instance || b.instance == "a guess" || len(a.instance) < 26 {
		t.Fatalf("the instances are %q and %q", a.instance, b.instance)
	}
	text, box := a.first("textfield"), a.first("checkbox")
	a.send(text.id, "mine")
	b.send(b.first("slider").id, 3)
	if text.props["value"] != "mine" || b.first("textfield").props["value"] != "" || a.first("slider").props["value"] != 0.0 {
		t.Errorf("the tabs show\n%s\n%s", a.page[0], b.page[0])
	}

	a.send(box.id, false)
	steps := own.Stats().Steps
	a.send(text.id, "disabled")
	a.send(a.first("label").id, "not a control")
	a.send(a.first("slider").id, 11)
	a.send(999, "nowhere")
	if err := host.Send(own, &formOf(own).rows.in, new([]Widget)); err != nil {
		t.Fatal(err)
	}
	a.send(box.id, true)
	if got := own.Stats().Steps - steps; got != 1 {
		t.Errorf("got %d steps, want only the one that removed the widgets", got)
	}
}

func TestADroppedConnectionResumes(t *testing.T) {
	open, instances := opened()
	h, server := serveForm(t, config{Open: open})
	first := connect(t, server, "")
	in := <-instances
	id := first.first("textfield").id
	first.send(id, "kept")
	first.conn.Close()
	if err := host.Send(in, &formOf(in).news.in, "meanwhile"); err != nil {
		t.Fatal(err)
	}

	second := connect(t, server, first.instance)
	if second.page[id].props["value"] != "kept" || second.first("label").props["text"] != "meanwhile" || second.ack != 1 {
		t.Fatalf("resumed at event %d with %s", second.ack, second.page[0])
	}
	second.write(finalBit|opText, encode(event{Seq: 1, Node: id, Value: encode("sent again")}))
	second.send(second.first("slider").id, 1)

	// The server may not have noticed that the old connection is dead.
	third := connect(t, server, first.instance)
	if third.page[id].props["value"] != "kept" || h.Instances() != 1 {
		t.Errorf("took over %s, with %d instances", third.page[0], h.Instances())
	}
	if _, err := io.Copy(io.Discard, second.in); err != nil {
		t.Errorf("the old connection was not closed: %v", err)
	}
}

func TestAbandonedInstancesCloseAndMakeRoom(t *testing.T) {
	ended := make(chan struct{}, 2)
	h, server := serveForm(t, config{
		Limits: Limits{MaxInstances: 1, ResumeWithin: 20 * time.Millisecond},
		Open: func(ctx context.Context, _ *host.Instance, _ *http.Request) {
			<-ctx.Done()
			ended <- struct{}{}
		},
	})
	first := connect(t, server, "")
	time.Sleep(50 * time.Millisecond) // a connected tab does not expire
	if refused := connect(t, server, ""); !strings.Contains(refused.notice, "limit of 1 open tabs") {
		t.Errorf("a tab over the limit was told %q", refused.notice)
	}
	first.conn.Close()
	<-ended
	eventually(t, "the instance is forgotten", func() bool { return h.Instances() == 0 })
	if again := connect(t, server, first.instance); again.instance == first.instance || again.notice != "" {
		t.Errorf("got instance %q and notice %q, want a new instance", again.instance, again.notice)
	}
	h.Close()
	<-ended
}

func TestBadMessagesEndOnlyTheConnection(t *testing.T) {
	_, server := serveForm(t, config{Limits: Limits{MaxMessage: 1000}})
	const text = finalBit | opText
	for _, c := range []struct {
		reason string
		code   uint16
		send   func(*peer)
	}{
		{"at most 1000 bytes", closeTooBig, func(p *peer) { p.write(text, make([]byte, 1001)) }},
		{"at most 1000 bytes", closeTooBig, func(p *peer) {
			p.write(opText, make([]byte, 600))
			p.write(opContinue, make([]byte, 600))
		}},
		{"at most 1000 bytes", closeTooBig, func(p *peer) { p.writeRaw("\x81" + strings.Repeat("\xff", 9)) }},
		{"masked", closeProtocol, func(p *peer) { p.writeRaw("\x81\x00") }},
		{"only text", closeNotText, func(p *peer) { p.write(finalBit|opBinary, nil) }},
		{"UTF-8", closeBadData, func(p *peer) { p.write(text, []byte("{\"saw\":\"\xff\"}")) }},
		{"close frame", closeProtocol, func(p *peer) { p.write(finalBit|opClose, []byte{3}) }},
		{"out of place", closeProtocol, func(p *peer) { p.write(finalBit|opContinue, nil) }},
		{"control frame", closeProtocol, func(p *peer) { p.write(opPing, nil) }},
		{"JSON object", closeBadData, func(p *peer) { p.write(text, []byte("{")) }},
		{"slider must be of type int64", closeBadData, func(p *peer) {
			p.write(text, encode(event{Seq: 2, Node: p.first("slider").id, Value: encode(1.5)}))
		}},
		{"checkbox must be of type bool", closeBadData, func(p *peer) {
			p.write(text, encode(event{Seq: 2, Node: p.first("checkbox").id}))
		}},
	} {
		p := connect(t, server, "")
		p.send(p.first("textfield").id, "kept")
		c.send(p)
		if code, reason := p.closeFrame(); code != c.code || !strings.Contains(reason, c.reason) {
			t.Errorf("closed with %d %q, want %d %q", code, reason, c.code, c.reason)
		}
		if again := connect(t, server, p.instance); again.first("textfield").props["value"] != "kept" {
			t.Errorf("after %q the page is %s", c.reason, again.page[0])
		}
	}
}

func TestFragmentsAndPings(t *testing.T) {
	_, server := serveForm(t, config{})
	p := connect(t, server, "")
	long := strings.Repeat("é", 40_000)
	message := encode(event{Seq: 1, Node: p.first("textfield").id, Value: encode(long)})
	p.write(opText, message[:1001])
	p.write(finalBit|opPing, []byte("there?"))
	if op, payload := p.readFrame(); op != opPong || string(payload) != "there?" {
		t.Errorf("a ping got frame %d, %q", op, payload)
	}
	p.write(finalBit|opContinue, message[1001:])
	if p.next(); p.first("textfield").props["value"] != long {
		t.Error("the text did not come back whole")
	}
}

func TestASlowTabBlocksNobody(t *testing.T) {
	open, instances := opened()
	h, server := serveForm(t, config{Open: open})
	slow := connect(t, server, "")
	in := <-instances
	if err := slow.conn.(*net.TCPConn).SetReadBuffer(1 << 16); err != nil {
		t.Fatal(err)
	}
	other := connect(t, server, "")

	// The tab reads nothing while it is sent far more than the network's buffers hold.
	const updates = 100
	padding := strings.Repeat(".", 1<<20)
	for i := range updates {
		if err := host.Send(in, &formOf(in).news.in, strconv.Itoa(i)+padding); err != nil {
			t.Fatal(err)
		}
		if i%2 == 0 {
			other.send(other.first("slider").id, i%10)
		}
	}
	h.mu.Lock()
	view := h.tabs[slow.instance].view
	h.mu.Unlock()
	in.Inspect(func(*rt.Machine) {
		if view.unsent.Len() > 0 || len(view.marked) > 1 {
			t.Errorf("%d bytes and %d nodes wait for the slow tab", view.unsent.Len(), len(view.marked))
		}
	})
	patches := 0
	for ; slow.first("label").props["text"] != strconv.Itoa(updates-1)+padding; patches++ {
		slow.next()
	}
	if patches > updates/4 {
		t.Errorf("the slow tab needed %d patches to catch up", patches)
	}
}

func TestAPanicInOpenClosesItsInstance(t *testing.T) {
	failures := make(chan error, 1)
	h, server := serveForm(t, config{
		Open:    func(context.Context, *host.Instance, *http.Request) { panic(errors.New("no feed")) },
		OnError: func(err error) { failures <- err },
	})
	p := connect(t, server, "")
	for p.notice == "" {
		p.next()
	}
	if err := <-failures; !strings.Contains(err.Error(), "no feed") || !strings.Contains(p.notice, "closed") {
		t.Errorf("got the error %q and the notice %q", err, p.notice)
	}
	eventually(t, "the instance is forgotten", func() bool { return h.Instances() == 0 })
}

// A failing is the tail of a signal whose update calls an extern that fails.
type failing struct{ rt.Tail }

func (failing) Update(*rt.Machine) bool { panic(&foreign.Error{Err: errors.New("a secret")}) }

func TestAFailedExternStopsOnlyItsInstance(t *testing.T) {
	failures, atStart := make(chan error, 2), make(chan bool, 2)
	h := NewHandler(Program{
		Host: host.Program{Foreign: true},
		State: func() rt.State {
			return &state{build: func(m *rt.Machine) Widget {
				text := newVariable(m, "")
				if text.Tail = (failing{text}); <-atStart {
					text.Tail.Update(m)
				}
				return field(m, text)
			}}
		},
		Main: func(m *rt.Machine) Widget { return m.State.(*state).main },
	}, config{OnError: func(err error) { failures <- err }}, same)
	server := httptest.NewServer(h)
	defer server.Close()
	defer h.Close()

	atStart <- false
	atStart <- true
	late, early := connect(t, server, ""), connect(t, server, "")
	late.write(finalBit|opText, encode(event{Seq: 1, Node: 1, Value: encode("x")}))
	for _, p := range []*peer{early, late} {
		for p.notice == "" {
			p.next()
		}
		if err := <-failures; !strings.Contains(err.Error(), "a secret") || !strings.Contains(p.notice, "error") || strings.Contains(p.notice, "secret") {
			t.Errorf("got the error %q and the notice %q", err, p.notice)
		}
	}
	if n := h.Instances(); n != 0 {
		t.Errorf("%d instances are left", n)
	}
}
