/* The link gives `flash` and `ram`. The sizes are the micro:bit's, the smallest of the boards. */
MEMORY {
    FLASH (rx) : ORIGIN = flash, LENGTH = 256K
    RAM (rw) : ORIGIN = ram, LENGTH = 16K
}
ENTRY(board_start)
SECTIONS {
    .text : { KEEP(*(.start)) *(.text .text.* .rodata .rodata.* .srodata .srodata.*) . = ALIGN(8); } > FLASH
    .data : { data_start = .; *(.data .data.* .sdata .sdata.*) . = ALIGN(8); data_end = .; } > RAM AT > FLASH
    .bss : { *(.bss .bss.* .sbss .sbss.*) . = ALIGN(8); bss_end = .; } > RAM
    /DISCARD/ : { *(.ARM.exidx*) *(.ARM.extab*) *(.eh_frame) }
}
data_image = LOADADDR(.data);
stack_top = ORIGIN(RAM) + LENGTH(RAM);
