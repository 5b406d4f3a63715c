// Package lint finds, in a well-typed tree, what has a meaning but cannot be what its author meant. It only warns.
package lint
