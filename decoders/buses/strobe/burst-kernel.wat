;; Clocks in the words of a steady serial bus, and counts each cycle by its shape. burst.ts drives it.
(module
  (import "kernel" "memory" (memory 1))

  ;; The word being clocked in: its latest bits, how many it has, and the index of its first edge or -1.
  ;; They are at addresses 0, 4 and 8, and the number of words put out is at 12.

  ;; Goes on from the rising edge at index $edge, and returns the index of the last that it took.
  ;; Each word is put out as three i32: its bits, and the indexes of its first and last edge.
  (func (export "run")
    (param $edge i32) (param $count i32) (param $ticks i32) (param $levels i32)
    (param $shapes i32) (param $out i32)
    (param $inverted i32) (param $data i32) (param $others i32) (param $strobes i32)
    (param $dataMark i32)  ;; a word ends here only if it has these bits
    (param $placed i32)    ;; so many cycles of each shape are left to the caller
    (result i32)
    (local $bits i32) (local $inWord i32) (local $first i32) (local $words i32) (local $next i32)
    (local $before i32) (local $now i32) (local $changed i32) (local $stray i32) (local $since i32)
    (local $high i32) (local $change i32) (local $at i32) (local $seen i64)
    (local $rise f64) (local $tick f64)
    (local.set $bits (i32.load (i32.const 0)))
    (local.set $inWord (i32.load (i32.const 4)))
    (local.set $first (i32.const -1))
    (local.set $next (local.get $edge))
    (local.set $now (i32.load (i32.add (local.get $levels) (i32.shl (local.get $edge) (i32.const 2)))))
    (local.set $rise (f64.load (i32.add (local.get $ticks) (i32.shl (local.get $edge) (i32.const 3)))))
    (block $done
      (loop $transition
        (br_if $done (i32.ge_u (local.tee $next (i32.add (local.get $next) (i32.const 1))) (local.get $count)))
        (local.set $before (local.get $now))
        (local.set $now (i32.load (i32.add (local.get $levels) (i32.shl (local.get $next) (i32.const 2)))))
        (local.set $changed (i32.xor (local.get $now) (local.get $before)))
        (local.set $stray (i32.or (local.get $stray) (local.get $changed)))
        (local.set $tick (f64.load (i32.add (local.get $ticks) (i32.shl (local.get $next) (i32.const 3)))))
        ;; Adding 2^52 leaves a whole number in the low bits, which is faster than converting it.
        (local.set $since (i32.wrap_i64 (i64.reinterpret_f64
          (f64.add (f64.sub (local.get $tick) (local.get $rise)) (f64.const 0x1p52)))))

        ;; Anything but a rising edge: note when the clock fell, and when and how often the data changed.
        (if (i32.eqz (i32.and (i32.and (local.get $changed) (i32.xor (local.get $now) (local.get $inverted))) (i32.const 2)))
          (then
            (local.set $high (select (local.get $since) (local.get $high) (i32.and (local.get $changed) (i32.const 2))))
            (local.set $change (i32.add (local.get $change)
              (select (i32.add (local.get $since) (i32.const 0x10000)) (i32.const 0) (i32.and (local.get $changed) (local.get $data)))))
            (br $transition)))

        (br_if $done (f64.gt (f64.sub (local.get $tick) (local.get $rise)) (f64.const 63)))
        (br_if $done (i32.or
          (i32.or (i32.and (local.get $stray) (local.get $others)) (i32.and (local.get $changed) (local.get $data)))
          (i32.shr_u (local.get $change) (i32.const 17))))
        (local.set $before (i32.or (i32.shl (local.get $bits) (i32.const 1))
          (i32.ne (i32.and (local.get $before) (local.get $data)) (i32.const 0))))
        (if (i32.eq (i32.add (local.get $inWord) (i32.const 1)) (local.get $strobes))
          (then (br_if $done (i32.ne
            (i32.and (i32.and (local.get $before) (i32.const 0x1ff)) (local.get $dataMark)) (local.get $dataMark)))))

        ;; A shape is six bits each of the period, the high time and the time of the change.
        (local.set $at (i32.add (local.get $shapes) (i32.or
          (i32.or (i32.shl (local.get $since) (i32.const 15)) (i32.shl (local.get $high) (i32.const 9)))
          (i32.shl (i32.and (local.get $change) (i32.const 63)) (i32.const 3)))))
        (i64.store (local.get $at) (i64.add (local.tee $seen (i64.load (local.get $at))) (i64.const 1)))
        (br_if $done (i64.lt_u (local.get $seen) (i64.extend_i32_u (local.get $placed))))

        (local.set $bits (local.get $before))
        (local.set $first (select (local.get $first) (local.get $next) (local.get $inWord)))
        (if (i32.eq (local.tee $inWord (i32.add (local.get $inWord) (i32.const 1))) (local.get $strobes))
          (then
            (i32.store offset=0 (local.get $out) (i32.and (local.get $bits) (i32.const 0xff)))
            (i32.store offset=4 (local.get $out) (local.get $first))
            (i32.store offset=8 (local.get $out) (local.get $next))
            (local.set $out (i32.add (local.get $out) (i32.const 12)))
            (local.set $words (i32.add (local.get $words) (i32.const 1)))
            (local.set $inWord (i32.const 0))))
        (local.set $edge (local.get $next))
        (local.set $rise (local.get $tick))
        (local.set $change (i32.const 0))
        (br $transition)))
    (i32.store (i32.const 0) (local.get $bits))
    (i32.store (i32.const 4) (local.get $inWord))
    (i32.store (i32.const 8) (local.get $first))
    (i32.store (i32.const 12) (local.get $words))
    (local.get $edge)))
