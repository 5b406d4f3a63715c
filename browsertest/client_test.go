package browsertest

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"rizzo2go/rt"
)

const caret = `[document.activeElement.ariaLabel, document.activeElement.value, document.activeElement.selectionStart]`

func TestTypingKeepsCaretAndKeys(t *testing.T) {
	p, network := openThroughRelay(t, "text")
	network.downstream.Lock()
	p.fill(named("Upper"), "held"+kb.ArrowLeft+kb.ArrowLeft+"l")
	network.downstream.Unlock()
	p.await(caret, []any{"Upper", "HELLD", 3})
	p.press("o wor")
	p.await(caret, []any{"Upper", "HELO WORLD", 8})

	network.downstream.Lock()
	p.press(kb.End + " is slow")
	p.await(caret, []any{"Upper", "HELO WORLD is slow", 18})
	network.downstream.Unlock()
	p.await(caret, []any{"Upper", "HELO WORLD IS SLOW", 18})

	p.fill(named("Digits"), "1a2b3")
	p.await(caret, []any{"Digits", "123", 3})
	p.press(kb.ArrowLeft + "x")
	p.await(caret, []any{"Digits", "123", 2})

	p.run(`document.execCommand("insertText", false, "9".repeat(2000))`)
	p.await(texts("#status"), []string{"That is too much text for this field."})
	p.press("4")
	p.await(caret, []any{"Digits", "1243", 3})
}

func TestTypingAheadOfAClearedField(t *testing.T) {
	p, network := openThroughRelay(t, "todo")
	network.downstream.Lock()
	p.fill(named("New task"), "milk\reggs\rte")
	network.downstream.Unlock()
	p.await(texts(".checkbox"), []string{"milk", "eggs"})
	p.await(caret, []any{"New task", "te", 2})
}

func TestRowsKeepTheirElementsAndAreCollected(t *testing.T) {
	p := open(t, "rows")
	live := func() [2]int {
		stats := p.stats()
		return [2]int{stats.Signals, stats.Timers}
	}
	empty := live()
	p.tellHost("add", "a b c")
	p.fill(named("a"), "text"+kb.ArrowLeft)
	p.run(`for (const el of document.querySelectorAll("main *")) el.wasHere = true`)
	p.tellHost("rotate", "")
	p.await(each("input", "ariaLabel"), []string{"b", "c", "a"})
	p.await(caret, []any{"a", "text", 3})
	p.await(each("main *", "wasHere")+".every(Boolean)", true)

	p.click(named("Remove c"))
	p.await(texts(".label"), []string{"", "0", "TEXT", "0"})
	p.await(each("main *", "wasHere")+".every(Boolean)", true)
	if got := live(); got[1] != 2 {
		t.Errorf("two rows have %d timers", got[1])
	}
	p.click(named("Remove b"))
	p.await(each("input", "ariaLabel"), []string{"a"})
	p.click(named("Remove a"))
	p.await(each("input", "ariaLabel"), []string{})
	if got := live(); got != empty {
		t.Errorf("with the rows gone there are %v signals and timers, want %v as at the start", got, empty)
	}
}

func TestOneRowCostsTheSameAmongMany(t *testing.T) {
	cost := func(rows int) (visits uint64, bytes int64) {
		p, network := openThroughRelay(t, "rows")
		names := make([]string, rows)
		for i := range names {
			names[i] = strconv.Itoa(i)
		}
		p.run(`document.querySelector("main").style.display = "none"`) // drawing is not what is counted
		p.tellHost("add", strings.Join(names, " "))
		p.await(`document.querySelectorAll("input").length`, rows)
		p.run(`window.changed = [];
			new MutationObserver((records) => changed.push(...records.map((r) => r.target.textContent)))
				.observe(document.body, {subtree: true, childList: true, attributes: true, characterData: true})`)
		visits, bytes = p.stats().Visits, network.delivered.Load()
		p.run(`{ const el = document.querySelector("[aria-label='` + names[rows/2] + `']"); el.value = "x"; el.dispatchEvent(new InputEvent("input")) }`)
		p.await("changed", []string{"X"})
		return p.stats().Visits - visits, network.delivered.Load() - bytes
	}
	fewVisits, fewBytes := cost(100)
	manyVisits, manyBytes := cost(10_000)
	t.Logf("a key wakes %d signals and sends %d bytes among 100 rows, and %d and %d among 10,000", fewVisits, fewBytes, manyVisits, manyBytes)
	const longerIDsAndAHeartbeat = 30
	if manyVisits != fewVisits || manyBytes > fewBytes+longerIDsAndAHeartbeat {
		t.Error("that is not the same")
	}
}

// stats counts the work of the latest tab of rows.
func (p page) stats() (stats rt.Stats) {
	p.check(json.Unmarshal(p.tellHost("stats", ""), &stats))
	return stats
}

func TestTextIsOnlyText(t *testing.T) {
	p := open(t, "text")
	const markup = `<img src=x onerror="document.title=1"></title>&amp;"'λ😀`
	p.tellHost("say", markup)
	p.await(texts(".panel :is(h1, h2, .caption, p, button, .checkbox, option)"), slices.Repeat([]string{markup}, 8))
	p.await(`[document.title, document.querySelector(".panel input[type=text]").value, document.images.length]`, []any{markup, markup, 0})
	p.await(`getComputedStyle(document.querySelector("button")).color`, "rgb(255, 128, 0)")
	p.await(each("path", `getAttribute("d")`)+`.some((d) => /NaN|Infinity/.test(d))`, false)

	p.tellHost("close", "")
	p.await(texts("#notice"), []string{"The server has closed this program. Reload the page to start again."})
}

func TestADroppedConnectionResumes(t *testing.T) {
	p, network := openThroughRelay(t, "counter")
	p.click(named("Count"))
	p.await(texts(".readout"), []string{"1"})
	p.run(`void (window.before = document.activeElement)`)

	// The program may get this click, but the page never hears so. The next one waits in the page.
	network.downstream.Lock()
	p.click(named("Count"))
	network.setDown(true)
	network.downstream.Unlock()
	p.await(texts("#status"), []string{"Reconnecting…"})
	p.click(named("Count"))
	network.setDown(false)
	p.await(texts(".readout, #status"), []string{"3", ""})
	p.await(`before === document.activeElement`, true)

	p.do(chromedp.Reload())
	p.click(named("Count"))
	p.await(texts(".readout"), []string{"4"})
}

// Browsers allow six HTTP/1.1 connections to one server.
func TestManyTabsHaveAnInstanceEach(t *testing.T) {
	var tabs []page
	for range 7 {
		tabs = append(tabs, open(t, "counter"))
	}
	for _, p := range []page{tabs[6], tabs[0]} {
		p.fill(named("Count"), kb.Enter)
		p.await(texts(".readout"), []string{"1"})
	}
	tabs[3].await(texts(".readout"), []string{"0"})
}
