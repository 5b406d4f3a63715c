// Bench measures compiled Rizzo programs beside their peers, and prints a report in Markdown. README.md gives
// the method.
package main

//go:generate go run . -generate

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"rizzo2go/bench/internal/generate"
	"rizzo2go/bench/internal/measure"
	"rizzo2go/bench/internal/report"
	"rizzo2go/bench/internal/shape"
)

var (
	only         = flag.String("only", "", "measure only what this `regexp` matches in full: a shape, a family of shapes, memory, nexmark, jsonl, files, state or gen")
	quick        = flag.Bool("quick", false, "take fewer and shorter samples, and leave out samber/ro and the interpreter")
	profile      = flag.String("profile", "", "instead of a report, write a CPU profile of this `shape` to SHAPE.prof")
	write        = flag.Bool("write", false, "measure what docs/performance.md shows, and put the figures there")
	generateOnly = flag.Bool("generate", false, "only write the generated packages")
)

var (
	fullEffort = measure.Effort{
		Rounds: 15, WarmUp: 300 * time.Millisecond, Sample: 60 * time.Millisecond, Steps: 1_000_000,
		Lines: 500_000, Builds: 3, Events: 300_000,
	}
	quickEffort = measure.Effort{
		Rounds: 5, WarmUp: 150 * time.Millisecond, Sample: 25 * time.Millisecond, Steps: 100_000,
		Lines: 100_000, Builds: 1, Events: 30_000,
	}
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("bench: ")
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	root, err := shape.Root()
	switch {
	case err != nil:
		return err
	case flag.NArg() > 0:
		return fmt.Errorf("unexpected argument %q; choose shapes with -only", flag.Arg(0))
	case *write && (*quick || *only != "" || *profile != "" || *generateOnly):
		return errors.New("-write needs every row, so it takes no other flag")
	case *generateOnly:
		return generate.All(root)
	case *profile != "":
		return takeProfile(root, *profile)
	}
	figures, err := measureAll(root)
	if err != nil {
		return err
	}
	fmt.Print(figures.Markdown())
	if *write {
		return updatePage(filepath.Join(root, "docs", "performance.md"), figures.Ratios())
	}
	return nil
}

func takeProfile(root, name string) error {
	s, err := shape.Named(name)
	if err != nil {
		return err
	}
	lab, err := measure.Open(root, fullEffort)
	if err != nil {
		return err
	}
	defer lab.Close()
	if err := lab.Profile(s, name+".prof", 5*time.Second); err != nil {
		return err
	}
	log.Printf("wrote %s.prof; read it with: go tool pprof -top %[1]s.prof", name)
	return nil
}

// A job fills in part of the report.
type job struct {
	name string
	run  func(*measure.Lab) error
}

func measureAll(root string) (*report.Run, error) {
	effort := fullEffort
	if *quick {
		effort = quickEffort
	}
	figures := &report.Run{Rounds: effort.Rounds}
	jobs, err := plan(figures)
	if err != nil {
		return nil, err
	}
	if err := measure.InstallAlien(root); err != nil {
		return nil, err
	}
	if figures.Machine, err = measure.Machine(root); err != nil {
		return nil, err
	}
	log.Print("generating and building")
	lab, err := measure.Open(root, effort)
	if err != nil {
		return nil, err
	}
	defer lab.Close()
	for _, j := range jobs {
		log.Print("measuring ", j.name)
		if err := j.run(lab); err != nil {
			return nil, err
		}
	}
	return figures, nil
}

// plan gives the jobs that the flags choose. The shapes of a family are one job, so that their times can be compared.
func plan(figures *report.Run) (jobs []job, err error) {
	pattern, err := regexp.Compile("^(?:" + *only + ")$")
	if err != nil {
		return nil, fmt.Errorf("-only: %w", err)
	}
	wanted := func(name string) bool { return *only == "" || pattern.MatchString(name) }
	families := map[string][]shape.Shape{}
	for _, s := range shape.All() {
		if !wanted(s.Name) && !wanted(s.Family) {
			continue
		}
		if *write && s.Tenth != "" && s.Idle == 0 && !slices.Contains(s.Peers, shape.Saving) {
			continue
		}
		if *quick || *write {
			s.Peers = slices.DeleteFunc(slices.Clone(s.Peers), shape.Side.Slow)
		}
		if families[s.Family] == nil {
			jobs = append(jobs, job{s.Family, func(lab *measure.Lab) error {
				results, err := lab.Race(families[s.Family])
				figures.Shapes = append(figures.Shapes, results...)
				return err
			}})
		}
		families[s.Family] = append(families[s.Family], s)
	}
	for _, j := range []job{
		{"memory", func(lab *measure.Lab) (err error) {
			if figures.SignalBytes, err = lab.SignalBytes(); err == nil {
				figures.Peaks, err = lab.ChurnPeaks()
			}
			return err
		}},
		{"nexmark", func(lab *measure.Lab) (err error) { figures.Nexmark, err = lab.Nexmark(); return err }},
		{"jsonl", func(lab *measure.Lab) (err error) { figures.JSONLines, err = lab.JSONLines(); return err }},
		{"files", func(lab *measure.Lab) (err error) { figures.Files, err = lab.Files(); return err }},
		{"state", func(lab *measure.Lab) (err error) { figures.State, err = lab.State(); return err }},
		{"gen", func(lab *measure.Lab) (err error) { figures.CompileTime, err = lab.CompileTime(); return err }},
	} {
		if wanted(j.name) {
			jobs = append(jobs, j)
		}
	}
	if len(jobs) == 0 {
		_, err := shape.Named(*only)
		return nil, fmt.Errorf("-only matches neither memory, nexmark, jsonl, files, state nor gen, and %w", err)
	}
	return jobs, nil
}

func updatePage(path, figures string) error {
	old, err := os.ReadFile(path)
	if err != nil {
		return err
	}
	page, err := report.Splice(string(old), figures)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	return os.WriteFile(path, []byte(page), 0o666)
}
