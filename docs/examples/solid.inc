; Macros for wire-frame solids. They use r8 to r14.

; Turns the point (a, b) by `angle` degrees.
.macro turn a, b, angle
        cos r11, angle, a
        sin r12, angle, b
        sin r13, angle, a
        cos b, angle, b
        sub a, r11, r12
        add b, r13
.end

; Turns `count` points (x, y, z, each within 1000) about two axes, and stores their places on the
; screen as (x, y). A coordinate of 1000 is `size` pixels from the centre.
.macro project points, count, screen, angle, centre_x, centre_y, size
        mov r14, count
next:   mul r11, r14, 3
        load r8, points - 3, r11
        load r9, points - 2, r11
        load r10, points - 1, r11
        turn r8, r10, angle
        turn r9, r10, angle
        add r10, 6000                   ; the distance from the eye
        mul r8, 6 * size
        div r8, r10
        add r8, centre_x
        mul r9, 6 * size
        div r9, r10
        add r9, centre_y
        shl r11, r14, 1
        store r8, screen - 2, r11
        store r9, screen - 1, r11
        loop r14, next
.end

; Draws `count` edges, each a pair of point numbers.
.macro draw_edges edges, count, screen
        mov r14, count
next:   shl r13, r14, 1
        load r12, edges - 2, r13
        load r13, edges - 1, r13
        shl r12, 1
        shl r13, 1
        load r8, screen, r12
        load r9, screen + 1, r12
        load r10, screen, r13
        load r11, screen + 1, r13
        line r8, r9, r10, r11
        loop r14, next
.end
