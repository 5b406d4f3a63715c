package main

import (
	"bufio"
	"io"
	"net/http"
	"net/http/httptest"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"example.com/service/device"
)

type client struct {
	*testing.T
	server *httptest.Server
}

func start(t *testing.T, options ...device.Option) client {
	server := httptest.NewServer(newHandler(device.NewKeyed[string](options...)))
	server.Client().Timeout = time.Minute
	t.Cleanup(server.Close)
	return client{t, server}
}

func (c client) do(method, path, body string) *http.Response {
	c.Helper()
	request, err := http.NewRequest(method, c.server.URL+path, strings.NewReader(body))
	if err != nil {
		c.Fatal(err)
	}
	response, err := c.server.Client().Do(request)
	if err != nil {
		c.Fatal(err)
	}
	c.Cleanup(func() { response.Body.Close() })
	return response
}

func (c client) expect(method, path, body string, status int, answer string) {
	c.Helper()
	response := c.do(method, path, body)
	if text, _ := io.ReadAll(response.Body); response.StatusCode != status || !strings.Contains(string(text), answer) {
		c.Errorf("%s %s: got %d %s, want %d %s", method, path, response.StatusCode, text, status, answer)
	}
}

func (c client) measure(id string, celsius ...string) {
	c.Helper()
	for _, value := range celsius {
		c.expect("POST", "/devices/"+id+"/readings", `{"celsius":`+value+`}`, http.StatusNoContent, "")
	}
}

// listen gives a function that checks the next alert.
func (c client) listen() func(id, status string) {
	events := bufio.NewReader(c.do("GET", "/alerts", "").Body)
	return func(id, status string) {
		c.Helper()
		want := `data: {"device":"` + id + `","status":"` + status + "\"}\n\n"
		got := make([]byte, len(want))
		if _, err := io.ReadFull(events, got); string(got) != want {
			c.Fatalf("got %q (%v), want %q", got, err, want)
		}
	}
}

func TestAlerts(t *testing.T) {
	clock := device.NewManualClock()
	c := start(t, device.WithClock(clock))
	next := c.listen()

	c.measure("boiler", "60", "85", "75", "90")
	next("boiler", "overheated")
	c.measure("fridge", "4")
	c.expect("POST", "/devices/boiler/acknowledge", "", http.StatusNoContent, "")
	next("boiler", "acknowledged")
	c.listen()("boiler", "acknowledged")

	clock.Advance(20 * time.Second)
	c.measure("boiler", "69")
	next("boiler", "normal")
	clock.Advance(10 * time.Second)
	next("fridge", "offline")
	c.expect("GET", "/devices/fridge", "", http.StatusOK, `"offline"`)
	c.expect("DELETE", "/devices/fridge", "", http.StatusNoContent, "")
	next("fridge", "normal")
	c.expect("GET", "/devices/fridge", "", http.StatusNotFound, "no such device")
}

func TestRefusals(t *testing.T) {
	c := start(t, device.WithMaxKeys(1), device.WithClock(device.NewManualClock()))
	c.expect("POST", "/devices/a/readings", `{}`, http.StatusBadRequest, `"celsius" is missing`)
	c.expect("POST", "/devices/a/readings", strings.Repeat(" ", maxBody+1), http.StatusBadRequest, "too large")
	c.expect("POST", "/devices/"+strings.Repeat("a", maxID+1)+"/readings", `{"celsius":1}`, http.StatusBadRequest, "at most")
	c.measure("b", "1")
	c.expect("POST", "/devices/c/readings", `{"celsius":1}`, http.StatusServiceUnavailable, "too many devices")
}

func TestSlowListenerIsDropped(t *testing.T) {
	s := service{device.NewKeyed[string](device.WithClock(device.NewManualClock()))}
	ctx, _, later := s.listen(t.Context())
	for i := range 2 * listenerBacklog {
		if dropped := ctx.Err() != nil; dropped != (i > listenerBacklog) {
			t.Fatalf("after %d alerts, dropped is %v", i, dropped)
		}
		if err := s.devices.SendReadings(strconv.Itoa(i), device.Reading{Celsius: 99}); err != nil {
			t.Fatal(err)
		}
	}
	if len(later) != listenerBacklog {
		t.Errorf("got %d alerts, want %d", len(later), listenerBacklog)
	}
}

func TestGeneratedCodeIsCurrent(t *testing.T) {
	if testing.Short() {
		t.Skip("too slow for -short")
	}
	if out, err := exec.Command("go", "tool", "rizzo2go", "gen", "--check", "device/device.rizzo").CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, out)
	}
}
