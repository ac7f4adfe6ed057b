/* The proxies' method tables. Each method swaps `this` for the real object and jumps on, so it
 * needs no signature. A table is writable, as a device's is on Windows, where overlays rely on it. */
#ifdef _WIN64
#define SYMBOL(name) name
#define POINTER .quad
.macro forward slot
        mov 8(%rcx), %rcx
        mov (%rcx), %rax
        jmp *8 * \slot(%rax)
.endm
#else
#define SYMBOL(name) _##name
#define POINTER .long
.macro forward slot
        mov 4(%esp), %eax
        mov 4(%eax), %eax
        mov %eax, 4(%esp)
        mov (%eax), %eax
        jmp *4 * \slot(%eax)
.endm
#endif

.macro method_table name, count
        .data
        .balign 8
        .globl \name
\name:
        .set slot, 0
        .rept \count
        .text
        .balign 16
1:      forward slot
        .data
        POINTER 1b
        .set slot, slot + 1
        .endr
.endm

/* proxies.c checks the counts. */
method_table SYMBOL(object_methods), 22
method_table SYMBOL(device_methods), 134
