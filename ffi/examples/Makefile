# The top of the kit. A library with other capacities or options needs its -D flags in CPPFLAGS.
VIDARB ?= ../../..

story: two_monitors.c
	$(CC) $(CPPFLAGS) $(CFLAGS) -I"$(VIDARB)/include" two_monitors.c "$(VIDARB)/lib/libvidarb.a" -o $@
