# Prints three labels. With "again" it starts over after an error, with "on" it goes on, and otherwise it stops.
exec 3<>"/dev/tcp/${TLSPCLINK_TCP/://}"
print() { printf '\002A\002L190000600100010Bay %s\rX\002a\002G' "$1" >&3; read -rn1 answer <&3; [ "$answer" = C ]; }
case $1 in
again) print 1 && print 2 && print 3 || { print 1 && print 2 && print 3; } ;;
on) print 1; print 2; print 3; true ;;
*) print 1 && print 2 && print 3 ;;
esac
