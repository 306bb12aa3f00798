" Display lists. A line's first word is its mnemonic, so macros and added instructions show too.
if exists('b:current_syntax')
  finish
endif

syntax case match
syntax keyword rasterlabSymbol WIDTH HEIGHT PLANES CELL_WIDTH CELL_HEIGHT DIRECT_COLOR
syntax case ignore
syntax match rasterlabRegister /\<r\(1[0-5]\|\d\)\>/
syntax match rasterlabNumber /\<\(0x[0-9a-f]\+\|0b[01]\+\|\d\+\)\>/
syntax match rasterlabMnemonic /\(^\s*\(\.\?\h\w*:\s*\)*\)\@<=\h[a-z0-9_.]*/
syntax match rasterlabDirective /\(^\s*\(\.\?\h\w*:\s*\)*\)\@<=\.\a\+/
syntax match rasterlabKeyword /\(^\s*\(\.\?\h\w*:\s*\)*\)\@<=\(let\|if\|else\(\s\+if\)\?\|endif\|while\|endwhile\)\>/
syntax match rasterlabFunction /\<\(abs\|min\|max\|muldiv\|sqrt\|sin\|cos\|atan2\|random\|key\|read_pixel\)\ze(/
syntax match rasterlabLabel /^\s*\zs\.\?\h\w*:/
syntax match rasterlabArt /^\s*[#.]\+\ze\s*\($\|;\|\/\/\)/
syntax region rasterlabString start=/"/ skip=/\\./ end=/"/ oneline
syntax match rasterlabString /'\(\\.\|[^']\)'/
syntax match rasterlabComment /\(;\|\/\/\).*/ contains=@Spell

highlight default link rasterlabSymbol Constant
highlight default link rasterlabRegister Identifier
highlight default link rasterlabNumber Number
highlight default link rasterlabMnemonic Statement
highlight default link rasterlabKeyword Conditional
highlight default link rasterlabFunction Function
highlight default link rasterlabDirective PreProc
highlight default link rasterlabLabel Type
highlight default link rasterlabArt Special
highlight default link rasterlabString String
highlight default link rasterlabComment Comment

let b:current_syntax = 'rasterlab'
