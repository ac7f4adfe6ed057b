/* Runs guest.asm on libx86emu in the machine, acts on what it says, and prints a transcript.
 * Usage: run_guest GUEST.COM voodoo|paused|robbed */
#include <string.h>

#include <x86emu.h>

#include "../c/check.h"
#include "machine.h"

enum { SEGMENT = 0x1000, PIC_COMMAND = 0x20, PIC_MASK = 0x21, VECTOR = 4 * (8 + MACHINE_IRQ) };
enum { FIRST_MASK = 0xF8, FIRST_HANDLER = 0x0070BEEF };

static x86emu_memio_handler_t memory;
static const char *story;
static int finished;
static unsigned pic_mask = FIRST_MASK;
/* What the user does once the guest has gone to sleep. */
static void (*when_idle)(void);

static void print_what_was_told(void) {
    if (machine.told[0])
        printf("shown: %.*s\n", (int)strlen(machine.told) - 1, machine.told);
    machine.told[0] = 0;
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
            CHECK(host_claim(0, "voodoo", taken));
            host_focus(repeat);
        } else {
            host_focus(!taken);
        }
    }
}

static void leave(void) {
    take_the_screen(1);
    /* A host that pauses while unfocused has the focus back before the guest next runs. */
    if (story_is("paused"))
        take_the_screen(0);
}

static void come_back(void) {
    take_the_screen(0);
}

static void save_and_load(void) {
    save_state state;
    machine_save(&state);
    puts("host: saved, and powered off");
    machine_power_off();
    machine_power_on(SAVING_CLAIMANTS, 1);
    /* Damage to any part is refused, and the host is told nothing. */
    for (size_t at = 0; at < state.length; at++) {
        state.bytes[at] ^= 1;
        CHECK(!host_load(state.bytes, state.length) && !host_load(state.bytes, at));
        state.bytes[at] ^= 1;
    }
    CHECK(!machine.told[0]);
    puts("host: loading");
    CHECK(machine_load(&state));
}

static void hear(const char *line) {
    print_what_was_told();
    printf("guest: %s\n", line);
    if (strcmp(line, "full-screen") == 0) {
        when_idle = leave;
    } else if (strcmp(line, "lost") == 0) {
        if (story_is("voodoo"))
            save_and_load();
        when_idle = come_back;
    } else if (strcmp(line, "reset") == 0 && story_is("robbed")) {
        puts("host: the guest's device is destroyed under it");
        host_reboot();
    } else if (strcmp(line, "in mid-command") == 0) {
        save_and_load();
    }
}

/* The two DOS calls that the guest makes. */
static int interrupt(x86emu_t *cpu, u8 number, unsigned type) {
    (void)type;
    if (number == 8 + MACHINE_IRQ)
        return 0;
    CHECK(number == 0x21 && (cpu->x86.R_AH == 9 || cpu->x86.R_AH == 0x4C));
    if (cpu->x86.R_AH == 9) {
        char line[80];
        for (unsigned i = 0; i < sizeof line; i++)
            line[i] = (char)x86emu_read_byte(cpu, cpu->x86.R_DS_BASE + cpu->x86.R_DX + i);
        *(char *)memchr(line, '\r', sizeof line) = 0;
        hear(line);
    } else {
        printf("dos: exit code %d\n", cpu->x86.R_AL);
        CHECK(x86emu_read_dword(cpu, VECTOR) == FIRST_HANDLER && pic_mask == FIRST_MASK);
        finished = 1;
        x86emu_stop(cpu);
    }
    return 1;
}

static unsigned access_bus(x86emu_t *cpu, u32 address, u32 *value, unsigned type) {
    const unsigned width = 1u << (type & 0xFF), direction = type & ~0xFFu;
    if (direction != X86EMU_MEMIO_I && direction != X86EMU_MEMIO_O)
        return memory(cpu, address, value, type);
    if (address == PIC_COMMAND)
        CHECK(direction == X86EMU_MEMIO_O);
    else if (address == PIC_MASK && direction == X86EMU_MEMIO_I)
        *value = pic_mask;
    else if (address == PIC_MASK)
        pic_mask = *value;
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

    x86emu_write_dword(cpu, VECTOR, FIRST_HANDLER);
    machine_power_on(SAVING_CLAIMANTS, 1);
    /* Each run ends at a HLT, from which only the port's interrupt may wake the guest. */
    while (x86emu_run(cpu, X86EMU_RUN_MAX_INSTR), !finished) {
        CHECK(when_idle && !machine.hardware.irq_raised);
        void (*action)(void) = when_idle;
        when_idle = NULL;
        action();
        print_what_was_told();
        CHECK(machine.hardware.irq_raised && !(pic_mask & 1 << MACHINE_IRQ));
        puts("host: interrupt");
        x86emu_intr_raise(cpu, 8 + MACHINE_IRQ, INTR_TYPE_SOFT, 0);
    }
    puts("host: finished");
    machine_power_off();
    x86emu_done(cpu);
    return 0;
}
