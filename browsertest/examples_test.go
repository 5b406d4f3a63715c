package browsertest

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
)

// uses holds a session for each program in examples/gui.
var uses = map[string]func(page){
	"colour": func(p page) {
		colour := `getComputedStyle(` + named("click me") + `).color`
		p.await(colour, "rgb(27, 31, 39)")
		p.click(named("click me"))
		p.await(colour, "rgb(196, 38, 46)")
	},
	"fields": func(p page) {
		for i, text := range []string{"one", "two", "three"} {
			p.click(named("Add"))
			p.await(`document.querySelectorAll("input").length`, i+1)
			p.fill(`[...document.querySelectorAll("input")].at(-1)`, text)
		}
		p.click(`document.querySelectorAll("button")[2]`)
		p.await(each("input", "value"), []string{"one", "three"})
	},
	"counter": func(p page) {
		p.await("document.title", "Counter")
		p.press(kb.Tab + kb.Enter + " ")
		p.click(named("Count"))
		p.await(texts(".readout"), []string{"3"})
	},
	"temperature": func(p page) {
		p.fill(named("Celsius"), "100")
		p.await(each("input", "value"), []string{"100", "212"})
		p.fill(named("Fahrenheit"), "-40x")
		p.await(each("input", "value"), []string{"-40", "-40x"})
		p.fill(named("Fahrenheit"), "98.6")
		p.await(each("input", "value"), []string{"37", "98.6"})
	},
	"flight": func(p page) {
		disabled := each("input, button", `matches(":disabled")`)
		p.await(disabled, []bool{false, true, false})
		p.fill(named("Journey"), kb.ArrowDown)
		p.fill(named("Return"), "26.03.2030")
		p.await(disabled, []bool{false, false, true})
		p.fill(named("Return"), "31.04.2030")
		p.await(named("Return")+".ariaInvalid", "true")
		p.fill(named("Return"), "30.04.2030"+kb.Enter)
		p.await(texts(".label"), []string{"You have booked a flight on 27.03.2030, returning on 30.04.2030."})
	},
	"timer": func(p page) {
		p.fill(named("Duration"), kb.Home)
		p.await(texts(".label"), []string{"0.0 s"})
		p.click(named("Reset"))
		p.await(texts(".readout"), []string{"0.0 s"})
		p.fill(named("Duration"), kb.ArrowRight+kb.ArrowRight+kb.ArrowRight)
		p.await(texts(".readout, .label"), []string{"0.3 s", "0.3 s"})
		p.await(named("Elapsed time")+".value", 1)
		p.press(kb.PageUp)
		p.await(named("Elapsed time")+".value < 1", true)
	},
	"crud": func(p page) {
		p.await(named("Delete")+`.matches(":disabled")`, true)
		p.fill(named("Name"), "Ada"+kb.Tab+"Lovelace"+kb.Enter)
		p.await(texts("option:checked"), []string{"Lovelace, Ada"})
		p.click(named("Emil, Hans"))
		p.await(named("Name")+".value", "Hans")
		p.click(named("Delete"))
		p.await(texts("option")+".length", 3)
		p.fill(named("Filter by surname"), "t")
		p.await(texts("option"), []string{"Tisch, Roman"})
		p.click(named("Tisch, Roman"))
		p.await(named("Name")+".value", "Roman")
		p.fill(named("Name"), "Rita")
		p.click(named("Update"))
		p.fill(named("Filter by surname"), kb.Backspace)
		p.await(texts("option"), []string{"Mustermann, Max", "Tisch, Rita", "Lovelace, Ada"})
		p.await(texts("option:checked"), []string{"Tisch, Rita"})
	},
	"todo": func(p page) {
		p.fill(named("New task"), "Buy milk\rWalk\r \rRead the paper\rCall home\rWater the plants\r")
		p.await(texts(".checkbox"), []string{"Buy milk", "Walk", "Read the paper", "Call home", "Water the plants"})
		p.await(named("New task")+".value", "")
		p.click(named("Walk"))
		p.await(texts(".label"), []string{"1 of 5 done"})
		p.await(`document.activeElement === `+named("Walk"), true)
		p.fill(named("Show"), kb.End)
		p.await(texts(".checkbox"), []string{"Walk"})
		p.click(named("Clear done"))
		p.fill(named("Show"), kb.Home)
		p.await(texts(".checkbox")+".length", 4)
		p.click(named("Remove"))
		p.await(texts(".checkbox")+".length", 3)
		p.click(named("Read the paper"))
		p.await(texts(".checkbox, .label"), []string{"Read the paper", "Call home", "Water the plants", "1 of 3 done"})
	},
	"dashboard": func(p page) {
		p.await(each(".chart path:last-child", `getAttribute("d").split(" ").length > 3`), []bool{true, true})
		p.fill(named("Traffic"), kb.End)
		p.await(texts(".label")+`[0] !== "Healthy"`, true)
		if *screenshots != "" { // let the charts fill
			time.Sleep(2 * time.Second)
			p.press(kb.PageDown + kb.PageDown + kb.PageDown + kb.PageDown + kb.PageDown)
			time.Sleep(9 * time.Second)
		}
	},
}

func TestExamples(t *testing.T) {
	needBrowser(t)
	for _, name := range examples {
		t.Run(name, func(t *testing.T) {
			if uses[name] == nil {
				t.Fatal("the example has no session")
			}
			p := open(t, name)
			p.look("light", 800)
			uses[name](p)
			p.await(each("input, select, progress, .chart", "ariaLabel || el.labels[0].textContent")+".every(Boolean)", true)
			p.run("document.activeElement.blur()")
			p.audit()
			p.shoot(name + "-light")
			p.look("dark", 800)
			p.await("getComputedStyle(document.body).backgroundColor", "rgb(20, 22, 27)")
			p.shoot(name + "-dark")
			p.look("light", 320)
			p.await("document.documentElement.scrollWidth <= 320", true)
			p.shoot(name + "-narrow")
		})
	}
}

func (p page) look(scheme string, width int64) {
	p.Helper()
	_, err := chromedp.Call(p.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
		Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
	})
	p.check(err)
	p.do(chromedp.EmulateViewport(width, 600))
}

func (p page) shoot(name string) {
	p.Helper()
	if *screenshots != "" {
		picture, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
		p.check(err)
		p.check(os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o666))
	}
}
