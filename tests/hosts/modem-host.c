/* Fails unless the port has modem lines and can be drained. Usage: modem-host PORT */
#include <fcntl.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

int main(int count, char **arguments)
{
    int port = count == 2 ? open(arguments[1], O_RDWR | O_NOCTTY) : -1;
    int dtr = TIOCM_DTR;
    int lines = 0;
    if (ioctl(port, TIOCMBIC, &dtr) != 0 || ioctl(port, TIOCMGET, &lines) != 0) {
        return 1;
    }
    if (lines != (TIOCM_RTS | TIOCM_CTS | TIOCM_DSR | TIOCM_CAR)) {
        return 2;
    }
    return write(port, "\002n", 2) == 2 && tcdrain(port) == 0 ? 0 : 3;
}
