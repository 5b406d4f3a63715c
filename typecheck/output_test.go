package typecheck_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"rizzo2go/internal/diag"
)

func TestOutputs(t *testing.T) {
	const module = "output alarm : Sig Bool\nalarm = const true\n"
	for src, want := range map[string][]string{
		"output b : Sig Int\noutput each a : Later (Sig (List Int))\na = never\nb = const 1": {"b false", "a true"},
		"output each a : Sig (List Int)\na = const [1]":                                      {"a true"},
		"type S = Later (Sig Int)\noutput a : S\na = never":                                  {"a false"},
		"output each : Sig Int\neach = const 1":                                              {"each false"},
		"output output : Sig Int\noutput = const 1":                                          {"output false"},
		"output each each : Sig (List Int)\neach = const []":                                 {"each true"},
		"output : Int\noutput = 1\nmain = output":                                            nil,
		"output each x = x + each\nmain = output 1 2":                                        nil,
		"import Alarm\noutput mine : Sig Bool\nmine = Alarm.alarm":                           {"mine false"},
	} {
		files := []txtar.File{{Name: "main.rizzo", Data: []byte("-- options: --runnable\n" + src)}, {Name: "Alarm.rizzo", Data: []byte(module)}}
		result := archive{Archive: &txtar.Archive{Files: files}}.load(files[0])
		if mustAccept(t, src, result); result.Program == nil {
			continue
		}
		var got []string
		for _, o := range result.Program.Outputs {
			got = append(got, fmt.Sprint(o.Def.Name, " ", o.Each))
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: the outputs are %q, want %q", src, got, want)
		}
	}
}

func TestOutputHintsWork(t *testing.T) {
	hint := regexp.MustCompile("^write `(.*?)`(?:, and define it as `(.*)`)?$")
	for _, body := range []string{"3", "k", "wait k", "mkSig (wait k)", "const [1]", "(\\n -> [n]) |> wait k"} {
		for _, head := range []string{"output x : Int\nx", "output each x : List Int\nx", "output x", "output each x"} {
			const input = "input k : Chan Int\n"
			said := loadSource(input + head + " = " + body).Diagnostics
			if len(said) != 1 || !hint.MatchString(said[0].Hint) {
				t.Errorf("%s = %s: got\n%s", head, body, diag.Text(said))
				continue
			}
			parts := hint.FindStringSubmatch(said[0].Hint)
			definition := "x = " + body
			if parts[2] != "" {
				definition = strings.Replace(parts[2], "...", body, 1)
			}
			mustAccept(t, said[0].Hint, loadSource(input+parts[1]+"\n"+definition))
		}
	}
}
