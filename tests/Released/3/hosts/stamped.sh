# Prints two labels with its process number on them, and stops at an error. A second start prints both again.
exec 3<>"/dev/tcp/${TLSPCLINK_TCP/://}"
print() { printf '\002A\002L190000600100010Bay %s\r190000600500010#%s\rX\002a\002G' "$1" $$ >&3; read -rn1 answer <&3; [ "$answer" = C ]; }
print 1 && print 2
