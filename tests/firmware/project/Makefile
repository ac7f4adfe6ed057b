# The same for make, with the habits of the Makefiles that vendors' tools write.
CC = arm-none-eabi-gcc
MCU = -mcpu=cortex-m0 -mthumb -specs=board.specs
CFLAGS = $(MCU) -Ivendor -include part.h -Os -flto -ffreestanding -Wall -Werror -MMD -MP -MF"$(@:%.o=%.d)"
LDFLAGS = $(MCU) $(LINK_OPTIONS) $(LIBS) -lgcc
LIBS = -Lbuild -lhooks
OBJECTS = build/switch.o build/runtime.o build/cortex-m.o
VPATH = vidarb/tests/firmware vidarb/tests/firmware/board

VIDARB_MAX_ADAPTERS = 4
VIDARB_MAX_OBJECTS = 4
VIDARB_MAX_DEVICES = 8
include vidarb/vidarb.mk
CFLAGS += $(VIDARB_CFLAGS)
LIBS += $(VIDARB_LIB)
build/firmware.elf: $(VIDARB_LIB)

build/firmware.elf: $(OBJECTS) build/libhooks.a
	$(CC) $(OBJECTS) $(LDFLAGS) -o $@
build/%.o: %.c | build
	$(CC) -c $(CFLAGS) $< -o $@
build/libhooks.a: vidarb/tests/firmware/hooks/cortex-m.c | build
	$(CC) -c $(CFLAGS) -fno-lto -MF build/hooks.d $< -o build/hooks.o
	$(AR) rcs $@ build/hooks.o
build:
	mkdir $@

-include $(wildcard build/*.d)
