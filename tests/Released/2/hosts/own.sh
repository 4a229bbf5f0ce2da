# One label that loses its barcode, on the command's own printer.
printf '\002L190000600100010PUMP\r1a0004000700020pump\rE' >"/dev/tcp/${TLSPCLINK_TCP/://}"
