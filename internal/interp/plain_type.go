package interp

import "rizzo2go/internal/ir/typed"

// SameType reports whether two types without variables are equal.
func SameType(a, b *typed.Type) bool { return sameType(a, b) }

// Sendable reports whether an event can carry a value of t.
func Sendable(t *typed.Type) bool { return sendable(t, new([]*typed.Type)) }
