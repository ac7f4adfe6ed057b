; A DOS program that drives the guest port as a display driver would, and says what happens.
; It mixes 8, 16 and 32-bit accesses on purpose. registers.inc is vidarb_registers.h for NASM.
%include "registers.inc"
        cpu 386
        org 0x100

BASE            equ 0x2A0
IRQ             equ 5
DEVICELOST      equ 0x88760868
DEVICENOTRESET  equ 0x88760869
INVALIDCALL     equ 0x8876086C

%macro say 1
        jmp %%print
%%text: db %1, 13, 10, '$'
%%print:
        mov dx, %%text
        mov ah, 9
        int 0x21
%endmacro

; Writes the byte %2 to the register %1.
%macro put 2
        mov dx, BASE + %1
        mov al, %2
        out dx, al
%endmacro

; Runs the command %1, which must give the HRESULT %2. DEVICELOST goes to %3, if that is given.
%macro run 2-3 failed
        mov al, %1
        call command
        cmp eax, DEVICELOST
        je %3
        cmp eax, %2
        jne failed
%endmacro

        mov dx, BASE + VIDARB_REG_ID
        in eax, dx
        cmp eax, VIDARB_PORT_ID
        jne absent
        say "found the port"

        xor ax, ax
        mov es, ax
        cli
        mov eax, [es:4 * (8 + IRQ)]
        mov [old_vector], eax
        mov word [es:4 * (8 + IRQ)], interrupt
        mov [es:4 * (8 + IRQ) + 2], cs
        in al, 0x21
        mov [old_mask], al
        and al, ~(1 << IRQ)
        out 0x21, al
        sti
        put VIDARB_REG_IRQ_ENABLE, 1

        run VIDARB_CMD_CREATE_OBJECT, 0
        call take_handle
        put VIDARB_REG_WINDOW, 1
        put VIDARB_REG_OPTION, VIDARB_OPTION_FULLSCREEN
        run VIDARB_CMD_CREATE_DEVICE, 0
        call take_handle
        mov [device], eax
        put VIDARB_REG_OPTION, VIDARB_OPTION_DEFAULT_POOL
        run VIDARB_CMD_HOLD, 0
        say "full-screen"

        ; The focus may be back before this runs, or go again at any moment.
recover:
        call await_change
        run VIDARB_CMD_TEST, DEVICENOTRESET, lost
        put VIDARB_REG_OPTION, VIDARB_OPTION_FULLSCREEN
        run VIDARB_CMD_RESET, INVALIDCALL, lost
        put VIDARB_REG_OPTION, VIDARB_OPTION_DEFAULT_POOL
        run VIDARB_CMD_DROP, 0
        put VIDARB_REG_OPTION, VIDARB_OPTION_FULLSCREEN
        run VIDARB_CMD_RESET, 0, lost_again
        say "reset"

        ; A host that has save states takes one here, with one byte of the handle written.
        mov dx, BASE + VIDARB_REG_HANDLE
        movzx eax, byte [device]
        out dx, eax
        say "in mid-command"
        put VIDARB_REG_HANDLE + 1, [device + 1]
        run VIDARB_CMD_PRESENT, 0, lost_again
        say "presenting"

        call clean_up
        say "done"
        mov ax, 0x4C00
        int 0x21

lost_again:
        put VIDARB_REG_OPTION, VIDARB_OPTION_DEFAULT_POOL
        run VIDARB_CMD_HOLD, 0
lost:   say "lost"
        jmp recover

failed: call clean_up
absent: say "FAILED"
        mov ax, 0x4C01
        int 0x21

; Gives back all that it has, and leaves the interrupt as it was found.
clean_up:
        put VIDARB_REG_COMMAND, VIDARB_CMD_RELEASE_ALL
        cli
        mov al, [old_mask]
        out 0x21, al
        mov eax, [old_vector]
        mov [es:4 * (8 + IRQ)], eax
        sti
        ret

; Runs the command in AL, and returns its HRESULT in EAX, read in two halves.
command:
        mov dx, BASE + VIDARB_REG_COMMAND
        out dx, al
        mov dx, BASE + VIDARB_REG_RESULT + 2
        in ax, dx
        shl eax, 16
        mov dx, BASE + VIDARB_REG_RESULT
        in ax, dx
        ret

; Copies VALUE to HANDLE, in two halves, and returns it in EAX.
take_handle:
        mov dx, BASE + VIDARB_REG_VALUE
        in eax, dx
        mov dx, BASE + VIDARB_REG_HANDLE
        out dx, ax
        ror eax, 16
        add dx, 2
        out dx, ax
        ror eax, 16
        ret

; Sleeps until the port has a change to give, and takes them all, which lowers the line.
await_change:
        cli
        mov dx, BASE + VIDARB_REG_IRQ_PENDING
        in al, dx
        test al, 1
        jnz .poll
        sti                     ; No interrupt can come between this and the next instruction.
        hlt
        jmp await_change
.poll:  sti
        put VIDARB_REG_COMMAND, VIDARB_CMD_POLL
        mov dx, BASE + VIDARB_REG_VALUE
        in eax, dx
        test eax, eax
        jnz .poll
        ret

; It only ends the HLT. It touches no register of the port, so it cannot spoil a half-written command.
interrupt:
        push ax
        mov al, 0x20
        out 0x20, al
        pop ax
        iret

old_mask:   db 0
device:     dd 0
old_vector: dd 0
