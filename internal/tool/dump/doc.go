// Package dump shows a program as it stands after a stage of the compiler. The text is for people, and may change.
package dump
