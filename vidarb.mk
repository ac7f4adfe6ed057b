# vidarb for GNU make. Include this, compile with $(VIDARB_CFLAGS), and link $(VIDARB_LIB).
# docs/firmware.md shows how, and docs/building.md has the options.

vidarb_source := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
vidarb_goal := $(.DEFAULT_GOAL)
VIDARB_BUILD ?= vidarb-build
VIDARB_LIB := $(VIDARB_BUILD)/libvidarb.a

# Usage: $(call vidarb_given,NAME...) and $(call vidarb_on,NAME...). They pick among the options.
vidarb_given = $(foreach name,$1,$(if $($(name)),$(name)))
vidarb_on = $(foreach name,$1,$(if $(filter ON on YES yes y 1,$($(name))),$(name), \
    $(if $(filter-out OFF off NO no n 0,$($(name))),$(error $(name) must be ON or OFF))))
vidarb_capacities = $(call vidarb_given,VIDARB_MAX_ADAPTERS VIDARB_MAX_OBJECTS VIDARB_MAX_DEVICES)
vidarb_switches = $(call vidarb_on,VIDARB_TRACE VIDARB_LOCK VIDARB_DEFMT)
vidarb_others = $(call vidarb_given,VIDARB_SEAL VIDARB_RUST_TARGET VIDARB_CARGO RUSTC)

VIDARB_CFLAGS = -I$(vidarb_source)/include \
    $(foreach name,$(vidarb_capacities),-D$(name)=$(strip $($(name)))) \
    $(addprefix -D,$(sort $(vidarb_switches) $(if $(filter VIDARB_DEFMT,$(vidarb_switches)),VIDARB_LOCK)))

# The flags may have changed, so this is always compiled, unless the compiler is out of reach, as it can
# be under sudo. The last options override any of the user's for link-time optimisation and dependencies.
$(VIDARB_BUILD)/probe.o: $(vidarb_source)/ffi/build/probe.c vidarb-always
	@mkdir -p $(@D)
	@if $(CC) --version >/dev/null 2>&1 || [ ! -e $@ ]; then \
	    $(CC) $(CPPFLAGS) $(CFLAGS) $(TARGET_ARCH) -w -fno-lto -MD -MF $(@D)/probe.deps -c $< -o $@; fi

# The archive keeps its time unless it changes.
$(VIDARB_LIB): $(VIDARB_BUILD)/probe.o vidarb-always
	@cmake -DPROBE=$< -DOUTPUT=$@ -DWORK=$(@D) -DCROSS=ON "-DCC=$$(printf '%s|' $(CC))" \
	    $(foreach name,$(vidarb_capacities) $(vidarb_others),"-D$(name)=$(strip $($(name)))") \
	    $(patsubst %,-D%=ON,$(vidarb_switches)) -P $(vidarb_source)/ffi/build/make.cmake

.PHONY: vidarb-always
.DEFAULT_GOAL := $(vidarb_goal)
