/*
 * Preloaded into a host on Linux, this gives the emulator's virtual COM port what a pseudo-terminal lacks: modem lines,
 * and a drain that waits. Every other descriptor is passed on untouched.
 *
 * A port of the emulator has an abstract socket named "tlspclink:/dev/pts/N". A request is one connection: a letter and
 * a byte of TIOCM bits go out, and an int with all the lines comes back. ModemService.cs is the other end.
 *
 *   G  get the lines     S  set them     R  raise these     L  lower these
 *   D  answer once all that was written has arrived         F  the port was just flushed
 *
 * It is linked without a C library, so one file loads with any glibc and with musl.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <linux/serial.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <termios.h>
#include <unistd.h>

/* Before glibc 2.34 it is in a library that the host may not have loaded. */
#pragma weak dlsym

enum { PTS_MAJOR = 136, NOT_OURS = -1 };

/* Calls the next library's ioctl, so that others in LD_PRELOAD keep working. */
static int next_ioctl(int fd, unsigned long request, void *argument)
{
    static int (*next)(int, unsigned long, ...);
    if (!next && dlsym) {
        next = (int (*)(int, unsigned long, ...))dlsym(RTLD_NEXT, "ioctl");
    }
    return next ? next(fd, request, argument) : (int)syscall(SYS_ioctl, fd, request, argument);
}

/* Fills in the socket's name and gives its length, or 0 if the descriptor is not a pseudo-terminal. */
static socklen_t address_of(int fd, struct sockaddr_un *address)
{
    static const char prefix[] = "\0tlspclink:/dev/pts/";
    struct stat file;

    /* Before glibc 2.33 there is no function of this name. */
    if (syscall(SYS_fstat, fd, &file) != 0 || !S_ISCHR(file.st_mode)) {
        return 0;
    }

    unsigned device = (unsigned)file.st_rdev;
    if (((device >> 8) & 0xFFF) != PTS_MAJOR) {
        return 0;
    }

    unsigned number = (device & 0xFF) | ((device >> 12) & 0xFFF00);
    size_t length = sizeof prefix;
    for (unsigned rest = number / 10; rest > 0; rest /= 10) {
        length++;
    }

    address->sun_family = AF_UNIX;
    memcpy(address->sun_path, prefix, sizeof prefix);
    for (size_t at = length - 1; at >= sizeof prefix - 1; at--) {
        address->sun_path[at] = (char)('0' + number % 10);
        number /= 10;
    }
    return (socklen_t)(offsetof(struct sockaddr_un, sun_path) + length);
}

/* Gives the modem lines, or NOT_OURS. It leaves errno as it was. */
static int ask(int fd, char request, int bits)
{
    int saved_errno = errno;
    int lines = NOT_OURS;
    struct sockaddr_un address;
    socklen_t length = address_of(fd, &address);
    int line = length ? socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0) : -1;
    if (line >= 0) {
        char message[2] = { request, (char)bits };
        int answer;
        if (TEMP_FAILURE_RETRY(connect(line, (struct sockaddr *)&address, length)) == 0
            && TEMP_FAILURE_RETRY(send(line, message, sizeof message, MSG_NOSIGNAL)) == sizeof message
            && TEMP_FAILURE_RETRY(recv(line, &answer, sizeof answer, MSG_WAITALL)) == sizeof answer) {
            lines = answer;
        }
        close(line);
    }
    errno = saved_errno;
    return lines;
}

/* Carries out a request that a pseudo-terminal refuses. False if it is another request, or not our port. */
static int stand_in(int fd, unsigned request, int *argument)
{
    int lines;
    switch (request) {
    case TIOCMGET:
        lines = ask(fd, 'G', 0);
        if (lines != NOT_OURS) {
            *argument = lines;
        }
        return lines != NOT_OURS;
    case TIOCMSET:
        return ask(fd, 'S', *argument) != NOT_OURS;
    case TIOCMBIS:
        return ask(fd, 'R', *argument) != NOT_OURS;
    case TIOCMBIC:
        return ask(fd, 'L', *argument) != NOT_OURS;

    /* Node's serialport reads and writes the UART's flags along with the lines. */
    case TIOCGSERIAL:
        lines = ask(fd, 'G', 0);
        if (lines != NOT_OURS) {
            memset(argument, 0, sizeof(struct serial_struct));
        }
        return lines != NOT_OURS;
    case TIOCSSERIAL:
        return ask(fd, 'G', 0) != NOT_OURS;
    default:
        return 0;
    }
}

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    int saved_errno = errno;
    int result = next_ioctl(fd, request, argument);
    if (result < 0 && (errno == ENOTTY || errno == EINVAL) && argument && stand_in(fd, (unsigned)request, argument)) {
        errno = saved_errno;
        return 0;
    }

    /* With an argument other than 0, TCSBRK is the drain. */
    if (result == 0 && (unsigned)request == TCSBRK && (int)(long)argument != 0) {
        ask(fd, 'D', 0);
    }
    if (result == 0 && (unsigned)request == TCFLSH && (int)(long)argument != TCIFLUSH) {
        ask(fd, 'F', 0);
    }
    return result;
}

/* The C library makes these system calls itself, without going through ioctl. */
int tcdrain(int fd)
{
    int (*next)(int) = dlsym ? (int (*)(int))dlsym(RTLD_NEXT, "tcdrain") : NULL;
    int result = next ? next(fd) : (int)syscall(SYS_ioctl, fd, TCSBRK, 1);
    if (result == 0) {
        ask(fd, 'D', 0);
    }
    return result;
}

int tcflush(int fd, int queue)
{
    int (*next)(int, int) = dlsym ? (int (*)(int, int))dlsym(RTLD_NEXT, "tcflush") : NULL;
    int result = next ? next(fd, queue) : (int)syscall(SYS_ioctl, fd, TCFLSH, queue);
    if (result == 0 && queue != TCIFLUSH) {
        ask(fd, 'F', 0);
    }
    return result;
}
