autocmd BufRead,BufNewFile *.dl set filetype=rasterlab
