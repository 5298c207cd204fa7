#include "calls/vdso.h"

#include <elf.h>
#include <sys/auxv.h>
#include <sys/syscall.h>

/* Each stub makes its call again after EINTR, which no caller of a clock expects. */
#if defined __x86_64__
#define PREFIX "__vdso_"
/* Functions start on such a boundary, so a short one has the room up to the next. */
enum { ALIGNMENT = 16 };

struct __attribute__((packed)) stub {
    uint8_t move;
    uint32_t number;
    uint8_t rest[8];
};

/* 1: mov $number, %eax; syscall; cmp $-EINTR, %eax; je 1b; ret */
static struct stub stub_for(uint32_t number) {
    return (struct stub){0xB8, number, {0x0F, 0x05, 0x83, 0xF8, 0xFC, 0x74, 0xF4, 0xC3}};
}
#elif defined __aarch64__
#define PREFIX "__kernel_"
enum { ALIGNMENT = 4 };

struct stub {
    uint32_t words[8];
};

/* bti c; mov x9, x0; 1: mov x8, #number; mov x0, x9; svc #0; cmn x0, #EINTR; b.eq 1b; ret */
static struct stub stub_for(uint32_t number) {
    return (struct stub){
        {0xD503245F, 0xAA0003E9, 0xD2800008 | number << 5, 0xAA0903E0, 0xD4000001, 0xB100101F, 0x54FFFF80, 0xD65F03C0}};
}
#endif

static const struct {
    const char *name;
    uint32_t number;
} FUNCTIONS[] = {
    {PREFIX "clock_gettime", SYS_clock_gettime},
    {PREFIX "gettimeofday", SYS_gettimeofday},
#ifdef SYS_time
    {PREFIX "time", SYS_time},
#endif
};

/* Every 64-bit process of this kernel has the same vDSO as this one, linked at address 0. */
static const Elf64_Sym *find_symbol(const char *name) {
    const char *image = (const char *)getauxval(AT_SYSINFO_EHDR);
    const Elf64_Ehdr *header = (const Elf64_Ehdr *)image;
    const Elf64_Shdr *sections = (const Elf64_Shdr *)(image + header->e_shoff);
    for (const Elf64_Shdr *table = sections; table < sections + header->e_shnum; table++) {
        const Elf64_Sym *symbols = (const Elf64_Sym *)(image + table->sh_offset);
        for (size_t i = 0; table->sh_type == SHT_DYNSYM && i < table->sh_size / sizeof *symbols; i++) {
            if (strcmp(image + sections[table->sh_link].sh_offset + symbols[i].st_name, name) == 0) return &symbols[i];
        }
    }
    return NULL;
}

static uint64_t base_in(pid_t process) {
    size_t size;
    const char *vector = read_file(&size, "/proc/%d/auxv", process);
    for (size_t at = 0; at + sizeof(Elf64_auxv_t) <= size; at += sizeof(Elf64_auxv_t)) {
        Elf64_auxv_t entry;
        memcpy(&entry, vector + at, sizeof entry);
        if (entry.a_type == AT_SYSINFO_EHDR) return entry.a_un.a_val;
    }
    return 0;
}

/* /proc/PID/mem writes to read-only pages too, as a debugger does, and the process gets a copy of its own. */
int vdso_patch(pid_t process) {
    char path[32];
    snprintf(path, sizeof path, "/proc/%d/mem", process);
    int fd = open(path, O_RDWR | O_CLOEXEC), result = fd < 0 ? -errno : 0;
    uint64_t base = getauxval(AT_SYSINFO_EHDR) ? base_in(process) : 0;
    for (size_t i = 0; base && result >= 0 && i < COUNT(FUNCTIONS); i++) {
        const Elf64_Sym *symbol = find_symbol(FUNCTIONS[i].name);
        struct stub stub = stub_for(FUNCTIONS[i].number), present;
        if (!symbol) continue;
        off_t address = (off_t)(base + symbol->st_value);
        if (pread(fd, &present, sizeof present, address) == sizeof present && memcmp(&present, &stub, sizeof stub) == 0)
            break;
        bool fits = symbol->st_size >= sizeof stub || (sizeof stub <= ALIGNMENT && symbol->st_value % ALIGNMENT == 0);
        result = !fits ? -ENOSPC : pwrite(fd, &stub, sizeof stub, address) == sizeof stub ? 1 : -errno;
    }
    if (fd >= 0) close(fd);
    return result;
}
