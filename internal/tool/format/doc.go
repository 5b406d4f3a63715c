// Package format gives Rizzo source its one canonical layout.
//
// Source parses the text, turns the tree into a document of text and possible line breaks, and renders that within a
// fixed width. The author's line breaks and spaces play no part, but for blank lines between items. Comments, brackets,
// and the spelling of symbols and literals are kept.
//
// Layout is syntax in Rizzo, so the document keeps one invariant: inside an item of a block, every new line is indented
// further than the block. The result is parsed again before it is returned, and has the same tree and the same comments.
package format
