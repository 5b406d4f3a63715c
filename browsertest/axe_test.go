package browsertest

import (
	"os"
	"testing"

	"github.com/chromedp/chromedp"
)

// audit has axe-core look at the page as it is now, in light and in dark.
func (p page) audit() {
	p.Helper()
	p.Run("axe", func(t *testing.T) {
		p := page{t, p.ctx}
		source, err := os.ReadFile("axe/node_modules/axe-core/axe.min.js")
		if err != nil {
			missing(t, "axe-core is not installed: run npm ci --prefix browsertest/axe")
		}
		p.run("if (!window.axe) {" + string(source) + "\n}; null")
		for _, scheme := range []string{"dark", "light"} {
			p.look(scheme, 800)
			// It would fetch the style sheet again, which the content policy forbids.
			report, err := chromedp.Run(p.ctx, chromedp.Evaluate[axeReport](`axe.run({preload: false})`, chromedp.EvalAwaitPromise))
			p.check(err)
			if len(report.Passes) == 0 {
				t.Error("axe-core checked nothing")
			}
			for _, v := range report.Violations {
				if v.Impact == "serious" || v.Impact == "critical" {
					t.Errorf("%s, in %s: %+v", v.ID, scheme, v.Nodes)
				} else {
					t.Logf("%s, in %s, is %s", v.ID, scheme, v.Impact)
				}
			}
		}
	})
}

type axeReport struct {
	Passes     []struct{} `json:"passes"`
	Violations []struct {
		ID     string `json:"id"`
		Impact string `json:"impact"`
		Nodes  []struct {
			HTML    string `json:"html"`
			Summary string `json:"failureSummary"`
		} `json:"nodes"`
	} `json:"violations"`
}

func TestEveryWidgetInEveryColourIsAccessible(t *testing.T) {
	p := open(t, "gallery")
	p.await(`document.querySelectorAll(".panel").length`, 9)
	p.audit()
}
