if exists("b:current_syntax")
  finish
endif

syntax iskeyword @,48-57,_,'
syntax keyword rizzoDeclaration data type input import extern partial
" `output` and `each` are also names, so only the colon can tell.
syntax match rizzoDeclaration /^output\>\%(\s\+each\>\)\=\ze\s\+\k\+\s*:/
syntax match rizzoKeyword /\%(^import\s\+\%(\k\+\|"[^"]*"\)\s\+\)\@<=as\>/
syntax keyword rizzoKeyword where let in case of rec fix if then else
syntax keyword rizzoPrimitive delay never wait watch select head tail chan
syntax keyword rizzoBoolean true false otherwise
syntax match rizzoOperator /[-+*\/%<>=!&|:@\\λ→×⊛⧁▷]/
syntax match rizzoType /\<\u\k*\|[∃∀][◯○]/
syntax match rizzoNumber /\<\(0[xX][0-9a-fA-F_]\+\|\d[0-9_]*\(\.\d[0-9_]*\)\=\([eE][-+]\=\d\+\)\=\)/
syntax match rizzoCharacter /\k\@<!'\([^'\\]\|\\u{\x\+}\|\\.\)'/
syntax region rizzoString start=/"/ skip=/\\./ end=/"/ oneline
syntax match rizzoComment /--.*/
syntax region rizzoBlockComment start=/{-/ end=/-}/ contains=rizzoBlockComment

highlight default link rizzoDeclaration Structure
highlight default link rizzoKeyword Keyword
highlight default link rizzoPrimitive Function
highlight default link rizzoBoolean Boolean
highlight default link rizzoOperator Operator
highlight default link rizzoType Type
highlight default link rizzoNumber Number
highlight default link rizzoCharacter Character
highlight default link rizzoString String
highlight default link rizzoComment Comment
highlight default link rizzoBlockComment Comment

let b:current_syntax = "rizzo"
