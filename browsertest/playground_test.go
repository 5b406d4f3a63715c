package browsertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

const (
	editorRoot = `document.getElementById("editor").shadowRoot`
	guiFrame   = `document.getElementById("gui").contentDocument`
	lastOutput = `JSON.parse(document.getElementById("outputs").lastChild.data).value`
)

func byID(id string) string { return fmt.Sprintf("document.getElementById(%q)", id) }

func (p page) awaitText(element, part string) {
	p.Helper()
	p.await(fmt.Sprintf(`((text) => text.includes(%q) || text)(%s.textContent)`, part, element), true)
}

func (p page) follow(hash string) {
	p.Helper()
	p.run(fmt.Sprintf("location.hash = %q", hash))
}

// replace pastes text over all that a field or the editor has.
func (p page) replace(element, text string) {
	p.Helper()
	p.run(element + `.focus(); document.activeElement.select?.()`)
	p.do(chromedp.KeyEvent("a", chromedp.KeyModifiers(kb.ModifierCtrl)))
	_, err := chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: text})
	p.check(err)
}

func (p page) write(program string) {
	p.Helper()
	p.replace(editorRoot+`.querySelector(".cm-content")`, program)
}

func (p page) wide(scheme string) {
	p.Helper()
	p.look(scheme, 1366)
	p.do(chromedp.EmulateViewport(1366, 820))
}

// inspect audits the page, and takes its picture in a wide and in a narrow window.
func (p page) inspect(name, scheme string) {
	p.Helper()
	p.audit()
	p.look(scheme, 375)
	p.await(`document.documentElement.scrollWidth <= innerWidth`, true)
	p.await(`{ const [number, line] = [".cm-gutterElement:last-child", ".cm-line:last-child"].map((last) => `+editorRoot+`.querySelector(last));
		!line || Math.abs(number.getBoundingClientRect().top - line.getBoundingClientRect().top) < 3 }`, true)
	p.shoot("playground-" + name + "-narrow")
	p.wide(scheme)
	p.shoot("playground-" + name)
}

// The parts share one tab, since each new one compiles the WebAssembly again.
func TestPlayground(t *testing.T) {
	p := visit(t, buildPlayground(t).url)
	p.wide("light")
	for _, part := range []struct {
		name string
		test func(page)
	}{
		{"first visit", playFirstVisit}, {"editor", playEditor}, {"controls", playControls}, {"clock", playClock},
		{"data", playData}, {"gui", playGui}, {"properties", playProperties}, {"runaway", playRunaway}, {"links", playLinks},
		{"menu", playMenu},
	} {
		t.Run(part.name, func(t *testing.T) { part.test(page{t, p.ctx}) })
	}
}

func playFirstVisit(p page) {
	p.await(lastOutput, 1)
	p.fill(named("amounts"), "41"+kb.Enter)
	p.await(lastOutput, 42)
	p.await(texts("#diagram tbody tr:last-child td"), []string{"0", "5", "12", "0", "1", "42"})
	p.click(`document.querySelectorAll("#diagram thead button")[2]`)
	p.await(texts("#values h3, #values dd:last-child"), []string{"Values after #2: amounts 7", "12updated"})
	p.press(kb.ArrowLeft)
	p.awaitText(byID("values"), "amounts 5")
	p.inspect("total", "light")
	p.click(byID("go-tab"))
	p.awaitText(byID("go")+".shadowRoot", "package program")
	p.inspect("go", "dark")
	p.click(byID("outputs-tab"))
}

func playEditor(p page) {
	p.follow(linkTo(map[string]any{"source": "input n : Chan Int\nmain = 0 :: mkSig (wait n)\n", "events": `{"chan":"n","value":21}`}))
	p.await(lastOutput, 21)
	p.write(`input n : Chan Int` + "\n" + `main   = map (\x -> x * 2) (0 :: mkSig (wait m))`)
	p.await(editorRoot+`.querySelector(".cm-lintRange-error").textContent`, "m")
	p.awaitText(byID("problems"), "error, line 2")
	p.awaitText(byID("status"), "Not running")
	p.inspect("error", "light")
	p.click(`document.querySelector("#problems button")`)
	p.press("n")
	p.await(lastOutput, 42)
	p.await(texts("#problems li"), []string{})
	p.click(byID("format"))
	p.awaitText(editorRoot, "main = map")

	at, err := chromedp.Run(p.ctx, chromedp.Evaluate[[2]float64](`{ const box = [...`+editorRoot+`.querySelectorAll(".cm-line span")]
		.find((el) => el.textContent === "main").getBoundingClientRect(); [box.x + box.width / 2, box.y + box.height / 2] }`))
	p.check(err)
	p.do(chromedp.MouseEvent(chromedp.MouseMoved, at[0], at[1]))
	p.await(editorRoot+`.querySelector(".hover pre").textContent`, "main : Sig Int")
	p.shoot("playground-hover")
}

func playControls(p page) {
	p.follow(linkTo(map[string]any{"source": `data Shape = dot | box Nat Char
data Order = order { id : Int, price : Float, note : Maybe String, shape : Shape, tags : List Bool }
input orders : Chan Order
main = nothing :: Signal.mapAwait just (mkSig (wait orders))
`}))
	p.fill(named("orders id"), "1.5"+kb.Enter)
	p.await(named("orders id")+".validity.valid", false)
	p.fill(named("orders id"), "9223372036854775807")
	p.fill(named("orders note just"), `a"b`)
	p.fill(named("orders shape"), "b")
	p.click(named("Add an item to orders tags"))
	p.click(named("Send orders"))
	p.awaitText(byID("outputs"), `{"step":1,"value":{"id":9223372036854775807,"price":1.0,"note":"a\"b","shape":{"box":[1,"a"]},"tags":[true]}}`)
	p.inspect("controls", "dark")
}

func playClock(p page) {
	p.follow(linkTo(map[string]any{"source": "main = scanAwait (\\n _ -> n + 1) 0 (mkSig (Time.every 250))\n"}))
	p.await(lastOutput, 0)
	p.click(named("Advance"))
	p.await(lastOutput, 4)
	p.click(byID("play"))
	p.await(lastOutput+" > 5", true)
	p.click(named("Pause"))
	p.await(byID("events")+`.value.trim().split("\n").length`, 1)
	p.click(byID("undo"))
	p.await(lastOutput, 0)
}

func playData(p page) {
	p.follow("#example=total")
	p.await(lastOutput, 1)
	p.replace(byID("events"), "amounts\n10\n20\nmany\n")
	p.replace(byID("flags"), "amounts=-")
	p.await(lastOutput, 30)
	p.awaitText(byID("messages"), "many")
	p.await(byID("controls")+".disabled", true)
	p.follow("#example=freezer")
	p.await(texts("#key option")+".sort()", []string{"cellar", "kitchen"})
	p.inspect("freezer", "light")
}

func playGui(p page) {
	p.follow("#example=gui/todo")
	field, tasks := guiFrame+`.querySelector("input[type=text]")`, guiFrame+`.querySelectorAll(".checkbox").length`
	p.await(field+".value", "")
	before, err := chromedp.Run(p.ctx, chromedp.Evaluate[int](tasks))
	p.check(err)
	p.fill(field, "<b>milk</b>"+kb.Enter+"tea")
	p.await(tasks, before+1)
	p.awaitText(byID("values"), `"tea"`)
	p.await(field+".value", "tea")
	p.await(guiFrame+".activeElement === "+field, true)
	p.awaitText(guiFrame+".body", "<b>milk</b>")
	p.inspect("todo", "light")
	p.follow("#example=gui/dashboard")
	p.await(guiFrame+`.querySelector(".chart path").getAttribute("d").split(" ").length > 3`, true)
	p.click(named("Pause"))
	p.wide("dark")
	p.shoot("playground-dashboard")
}

func playProperties(p page) {
	p.follow(linkTo(map[string]any{"source": `input clicks : Chan 1
main = scanAwait (\n _ -> n + 1) 0 (mkSig (wait clicks))
small = Property.always (map (\n -> n < 3) main)
natural = Property.always (map (\n -> n >= 0) main)
`}))
	p.await(lastOutput, 0)
	p.click(byID("properties-tab"))
	p.await(texts(".property h3"), []string{"✗ small", "✓ natural"})
	p.click(named("Show in the diagram: small"))
	p.await(lastOutput, 3)
	p.awaitText(byID("diagram"), "fails")
	p.inspect("properties", "light")
	p.click(byID("outputs-tab"))
}

func playRunaway(p page) {
	const spin = "partial spin : Int -> Int\nspin n = spin (n + 1)\nmain = const (spin 0)\n"
	p.follow(linkTo(map[string]any{"source": spin}))
	p.await(byID("stop")+".hidden", false)
	p.click(byID("stop"))
	p.awaitText(byID("messages"), "Stopped.")
	p.write(spin + "\n")
	p.await(byID("stop")+".hidden", false)
	p.write("partial deep : Int -> Int\ndeep n = if n == 0 then 0 else 1 + deep (n - 1)\nmain = const (deep 20000)")
	p.await(lastOutput, 20000)
	p.write("partial deep : Int -> Int\ndeep n = 1 + deep n\nmain = const (deep 0)")
	p.awaitText(byID("messages"), "calls deep")
	// Reading this value overflows the browser's own stack, unless the browser has by now made its frames small enough.
	nested := strings.Repeat(`{"s":{"n":`, 4990) + `"z"` + strings.Repeat("}}", 4990)
	p.follow(linkTo(map[string]any{"source": "data N = z | s { n : N }\ninput k : Chan N\nmain = 5\n", "events": `{"chan":"k","value":` + nested + "}"}))
	p.await(byID("messages")+`.textContent.includes("call stack") || `+lastOutput+" === 5", true)
	p.click(byID("clear"))
	p.await(lastOutput, 5)
	p.await(byID("messages")+".textContent", "")
}

func playLinks(p page) {
	const markup = `<img src=x onerror=alert(1)>`
	p.follow(linkTo(map[string]any{
		"source": "-- " + markup + "\ninput s : Chan String\nmain = \"é\" :: mkSig (wait s)\n", "modules": map[string]string{markup: markup},
		"events": `{"chan":"s","value":"` + markup + `"}` + "\n" + `{"chan":"` + markup + `"}`,
	}))
	p.await(lastOutput, markup)
	for _, id := range []string{"values", "messages", "modules"} {
		p.awaitText(byID(id), markup)
	}
	p.await(`document.querySelectorAll("main img").length + `+editorRoot+`.querySelectorAll("img").length`, 0)

	p.fill(named("s"), "mine"+kb.Enter)
	p.click(byID("share"))
	p.awaitText(byID("toast"), "holds the program")
	p.do(chromedp.Reload())
	p.await(lastOutput, "mine")

	p.follow(linkTo(map[string]any{"source": strings.Repeat(" ", 20<<20)}))
	p.awaitText(byID("toast"), "more than 1 MiB")
	p.follow(linkTo(map[string]any{"source": 5}))
	p.awaitText(byID("toast"), "damaged")
	p.follow(linkTo(map[string]any{"source": "main = nope"}))
	p.await(byID("outputs")+".textContent", "")
	p.follow("#example=nope")
	p.awaitText(byID("toast"), "not in the menu")
	p.follow(linkTo(map[string]any{"source": "main = const 1"})[:20])
	p.awaitText(byID("toast"), "damaged")
	p.await(lastOutput, 1)
}

func playMenu(p page) {
	p.await(`document.querySelectorAll("#menu optgroup option").length > 20`, true)
	ids, err := chromedp.Run(p.ctx, chromedp.Evaluate[[]string](each("#menu optgroup option", "value")))
	p.check(err)
	for _, id := range ids {
		p.run(byID("status") + `.textContent = "";` + byID("play") + `.textContent === "Pause" && ` + byID("play") + `.click();` +
			fmt.Sprintf(`%s.value = %q; %[1]s.dispatchEvent(new Event("change"))`, byID("menu"), id))
		p.await(fmt.Sprintf(`[location.hash, ...%s]`, texts("#status, #messages:not(.notes)")), []string{"#example=" + id, "Up to date"})
		if id == "paper/figure_3" || id == "nexmark/q4_category_price" || id == "alerting" {
			p.shoot("playground-" + strings.ReplaceAll(id, "/", "-"))
		}
	}
}
