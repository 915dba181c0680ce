;; The loop that sees every transition: it latches a word at each clock edge, and counts each cycle
;; and each change in the cells that edge-timing.ts describes. latch.ts does all that is rare.
;; It knows no bus: the masks of the clock, the data and all timed pins are arguments.
;; After a change, run `npm run build:kernels`.
(module
  (import "kernel" "memory" (memory 1))

  ;; 0x000000  the open cycle: the ticks of its start, its other edge and its end
  ;; 0x000018  its number of changes, the words latched, and how often its rarest cell was seen
  ;; 0x000028  how few ticks from an edge are near it; 0x000030 the pins that changed, and did so near one
  ;; 0x000800  its changes' ticks;  0x001000 their pins;  0x001400 the levels after them
  ;; 0x004000  the cycle cells;     0x100000 the change cells
  ;; 0x010000  input ticks;         0x030000 input levels
  ;; 0x040000  output ticks;        0x060000 output words

  ;; Runs from transition $i up to $count, and returns where it stopped. It stops early when the
  ;; cycle's changes fill their room, and at the edge that ends a cycle which is longer than $longest,
  ;; holds a change of a timed pin that is not data,
  ;; or has a cell that was seen fewer than $enough times.
  (func (export "run")
    (param $i i32) (param $count i32) (param $previous i32) (param $latchLevel i32)
    (param $enough i32) (param $longest f64) (param $doubt f64)
    (param $clock i32) (param $data i32) (param $timed i32)
    (result i32)
    (local $tick f64) (local $start f64) (local $release f64) (local $changeTick f64)
    (local $level i32) (local $changed i32) (local $waiting i32) (local $out i32) (local $k i32)
    (local $word i32) (local $row i32) (local $cell i32) (local $at i32) (local $pins i32)
    (local $seen i32) (local $least i32) (local $anyPins i32)
    (local $near f64) (local $changedPins i32) (local $nearPins i32)
    (local.set $start (f64.load (i32.const 0x00)))
    (local.set $release (f64.load (i32.const 0x08)))
    (local.set $waiting (i32.load (i32.const 0x18)))
    (local.set $out (i32.load (i32.const 0x1c)))
    (local.set $near (f64.load (i32.const 0x28)))
    (local.set $changedPins (i32.load (i32.const 0x30)))
    (local.set $nearPins (i32.load (i32.const 0x34)))

    (block $stop (loop $transitions
      (br_if $stop (i32.ge_u (local.get $i) (local.get $count)))
      (local.set $level (i32.load offset=0x30000 (i32.shl (local.get $i) (i32.const 2))))
      (local.set $tick (f64.load offset=0x10000 (i32.shl (local.get $i) (i32.const 3))))
      (local.set $changed (i32.xor (local.get $level) (local.get $previous)))

      (if (i32.and (local.get $changed) (local.get $clock)) (then
        (if (i32.ne (i32.and (local.get $level) (local.get $clock)) (local.get $latchLevel))
          (then (local.set $release (local.get $tick)))
          (else
            (local.set $word (i32.and (local.get $previous) (local.get $data)))
            (local.set $anyPins (i32.const 0))

            ;; Count the cycle. One that is too long for the cells has a $least of -1.
            (local.set $least (i32.const -1))
            (if (f64.le (f64.sub (local.get $tick) (local.get $start)) (local.get $longest)) (then
              (local.set $row
                (i32.shl (i32.trunc_sat_f64_s (f64.sub (local.get $tick) (local.get $start))) (i32.const 6)))
              (local.set $at (i32.shl
                (i32.or (local.get $row) (i32.trunc_sat_f64_s (f64.sub (local.get $release) (local.get $start))))
                (i32.const 2)))
              (local.set $least (i32.load offset=0x4000 (local.get $at)))
              (i32.store offset=0x4000 (local.get $at) (i32.add (local.get $least) (i32.const 1)))))

            (local.set $k (i32.const 0))
            (if (local.get $waiting) (then (loop $each
              (local.set $pins (i32.load offset=0x1000 (i32.shl (local.get $k) (i32.const 2))))
              (local.set $changeTick (f64.load offset=0x800 (i32.shl (local.get $k) (i32.const 3))))
              (local.set $anyPins (i32.or (local.get $anyPins) (local.get $pins)))
              (local.set $nearPins (i32.or (local.get $nearPins) (select (local.get $pins) (i32.const 0) (i32.or
                (f64.lt (f64.sub (local.get $changeTick) (local.get $start)) (local.get $near))
                (f64.lt (f64.sub (local.get $tick) (local.get $changeTick)) (local.get $near))))))

              ;; MAYBE_EARLIER and MAYBE_LATER, for data that changed too near an edge.
              (if (i32.and (local.get $pins) (local.get $data)) (then
                (local.set $word (i32.or (local.get $word) (i32.or
                  (i32.shl (f64.le (f64.sub (local.get $changeTick) (local.get $start)) (local.get $doubt)) (i32.const 29))
                  (i32.shl (f64.le (f64.sub (local.get $tick) (local.get $changeTick)) (local.get $doubt)) (i32.const 30)))))))

              ;; Count the change, once for each byte of its pins.
              (if (i32.ge_s (local.get $least) (i32.const 0)) (then
                (local.set $cell (i32.shl
                  (i32.or (local.get $row) (i32.trunc_sat_f64_s (f64.sub (local.get $changeTick) (local.get $start))))
                  (i32.const 10)))
                (loop $bytes
                  (local.set $at
                    (i32.shl (i32.or (local.get $cell) (i32.and (local.get $pins) (i32.const 0xff))) (i32.const 2)))
                  (local.set $seen (i32.load offset=0x100000 (local.get $at)))
                  (i32.store offset=0x100000 (local.get $at) (i32.add (local.get $seen) (i32.const 1)))
                  (local.set $least
                    (select (local.get $seen) (local.get $least) (i32.lt_s (local.get $seen) (local.get $least))))
                  (local.set $cell (i32.add (local.get $cell) (i32.const 256)))
                  (br_if $bytes (local.tee $pins (i32.shr_u (local.get $pins) (i32.const 8)))))))
              (br_if $each
                (i32.lt_u (local.tee $k (i32.add (local.get $k) (i32.const 1))) (local.get $waiting))))))

            (local.set $changedPins (i32.or (local.get $changedPins) (local.get $anyPins)))
            (i32.store offset=0x60000 (i32.shl (local.get $out) (i32.const 2)) (local.get $word))
            (f64.store offset=0x40000 (i32.shl (local.get $out) (i32.const 3)) (local.get $tick))
            (local.set $out (i32.add (local.get $out) (i32.const 1)))
            (if (i32.or (i32.lt_s (local.get $least) (local.get $enough))
                        (i32.and (local.get $anyPins) (i32.xor (local.get $timed) (local.get $data)))) (then
              (f64.store (i32.const 0x10) (local.get $tick))
              (i32.store (i32.const 0x20) (local.get $least))
              (br $stop)))
            (local.set $start (local.get $tick))
            (local.set $waiting (i32.const 0))))))

      ;; A change of a timed pin waits for the end of its cycle.
      (if (local.tee $pins (i32.and (local.get $changed) (local.get $timed))) (then
        (f64.store offset=0x800 (i32.shl (local.get $waiting) (i32.const 3)) (local.get $tick))
        (i32.store offset=0x1000 (i32.shl (local.get $waiting) (i32.const 2)) (local.get $pins))
        (i32.store offset=0x1400 (i32.shl (local.get $waiting) (i32.const 2)) (local.get $level))
        (br_if $stop
          (i32.eq (local.tee $waiting (i32.add (local.get $waiting) (i32.const 1))) (i32.const 256)))))

      (local.set $previous (local.get $level))
      (local.set $i (i32.add (local.get $i) (i32.const 1)))
      (br $transitions)))

    (f64.store (i32.const 0x00) (local.get $start))
    (f64.store (i32.const 0x08) (local.get $release))
    (i32.store (i32.const 0x18) (local.get $waiting))
    (i32.store (i32.const 0x1c) (local.get $out))
    (i32.store (i32.const 0x30) (local.get $changedPins))
    (i32.store (i32.const 0x34) (local.get $nearPins))
    (local.get $i)))
