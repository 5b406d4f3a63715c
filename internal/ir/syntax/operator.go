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
	OpPipe: {2, GroupsRight}, OpAt: {2, GroupsRight},
	OpApplyDelay: {3, GroupsLeft}, OpApplyLater: {3, GroupsLeft},
	OpOr:  {4, GroupsRight},
	OpAnd: {5, GroupsRight},
	OpEq:  {6, GroupsNot}, OpNe: {6, GroupsNot}, OpLt: {6, GroupsNot}, OpLe: {6, GroupsNot}, OpGt: {6, GroupsNot}, OpGe: {6, GroupsNot},
	OpAppend: {7, GroupsRight},
	OpAdd:    {8, GroupsLeft}, OpSub: {8, GroupsLeft},
	OpMul: {9, GroupsLeft}, OpDiv: {9, GroupsLeft}, OpRem: {9, GroupsLeft},
}

// Precedence is higher for an operator that binds more tightly, and 0 for what is no operator.
func (op Op) Precedence() int { return fixities[op].precedence }

// Grouping says how a row of op and its equals is read.
func (op Op) Grouping() Grouping { return fixities[op].groups }
