// Package text turns bytes as people's programs save them into UTF-8, piece by piece.
//
// What is no character in the encoding becomes a byte that is not UTF-8 either, so that only the record which uses it
// is refused.
package text
