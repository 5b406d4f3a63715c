// Package state is 'rizzo2go state': it shows a folder of saved state, and what a program would keep of it.
package state
