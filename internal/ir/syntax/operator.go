package syntax

// Grouping is how operators of one precedence combine without brackets.
type Grouping uint8

// The groupings.
const (
	GroupsLeft Grouping = iota
	GroupsRight
	GroupsNot
)

type fixity struct {
	precedence int
	groups     Grouping
}

var fixities = map[Op]fixity{
	OpCons: {1, GroupsRight},
	OpInto: {2, GroupsLeft},
	OpPipe: {3, GroupsRight}, OpAt: {3, GroupsRight},
	OpApplyDelay: {4, GroupsLeft}, OpApplyLater: {4, GroupsLeft},
	OpOr:  {5, GroupsRight},
	OpAnd: {6, GroupsRight},
	OpEq:  {7, GroupsNot}, OpNe: {7, GroupsNot}, OpLt: {7, GroupsNot}, OpLe: {7, GroupsNot}, OpGt: {7, GroupsNot}, OpGe: {7, GroupsNot},
	OpAppend: {8, GroupsRight},
	OpAdd:    {9, GroupsLeft}, OpSub: {9, GroupsLeft},
	OpMul: {10, GroupsLeft}, OpDiv: {10, GroupsLeft}, OpRem: {10, GroupsLeft},
}

// Precedence is higher for an operator that binds more tightly, and 0 for what is no operator.
func (op Op) Precedence() int { return fixities[op].precedence }

// Grouping says how a row of op and its equals is read.
func (op Op) Grouping() Grouping { return fixities[op].groups }
