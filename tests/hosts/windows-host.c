/* An old Windows program: it prints one label on COM1, and checks the modem lines and the replies. */
#include <stdio.h>
#include <string.h>
#include <windows.h>

int main(void)
{
    static const char job[] = "\002a\002L190000600100010From Windows\rE";
    HANDLE port = CreateFileA("COM1", GENERIC_READ | GENERIC_WRITE, 0, NULL, OPEN_EXISTING, 0, NULL);
    DCB settings = { .DCBlength = sizeof settings };
    COMMTIMEOUTS timeouts = { .ReadTotalTimeoutConstant = 30000 };
    DWORD lines = 0;
    DWORD length = 0;
    char replies[4] = "";

    if (port == INVALID_HANDLE_VALUE || !BuildCommDCBA("baud=9600 parity=N data=8 stop=1", &settings)
        || !SetCommState(port, &settings) || !SetCommTimeouts(port, &timeouts)) {
        printf("Cannot open COM1: error %lu\n", GetLastError());
        return 1;
    }
    if (!GetCommModemStatus(port, &lines) || !(lines & MS_CTS_ON)) {
        puts("The printer is not ready.");
        return 2;
    }
    WriteFile(port, job, sizeof job - 1, &length, NULL);
    ReadFile(port, replies, 3, &length, NULL);
    CloseHandle(port);
    printf("Replies: %s\n", replies);
    return strcmp(replies, "00C") == 0 ? 0 : 3;
}
