/* Preloaded by slow_port.py. A pseudo-terminal has no driver's queue, so this shows what its master has yet to read as one. */
#include <poll.h>
#include <stdarg.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/syscall.h>
#include <unistd.h>

int ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    if (request == TIOCOUTQ && isatty(fd)) {
        /* A poll makes the system hand over the bytes that are still on their way to the master. */
        struct pollfd master = { .fd = atoi(getenv("SLOW_PORT_MASTER")), .events = POLLIN };
        poll(&master, 1, 0);
        return (int)syscall(SYS_ioctl, master.fd, FIONREAD, argument);
    }
    return (int)syscall(SYS_ioctl, fd, request, argument);
}
