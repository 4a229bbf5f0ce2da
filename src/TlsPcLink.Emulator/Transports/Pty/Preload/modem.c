/*
 * Preloaded into a host on Linux, this gives the emulator's virtual COM port what a pseudo-terminal lacks: modem lines,
 * waits for output that are true, and framing that can be set. Every other descriptor is passed on untouched.
 *
 * A port of the emulator has an abstract socket named "tlspclink:/dev/pts/N". A request is one connection: a letter and
 * a byte go out, and a struct answer comes back. ModemService.cs is the other end.
 *
 *   G  get the lines     S  set them     R  raise these     L  lower these     W  answer once one of these has changed
 *   D  answer once all that was written has arrived         Q  say how much has not
 *   F  the port was just flushed                            P  the host has asked for these data bits and this parity
 *   H  the host has this library, which must be known before its flush is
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

enum { PTS_MAJOR = 136, WAIT_MASK_SHIFT = 5, FRAMING_SHIFT = 4 };

/* The requests for struct termios2, whose header cannot stand beside termios.h. */
enum { SET_2 = 0x402C542B, SET_2_DRAIN = 0x402C542C, SET_2_FLUSH = 0x402C542D };

struct answer {
    int lines;
    int queued;
    int cts_changes;
    int dsr_changes;
    int sent;
    int received;
};

/* AddressSanitizer refuses to start unless it is the first library. This one replaces nothing that it needs. */
const char *__asan_default_options(void)
{
    return "verify_asan_link_order=0";
}

/* The function that ours stands before. When attach.c has put ours in place, this library is last, and has no next one. */
static void *next_function(const char *name)
{
    void *next = dlsym ? dlsym(RTLD_NEXT, name) : NULL;
    return next || !dlsym ? next : dlsym(RTLD_DEFAULT, name);
}

/* Calls the next library's ioctl, so that others in LD_PRELOAD keep working. */
static int next_ioctl(int fd, unsigned long request, void *argument)
{
    static int (*next)(int, unsigned long, ...);
    if (!next) {
        next = (int (*)(int, unsigned long, ...))next_function("ioctl");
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

/* Gives 0, or ENOTTY if it is not our port. Only a wait for the lines gives EINTR. It leaves errno as it was. */
static int ask_for(struct answer *answer, int fd, char request, int bits)
{
    int saved_errno = errno;
    int failure = ENOTTY;
    struct sockaddr_un address;
    socklen_t length = address_of(fd, &address);
    int line = length ? socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0) : -1;
    char message[2] = { request, (char)bits };
    if (line >= 0 && TEMP_FAILURE_RETRY(connect(line, (struct sockaddr *)&address, length)) == 0
        && TEMP_FAILURE_RETRY(send(line, message, sizeof message, MSG_NOSIGNAL)) == sizeof message) {
        ssize_t received;
        do {
            received = recv(line, answer, sizeof *answer, MSG_WAITALL);
        } while (received < 0 && errno == EINTR && request != 'W');

        if (received == sizeof *answer) {
            failure = 0;
        } else if (received < 0 && errno == EINTR) {
            failure = EINTR;
        }
    }
    if (line >= 0) {
        close(line);
    }
    errno = saved_errno;
    return failure;
}

static int ask(int fd, char request, int bits)
{
    struct answer unused;
    return ask_for(&unused, fd, request, bits);
}

static int tell_framing(int fd, tcflag_t control)
{
    return ask(fd, 'P', (int)((control & (CSIZE | PARENB)) >> FRAMING_SHIFT));
}

/* Answers a request that reads the port's state. */
static int read_state(int fd, unsigned request, void *argument)
{
    struct answer answer;
    int failure = ask_for(&answer, fd, request == TIOCOUTQ || request == TIOCSERGETLSR ? 'Q' : 'G', 0);
    if (failure) {
        return failure;
    }

    switch (request) {
    case TIOCMGET:
        *(int *)argument = answer.lines;
        break;
    case TIOCOUTQ:
        *(int *)argument = answer.queued;
        break;
    case TIOCSERGETLSR:
        *(int *)argument = answer.queued == 0 ? TIOCSER_TEMT : 0;
        break;
    case TIOCGICOUNT:
        *(struct serial_icounter_struct *)argument = (struct serial_icounter_struct){
            .cts = answer.cts_changes,
            .dsr = answer.dsr_changes,
            .dcd = answer.dsr_changes,
            .tx = answer.sent,
            .rx = answer.received,
        };
        break;
    default:
        memset(argument, 0, sizeof(struct serial_struct));
        break;
    }
    return 0;
}

/* Carries out a request that a pseudo-terminal refuses. Gives ENOTTY if it is another request, or not our port. */
static int stand_in(int fd, unsigned request, void *argument)
{
    switch (request) {
    case TIOCMGET:
    case TIOCSERGETLSR:
    case TIOCGICOUNT:
        return read_state(fd, request, argument);
    case TIOCMSET:
        return ask(fd, 'S', *(int *)argument);
    case TIOCMBIS:
        return ask(fd, 'R', *(int *)argument);
    case TIOCMBIC:
        return ask(fd, 'L', *(int *)argument);
    case TIOCMIWAIT:
        return ask(fd, 'W', (int)(long)argument >> WAIT_MASK_SHIFT);

    /* Node's serialport reads and writes the UART's flags along with the lines. */
    case TIOCGSERIAL:
        return read_state(fd, request, argument);
    case TIOCSSERIAL:
        return ask(fd, 'G', 0);
    default:
        return ENOTTY;
    }
}

/* On a real port, each of these first waits until all output has been sent. */
static int waits_for_output(unsigned request)
{
    switch (request) {
    case TCSBRK:
    case TCSBRKP:
    case TIOCSBRK:
    case TCSETAW:
    case TCSETAF:
    case TCSETSW:
    case TCSETSF:
    case SET_2_DRAIN:
    case SET_2_FLUSH:
        return 1;
    default:
        return 0;
    }
}

/* Adds what a pseudo-terminal leaves out of a request that it takes. */
static void complete(int fd, unsigned request, void *argument)
{
    switch (request) {
    case TIOCOUTQ:
        read_state(fd, request, argument);
        break;
    case TCSETS:
    case TCSETSW:
    case TCSETSF:
    case SET_2:
    case SET_2_DRAIN:
    case SET_2_FLUSH:
        tell_framing(fd, ((struct termios *)argument)->c_cflag);
        break;
    }
}

int ioctl(int fd, unsigned long wide_request, ...)
{
    va_list arguments;
    va_start(arguments, wide_request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    unsigned request = (unsigned)wide_request;
    int flushes_output = request == TCFLSH && (int)(long)argument != TCIFLUSH;
    if (flushes_output || waits_for_output(request)) {
        ask(fd, flushes_output ? 'H' : 'D', 0);
    }

    int saved_errno = errno;
    int result = next_ioctl(fd, wide_request, argument);
    if (result == 0 && flushes_output) {
        ask(fd, 'F', 0);
    } else if (result == 0) {
        complete(fd, request, argument);
    } else if (result < 0 && (errno == ENOTTY || errno == EINVAL) && argument) {
        int failure = stand_in(fd, request, argument);
        if (failure != ENOTTY) {
            errno = failure ? failure : saved_errno;
            return failure ? -1 : 0;
        }
    }
    return result;
}

/* In the functions below, the C library makes the system call itself, without going through ioctl. */
int tcdrain(int fd)
{
    int (*next)(int) = (int (*)(int))next_function("tcdrain");
    ask(fd, 'D', 0);
    return next ? next(fd) : (int)syscall(SYS_ioctl, fd, TCSBRK, 1);
}

int tcsendbreak(int fd, int duration)
{
    int (*next)(int, int) = (int (*)(int, int))next_function("tcsendbreak");
    ask(fd, 'D', 0);
    return next ? next(fd, duration) : (int)syscall(SYS_ioctl, fd, TCSBRK, 0);
}

int tcflush(int fd, int queue)
{
    int (*next)(int, int) = (int (*)(int, int))next_function("tcflush");
    int is_ours = queue != TCIFLUSH && ask(fd, 'H', 0) == 0;
    int result = next ? next(fd, queue) : (int)syscall(SYS_ioctl, fd, TCFLSH, queue);
    if (result == 0 && is_ours) {
        ask(fd, 'F', 0);
    }
    return result;
}

int tcsetattr(int fd, int when, const struct termios *settings)
{
    typedef int setter(int, int, const struct termios *);
    setter *next = (setter *)next_function("tcsetattr");
    if (when != TCSANOW) {
        ask(fd, 'D', 0);
    }

    /* A pseudo-terminal keeps 8 bits and no parity, and Debian's C library reports that as an error. */
    struct termios kept;
    if (tell_framing(fd, settings->c_cflag) == 0) {
        kept = *settings;
        kept.c_cflag = (kept.c_cflag & ~(tcflag_t)(CSIZE | PARENB)) | CS8 | CREAD;
        settings = &kept;
    }
    return next ? next(fd, when, settings) : (int)syscall(SYS_ioctl, fd, TCSETS + when, settings);
}
