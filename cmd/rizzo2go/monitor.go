package main

import (
	"encoding/json"

	"rizzo2go/internal/driver"
	"rizzo2go/internal/ir/typed"
	"rizzo2go/internal/optimize"
	"rizzo2go/internal/property"
	"rizzo2go/rt/monitor"
	"rizzo2go/rt/stream"
)

// runMonitored is run --monitor.
func (c *runCommand) runMonitored(program *typed.Program, passes optimize.Passes, call stream.Call, args []string) (int, error) {
	props := property.Find(program)
	if len(props) == 0 {
		return 0, usagef("--monitor: %s has no top-level value of the type Property", c.File)
	}
	subject := monitor.Subject{Timed: program.UsesTime()}
	for _, prop := range props {
		subject.Properties = append(subject.Properties, prop.Name)
	}
	program = property.Monitored(props)
	if c.Interp {
		runs, err := interpreted(program)
		if err != nil {
			return 0, err
		}
		return runs.Monitor(call, subject), nil
	}
	first, _ := json.Marshal(subject) // it is plain data
	return c.runCompiled(program, passes, driver.Hosted("monitor"), append([]string{string(first)}, args...))
}
