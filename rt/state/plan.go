package state

import (
	"slices"
	"strings"
)

// A Plan says what becomes of stored instances under a program. It never changes, so it may be shared.
type Plan struct {
	// Kept, Lost and Fresh name top-level values. One that has changed is both lost and fresh.
	Kept, Lost, Fresh []string

	stored, program *Catalogue
	forms           []int // the program's form for each stored one, or -1
	sameInputs      bool
}

// Compare plans for a program to take over instances that were stored with another catalogue, or the same.
func Compare(stored, program *Catalogue) *Plan {
	p := &Plan{stored: stored, program: program, sameInputs: slices.Equal(stored.inputs(), program.inputs())}
	byID := make(map[string]int, len(program.forms))
	for i := range program.forms {
		byID[program.forms[i].ID] = i
	}
	kept := map[int]bool{}
	for i := range stored.forms {
		old := &stored.forms[i]
		match, found := byID[old.ID]
		if !found || !p.alike(old, &program.forms[match]) {
			match = -1
		}
		if p.forms = append(p.forms, match); old.role == defines && match < 0 {
			p.Lost = append(p.Lost, old.label())
		} else if old.role == defines {
			p.Kept, kept[match] = append(p.Kept, old.label()), true
		}
	}
	for _, value := range program.values {
		if !kept[value] {
			p.Fresh = append(p.Fresh, program.forms[value].label())
		}
	}
	return p
}

// alike repeats what equal hashes imply, so that a forged catalogue cannot hand an engine a value of the wrong type.
func (p *Plan) alike(old, now *form) bool {
	sameType := func(a, b int) bool {
		x, y := &p.stored.types[a], &p.program.types[b]
		return x.ID == y.ID && x.Kind == y.Kind
	}
	return old.Kind == now.Kind && sameType(old.Type, now.Type) && slices.EqualFunc(old.Fields, now.Fields, sameType)
}

func (c *Catalogue) inputs() (ids []string) {
	for i := range c.forms {
		if c.forms[i].Kind == "input" {
			ids = append(ids, c.forms[i].ID)
		}
	}
	return ids
}

// Same reports whether the two programs differ in nothing that they compute.
func (p *Plan) Same() bool { return len(p.Lost) == 0 && len(p.Fresh) == 0 && p.sameInputs }

// String lists what would become of each value, a line for each outcome that has any.
func (p *Plan) String() string {
	var changed, gone, added []string
	for _, name := range p.Lost {
		if slices.Contains(p.Fresh, name) {
			changed = append(changed, name)
		} else {
			gone = append(gone, name)
		}
	}
	for _, name := range p.Fresh {
		if !slices.Contains(p.Lost, name) {
			added = append(added, name)
		}
	}
	var lines []string
	list := func(title string, names []string) {
		if len(names) > 0 {
			lines = append(lines, "  "+title+": "+strings.Join(names, ", "))
		}
	}
	list("kept", p.Kept)
	list("lost, since it or something that it uses has changed", changed)
	list("lost, since the program no longer has it", gone)
	list("new", added)
	return strings.Join(lines, "\n")
}
