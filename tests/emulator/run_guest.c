/* A small PC on libx86emu. It runs guest.asm, acts on what the guest says, and prints a
 * transcript. Usage: machine GUEST.COM exit|reboot|voodoo */
#include <string.h>

#include <x86emu.h>

#include "../c/check.h"
#include "machine.h"

enum { SEGMENT = 0x1000, PIC_COMMAND = 0x20, PIC_MASK = 0x21 };

static x86emu_memio_handler_t memory;
static const char *story;
static int irq_raised, finished;
/* What the user does once the guest has gone to sleep. */
static void (*when_idle)(void);

void machine_irq(unsigned line, int level) {
    CHECK(line == MACHINE_IRQ);
    irq_raised = level;
}

void machine_override_vga(int overridden) {
    puts(overridden ? "vga: off the screen" : "vga: redraw");
}

static int story_is(const char *name) {
    return strcmp(story, name) == 0;
}

static void take_the_screen(int taken) {
    if (story_is("voodoo"))
        puts(taken ? "host: the Voodoo switches on" : "host: the Voodoo switches off");
    else
        puts(taken ? "host: focus lost" : "host: focus gained");
    /* Hosts repeat themselves. */
    for (int repeat = 0; repeat < 2; repeat++) {
        if (story_is("voodoo")) {
            host_passthrough(taken);
            host_focus(repeat);
        } else {
            host_focus(!taken);
        }
    }
}

static void leave(void) {
    take_the_screen(1);
}

static void come_back(void) {
    take_the_screen(0);
}

static void save_and_load(void) {
    unsigned char state[MACHINE_STATE_SIZE];
    uint32_t value;
    const size_t length = host_save(state);
    puts("host: saved, and powered off");
    host_stop();
    CHECK(!host_in(MACHINE_BASE, 1, &value));
    host_start();
    /* Damage to either half is refused, and the VGA keeps the screen. */
    for (size_t at = 20; at < length; at += length - 40) {
        state[at] ^= 1;
        CHECK(!host_load(state, length));
        state[at] ^= 1;
    }
    CHECK(!host_load(state, length - 1) && !host_load(state, 0));
    puts("host: loading");
    CHECK(host_load(state, length));
}

static void hear(const char *line) {
    printf("guest: %s\n", line);
    if (strcmp(line, "full-screen") == 0) {
        when_idle = leave;
    } else if (strcmp(line, "lost") == 0) {
        if (story_is("voodoo"))
            save_and_load();
        when_idle = come_back;
    } else if (strcmp(line, "in mid-command") == 0) {
        save_and_load();
    } else if (strcmp(line, "presenting") == 0 && story_is("reboot")) {
        puts("host: reboot");
        host_reboot();
        finished = 1;
    }
}

/* The two DOS calls that the guest makes. */
static int interrupt(x86emu_t *cpu, u8 number, unsigned type) {
    (void)type;
    if (number == 8 + MACHINE_IRQ)
        return 0;
    CHECK(number == 0x21 && (cpu->x86.R_AH == 9 || cpu->x86.R_AX == 0x4C00));
    if (cpu->x86.R_AH == 9) {
        char line[80];
        for (unsigned i = 0; i < sizeof line; i++)
            line[i] = (char)x86emu_read_byte(cpu, cpu->x86.R_DS_BASE + cpu->x86.R_DX + i);
        *(char *)memchr(line, '\r', sizeof line) = 0;
        hear(line);
    } else {
        finished = 1;
    }
    if (finished)
        x86emu_stop(cpu);
    return 1;
}

static unsigned access_bus(x86emu_t *cpu, u32 address, u32 *value, unsigned type) {
    const unsigned width = 1u << (type & 0xFF), direction = type & ~0xFFu;
    if (direction != X86EMU_MEMIO_I && direction != X86EMU_MEMIO_O)
        return memory(cpu, address, value, type);
    if (address == PIC_COMMAND || address == PIC_MASK)
        *value = 0;
    else if (direction == X86EMU_MEMIO_I)
        CHECK(host_in(address, width, value));
    else
        CHECK(host_out(address, width, *value));
    return 0;
}

int main(int argc, char **argv) {
    CHECK(argc == 3);
    story = argv[2];
    x86emu_t *cpu = x86emu_new(X86EMU_PERM_RWX | X86EMU_PERM_VALID, X86EMU_PERM_RW);
    FILE *program = fopen(argv[1], "rb");
    CHECK(cpu && program);
    for (int byte, offset = 0x100; (byte = fgetc(program)) != EOF; offset++)
        x86emu_write_byte(cpu, SEGMENT * 16 + (unsigned)offset, (unsigned)byte);
    fclose(program);
    x86emu_set_seg_register(cpu, cpu->x86.R_CS_SEL, SEGMENT);
    x86emu_set_seg_register(cpu, cpu->x86.R_DS_SEL, SEGMENT);
    x86emu_set_seg_register(cpu, cpu->x86.R_SS_SEL, SEGMENT);
    cpu->x86.R_IP = 0x100;
    cpu->x86.R_SP = 0xFFFE;
    cpu->max_instr = 100000;
    memory = x86emu_set_memio_handler(cpu, access_bus);
    x86emu_set_intr_handler(cpu, interrupt);

    host_start();
    /* Each run ends at a HLT, from which only the port's interrupt may wake the guest. */
    while (x86emu_run(cpu, X86EMU_RUN_MAX_INSTR), !finished) {
        CHECK(when_idle && !irq_raised);
        void (*action)(void) = when_idle;
        when_idle = NULL;
        action();
        CHECK(irq_raised);
        puts("host: interrupt");
        x86emu_intr_raise(cpu, 8 + MACHINE_IRQ, INTR_TYPE_SOFT, 0);
    }
    puts("host: finished");
    host_stop();
    x86emu_done(cpu);
    return 0;
}
