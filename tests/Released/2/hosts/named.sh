# A strip on one named printer, and a fault on another.
api() { curl -sf --noproxy '*' -o /dev/null "$TLSPCLINK_HTTP/api/v1/$1" -d "$2" || exit 9; }
api printers '{"name":"strip","media":"0.5in"}'
api printers/1/send '<STX>b+02<STX>S0010<STX>L190000600100010X1<CR>+001<CR>X<STX>E0003<STX>G'
api printers '{"name":"open-head","faults":["head-open@1"]}'
api printers/2/send '<STX>T<STX>T'
