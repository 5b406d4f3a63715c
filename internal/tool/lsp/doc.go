// Package lsp is the language server: messages of the Language Server Protocol come in, and answers go out.
//
// The server keeps only the text of the open files. Every answer comes from checking one file as a program, with the
// open files laid over those on disk, and reading the checker's table of names. So the editor and the command line
// never disagree. Messages are handled one at a time and in order. Diagnostics follow a short pause in typing.
//
// Positions in the protocol count UTF-16 code units. They are converted at the edge, and are byte offsets inside.
package lsp
