@ A stand-in for the RP2040's boot ROM, with the routines that rp2040-hal calls in place of the
@ compiler's. With it the emulator runs the very bytes that a user flashes.

    .syntax unified
    .thumb

start:
    .org 0x14
    .hword table - start, 0, lookup - start + 1

@ r0: a table, r1: a tag. Returns the routine with that tag.
lookup:
    ldrh r2, [r0]
    adds r0, #4
    cmp r2, #0
    beq unknown_tag
    cmp r2, r1
    bne lookup
    subs r0, #2
    ldrh r0, [r0]
    bx lr
unknown_tag:
    bkpt

@ r0: where to, r1: a byte, r2: how many.
1:  strb r1, [r0, r2]
memset:
    subs r2, #1
    bcs 1b
    bx lr

@ r0: where to, r1: where from, r2: how many bytes.
1:  ldrb r3, [r1, r2]
    strb r3, [r0, r2]
memcpy:
    subs r2, #1
    bcs 1b
    bx lr

@ r0: a word. Returns how many zeros it has at the end that `shift` drops last.
    .macro count_zeros shift
    movs r1, #32
    .irp bits, 16, 8, 4, 2, 1
    \shift r2, r0, #\bits
    beq 1f
    subs r1, #\bits
    movs r0, r2
1:
    .endr
    cmp r0, #0
    beq 1f
    subs r1, #1
1:  movs r0, r1
    bx lr
    .endm

leading_zeros:
    count_zeros lsrs
trailing_zeros:
    count_zeros lsls

    .macro entry tag, routine
    .ascii "\tag"
    .hword \routine - start + 1
    .endm

table:
    entry L3, leading_zeros
    entry T3, trailing_zeros
    entry MS, memset
    entry S4, memset
    entry MC, memcpy
    entry C4, memcpy
    .hword 0
