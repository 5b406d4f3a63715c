package browsertest

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

const patience = 60 * time.Second

// A page is one tab. Its methods fail the test. They find elements by JavaScript expressions, such as those of named.
type page struct {
	*testing.T
	ctx context.Context
}

// open shows a program of the host.
func open(t *testing.T, program string) page { return visit(t, "http://"+hostAddr+"/"+program+"/") }

// visit opens a tab, in which an exception or a breach of the content policy fails the test.
func visit(t *testing.T, url string) page {
	t.Helper()
	needBrowser(t)
	ctx, closeTab := chromedp.NewContext(browser)
	p, messages, watched := page{t, ctx}, chromedp.Console(ctx), make(chan struct{})
	go func() {
		defer close(watched)
		for m, err := range messages {
			if err != nil {
				return
			}
			if m.IsException() || m.Source == "security" {
				t.Errorf("the page logged: %s", m)
			}
		}
	}()
	t.Cleanup(func() {
		closeTab()
		<-watched
	})
	_, err := chromedp.Call(ctx, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	p.check(err)
	p.do(chromedp.Navigate(url))
	p.await(`!!document.querySelector("main > *, #notice:not(:empty)")`, true)
	return p
}

func (p page) check(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p page) do(actions ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	p.check(chromedp.Do(ctx, actions...))
}

func (p page) run(script string) {
	p.Helper()
	p.do(chromedp.Evaluate[chromedp.Void](script))
}

// await waits until an expression has a value.
func (p page) await(expression string, want any) {
	p.Helper()
	wanted, _ := json.Marshal(want)
	for deadline := time.Now().Add(patience); ; time.Sleep(10 * time.Millisecond) {
		value, err := chromedp.Run(p.ctx, chromedp.Evaluate[any](expression))
		got, _ := json.Marshal(value)
		if err == nil && string(got) == string(wanted) {
			return
		}
		if time.Now().After(deadline) {
			p.Fatalf("%s is %s (%v), want %s", expression, got, err, wanted)
		}
	}
}

// click uses the mouse, once the element is there and enabled.
func (p page) click(element string) {
	p.Helper()
	p.await(element+`.matches(":disabled")`, false)
	at, err := chromedp.Run(p.ctx, chromedp.Evaluate[[2]float64](`{ const el = `+element+`; el.scrollIntoView({block: "nearest"});
		const box = el.getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2] }`))
	p.check(err)
	p.do(chromedp.MouseClickXY(at[0], at[1]))
}

// press types into whatever has the focus, without waiting for the program.
func (p page) press(keys string) {
	p.Helper()
	p.do(chromedp.KeyEvent(keys))
}

// fill focuses a control, selects its text if it has any, and presses keys.
func (p page) fill(element, keys string) {
	p.Helper()
	p.await(element+`.matches(":disabled")`, false)
	p.run(element + `.focus(); document.activeElement.select?.()`)
	p.press(keys)
}

// named finds a control as a screen reader would.
func named(name string) string {
	return fmt.Sprintf(`[...document.querySelectorAll("input, select, button, progress, option")]
		.find((el) => (el.ariaLabel ?? (el.labels?.[0] ?? el).textContent) === %q)`, name)
}

// each gives a property of every element that a selector matches.
func each(selector, property string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(%q)].map((el) => el.%s)`, selector, property)
}

func texts(selector string) string { return each(selector, "textContent") }

// tellHost posts to testdata/host.go, and gives the answer.
func (p page) tellHost(command, body string) []byte {
	p.Helper()
	response, err := http.Post("http://"+hostAddr+"/"+command, "text/plain", strings.NewReader(body))
	p.check(err)
	defer response.Body.Close()
	answer, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != http.StatusOK {
		p.Fatalf("%s: %s %s %v", command, response.Status, answer, err)
	}
	return answer
}
