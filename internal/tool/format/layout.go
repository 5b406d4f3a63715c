package format

import "unicode/utf8"

type shape uint8

const (
	textShape    shape = iota
	commentShape       // text that must end its line
	breakShape         // its text on one line, else a new line
	paddingShape       // a space, unless it is on one line
	concatShape
	groupShape // on one line if it fits, else with its own breaks taken
	nestShape
	alignShape
	tableShape
)

// unbounded is the width of what cannot be put on one line.
const unbounded = 1 << 28

// A layout is a set of ways to print something. The nil layout is empty.
type layout struct {
	shape shape
	text  string
	parts []*layout
	rows  []row

	width  int  // on one line
	lead   int  // the width up to its first possible break
	breaks bool // it has a possible break
}

// A row is one item of a block or of a pair of brackets. Lines inside it are indented by one step.
type row struct {
	before     *layout // what leads to the row's own line: a break, and any comments
	head, tail *layout
	comment    *layout
	// Neighbouring rows of one line each have their tails and comments lined up if they have the same column.
	column string
}

var (
	space     = text(" ")
	line      = &layout{shape: breakShape, text: " ", width: 1, breaks: true}
	softline  = &layout{shape: breakShape, breaks: true}
	hardline  = &layout{shape: breakShape, width: unbounded, breaks: true}
	padding   = &layout{shape: paddingShape}
	blankLine = concat(hardline, hardline)
)

// text is measured in code points, as the columns of blocks are.
func text(s string) *layout {
	n := utf8.RuneCountInString(s)
	return &layout{shape: textShape, text: s, width: n, lead: n}
}

// closingComment is text after which the line ends. It never causes the code before it to be broken.
func closingComment(s string) *layout {
	return &layout{shape: commentShape, text: s, width: unbounded, breaks: true}
}

func compose(s shape, parts []*layout) *layout {
	l := &layout{shape: s}
	for _, part := range parts {
		if part == nil {
			continue
		}
		l.parts = append(l.parts, part)
		l.width = min(l.width+part.width, unbounded)
		if !l.breaks {
			l.lead, l.breaks = l.lead+part.lead, part.breaks
		}
	}
	return l
}

func concat(parts ...*layout) *layout { return compose(concatShape, parts) }

func group(parts ...*layout) *layout { return compose(groupShape, parts) }

// nest indents the lines inside it by one more step.
func nest(parts ...*layout) *layout { return compose(nestShape, parts) }

// align starts the lines inside it in the column where it starts.
func align(parts ...*layout) *layout { return compose(alignShape, parts) }

func table(rows []row) *layout {
	var parts []*layout
	for _, r := range rows {
		parts = append(parts, r.before, r.head, r.tail, r.comment)
	}
	l := compose(tableShape, parts)
	l.rows = rows
	return l
}

func widthOf(l *layout) int {
	if l == nil {
		return 0
	}
	return l.width
}
