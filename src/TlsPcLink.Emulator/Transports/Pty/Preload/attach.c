/*
 * Gives a library that is already loaded the functions of modem.c, as LD_PRELOAD would have. ModemLibrary.cs uses it for the
 * native part of .NET's SerialPort, so that a test in the printer's own process needs no variable.
 */
#define _GNU_SOURCE
#include <link.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#pragma weak dlinfo

/* glibc makes these addresses absolute when it loads a library, and musl does not. */
static ElfW(Addr) absolute(const struct link_map *library, ElfW(Addr) address)
{
    return address < library->l_addr ? library->l_addr + address : address;
}

static ElfW(Xword) dynamic_entry(const struct link_map *library, ElfW(Sxword) tag)
{
    for (const ElfW(Dyn) *entry = library->l_ld; entry->d_tag != DT_NULL; entry++) {
        if (entry->d_tag == tag) {
            return entry->d_un.d_val;
        }
    }
    return 0;
}

/* Makes the library's calls of the named function go to another. Gives 0, or -1 if that is not allowed. */
int tlspclink_redirect(void *handle, const char *name, void *function)
{
    struct link_map *library;
    if (!dlinfo || dlinfo(handle, RTLD_DI_LINKMAP, &library) != 0) {
        return -1;
    }

    const ElfW(Sym) *symbols = (const void *)absolute(library, dynamic_entry(library, DT_SYMTAB));
    const char *names = (const void *)absolute(library, dynamic_entry(library, DT_STRTAB));
    const ElfW(Rela) *calls = (const void *)absolute(library, dynamic_entry(library, DT_JMPREL));
    size_t count = dynamic_entry(library, DT_PLTRELSZ) / sizeof *calls;
    ElfW(Addr) page_size = (ElfW(Addr))sysconf(_SC_PAGESIZE);
    for (size_t i = 0; i < count; i++) {
        if (strcmp(names + symbols[ELF64_R_SYM(calls[i].r_info)].st_name, name) != 0) {
            continue;
        }

        /* The page stays writable, since it may hold the library's variables too. */
        ElfW(Addr) slot = library->l_addr + calls[i].r_offset;
        if (mprotect((void *)(slot & ~(page_size - 1)), page_size, PROT_READ | PROT_WRITE) != 0) {
            return -1;
        }
        *(void **)slot = function;
    }
    return 0;
}
