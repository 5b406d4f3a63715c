package engine

import (
	"context"
	"slices"
	"strings"

	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/property"
)

// A Verdict is what random events have shown of a property.
type Verdict struct {
	Name    string `json:"name"`
	Outcome string `json:"outcome"` // passed, failed or untested
	Summary string `json:"summary"`
	// Events are the shortest run that was found to break it, or to reach it if it is a goal. They are nil if there is none.
	Events *string `json:"events"`
}

// Properties tries each of the program's properties as "rizzo2go test" does.
func (e *Engine) Properties(d Document) ([]Verdict, error) {
	p, err := e.program(d)
	if err != nil {
		return nil, err
	}
	values, err := property.Given(p, nil, nil)
	if err != nil {
		return nil, err
	}
	verdicts := []Verdict{}
	for _, prop := range property.Find(p) {
		result, err := prop.Try(context.Background(), property.Options{Values: values})
		if err != nil {
			return nil, err
		}
		v := Verdict{Name: prop.Name, Outcome: "passed", Summary: strings.Join(append([]string{result.Summary}, result.Notes...), "\n")}
		switch result.Outcome {
		case property.Failed:
			v.Outcome = "failed"
		case property.Untested:
			v.Outcome = "untested"
		}
		if result.HasRun {
			v.Events = new(wholeLines(strings.Join(result.Lines, "\n")))
		}
		verdicts = append(verdicts, v)
	}
	return verdicts, nil
}

// propertyRows gives the program's properties, which the diagram shows by their verdicts.
func propertyRows(p *typed.Program) (rows []*typed.Def) {
	for _, prop := range property.Find(p) {
		rows = append(rows, p.Defs[slices.IndexFunc(p.Defs, func(d *typed.Def) bool { return d.Module == "" && d.Name == prop.Name })])
	}
	return rows
}

// verdictIn takes the verdict from the text of a property, which is a private constructor around a signal.
func verdictIn(text string) string {
	_, signal, _ := strings.Cut(text, "⟨")
	return strings.TrimSuffix(signal, "⟩")
}
