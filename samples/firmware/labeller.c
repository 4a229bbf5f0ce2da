/*
 * Firmware for an Arm Cortex-M3 on the MPS2 board: it prints three bin labels, and then waits for ever.
 * The printer is on UART 0, and the log on UART 1. docs/guides/firmware.md shows how to test it.
 */
#include <stdbool.h>
#include <stdint.h>

enum { CLOCK_HZ = 25000000, BAUD = 9600, TRIES = 5, NO_REPLY = -1 };

/* A label takes 3 s. */
enum { TIMEOUT_MS = 8000 };

struct uart {
    volatile uint32_t data, state, control, interrupts, divisor;
};
enum { SENDER_FULL = 1, RECEIVER_FULL = 2, SEND_AND_RECEIVE = 3 };

struct systick {
    volatile uint32_t control, reload;
};
enum { TICK_WITH_INTERRUPT = 7 };

#define PRINTER ((struct uart *)0x40004000)
#define LOG ((struct uart *)0x40005000)
#define SYSTICK ((struct systick *)0xE000E010)
#define STX "\002"

static volatile uint32_t milliseconds;

static void put(struct uart *uart, const char *text)
{
    for (; *text; text++) {
        while (uart->state & SENDER_FULL) { }
        uart->data = (uint8_t)*text;
    }
}

static int get(void)
{
    uint32_t start = milliseconds;
    while (!(PRINTER->state & RECEIVER_FULL)) {
        if (milliseconds - start > TIMEOUT_MS) {
            return NO_REPLY;
        }
        __asm__("wfi");
    }
    return (int)PRINTER->data;
}

static bool skip_past(char wanted)
{
    int byte;
    do {
        byte = get();
    } while (byte != wanted && byte != NO_REPLY);
    return byte == wanted;
}

/* Gives the print's answer. Each try sets everything, since the printer may have restarted. */
static int try_to_print(const char *text)
{
    /* This ends a format that was left open, and skips old replies up to the version line. */
    put(PRINTER, STX "L\rX" STX "A" STX "v");
    if (!skip_past('V') || !skip_past('\r')) {
        return NO_REPLY;
    }

    put(PRINTER, STX "n" STX "L190000900500010");
    put(PRINTER, text);
    put(PRINTER, "\rX" STX "a" STX "G");
    int answer = get();

    /* A printer that has restarted sends its version line in place of the answer. */
    return answer == 'V' && !skip_past('\r') ? NO_REPLY : answer;
}

/* After silence the label may have printed, so that is not tried again. */
static bool print(const char *text)
{
    int answer = 0;
    for (int tries = 0; tries < TRIES && answer != 'C' && answer != NO_REPLY; tries++) {
        answer = try_to_print(text);
    }
    return answer == 'C';
}

void reset(void)
{
    static const char *const bins[] = { "BIN 01", "BIN 02", "BIN 03" };

    PRINTER->divisor = CLOCK_HZ / BAUD;
    PRINTER->control = SEND_AND_RECEIVE;
    LOG->divisor = CLOCK_HZ / BAUD;
    LOG->control = SEND_AND_RECEIVE;
    SYSTICK->reload = CLOCK_HZ / 1000 - 1;
    SYSTICK->control = TICK_WITH_INTERRUPT;

    for (unsigned i = 0; i < sizeof bins / sizeof *bins; i++) {
        if (!print(bins[i])) {
            put(LOG, "ERROR: look at the printer, and at the label ");
            put(LOG, bins[i]);
            put(LOG, "\n");
            break;
        }
    }
    for (;;) {
        __asm__("wfi");
    }
}

static void tick(void)
{
    milliseconds++;
}

/* The vector table: the stack's top, and the handlers for a reset and for the timer. */
__attribute__((section(".vectors"), used)) static const uintptr_t vectors[16] = {
    [0] = 0x20010000,
    [1] = (uintptr_t)reset,
    [15] = (uintptr_t)tick,
};
