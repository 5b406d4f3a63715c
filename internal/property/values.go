package property

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"rizzo2go/internal/interp"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/rt/jsonl"
	"rizzo2go/rt/wire"
)

// Values has the JSON of the only values to try on some inputs, by name.
type Values map[string][]string

// Given gives the values that the program's own file asks for, unless there are others for that input in flags. Each of those is
// INPUT=ARRAY.
func Given(p *typed.Program, flags []string, externs map[string]any) (Values, error) {
	given := Values{}
	for _, d := range declared(p, "Values") {
		input, values, err := evaluateValues(*p, d, externs)
		if err != nil {
			return nil, fmt.Errorf("%s: `%s`: %w", d.Span, d.Name, err)
		}
		given[input] = append(given[input], values...)
	}
	for _, flag := range flags {
		input, array, _ := strings.Cut(flag, "=")
		values, err := items([]byte(array))
		if err != nil || len(values) == 0 {
			return nil, fmt.Errorf("the values %s are not INPUT=ARRAY, as in 'amounts=[0,1,50]'", flag)
		}
		if !slices.ContainsFunc(p.Inputs, func(d *typed.Def) bool { return d.Name == input }) {
			return nil, fmt.Errorf("values are given for %q, but %s has no such input", input, p.File.Name)
		}
		given[input] = values
	}
	return given, given.check(*p)
}

func evaluateValues(p typed.Program, d *typed.Def, externs map[string]any) (input string, values []string, err error) {
	p.Main, p.Outputs = d, nil
	m, err := interp.New(&p, interp.Options{MaxWork: maxWork, Externs: externs})
	if err == nil {
		_, err = m.Start()
	}
	if err != nil {
		return "", nil, err
	}
	var value map[string][2]json.RawMessage // the one constructor, with its fields
	if err := guard(m, func() { err = json.Unmarshal(m.AppendValue(nil, new(jsonl.Numbers)), &value) }); err != nil {
		return "", nil, err
	}
	var channel struct{ Chan string }
	for _, fields := range value {
		if json.Unmarshal(fields[0], &channel) != nil {
			return "", nil, errors.New("values can be given only for an input")
		}
		values, err = items(fields[1])
	}
	if err == nil && len(values) == 0 {
		err = errors.New("the list of values is empty")
	}
	return channel.Chan, values, err
}

// items gives the JSON of each item of an array, on one line.
func items(array []byte) (texts []string, err error) {
	var raw []json.RawMessage
	err = json.Unmarshal(array, &raw)
	for _, item := range raw {
		texts = append(texts, compact(item))
	}
	return texts, err
}

// check refuses a value that is not of its input's type.
func (v Values) check(p typed.Program) error {
	p.Main, p.Outputs = nil, nil
	m, err := interp.New(&p, interp.Options{})
	if err != nil {
		return err
	}
	inputs, err := m.Start()
	for _, input := range inputs {
		for _, value := range v[input.Name] {
			if err := fits(input.Channel, value); err != nil {
				return fmt.Errorf("the value %s does not fit the input `%s`: %w", value, input.Name, err)
			}
		}
	}
	return err
}

func fits(c jsonl.Channel, value string) error {
	if c.Type().Kind == jsonl.Opaque {
		return fmt.Errorf("%s is not plain data", c.Type().Name)
	}
	var r wire.Reader
	r.Reset([]byte(value))
	c.Type().Check(&r)
	return r.End()
}
