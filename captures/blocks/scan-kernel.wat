;; The inner loops of sample-scanner.ts, which lays out the memory and explains the arguments.
;; After a change, run `npm run build:kernels`.
(module
  (import "kernel" "memory" (memory 1))

  ;; Lists at $found, as 16-bit indexes, the samples that differ from their predecessor under
  ;; $mask, and returns how many. It looks at 16 samples a step, so it may run past $count.
  ;; Address 0 holds, for each byte value, the positions of its set bits as eight 16-bit lanes.
  (func (export "findChanges")
    (param $at i32) (param $count i32) (param $unit i32) (param $mask i32) (param $found i32)
    (result i32)
    (local $previous i32) (local $end i32) (local $out i32) (local $changed i32) (local $byte i32)
    (local $sample i32) (local $wanted v128) (local $index v128) (local $zero v128)
    (local $sixteen v128) (local $eight v128)
    (local.set $end (i32.add (local.get $at) (i32.mul (local.get $count) (local.get $unit))))
    (local.set $out (local.get $found))
    (local.set $wanted (v128.load (local.get $mask)))
    (local.set $eight (i16x8.splat (i32.const 8)))
    (local.set $sixteen (i16x8.splat (i32.const 16)))
    (loop $step
      (local.set $previous (i32.sub (local.get $at) (local.get $unit)))

      ;; One bit for each of the 16 samples. Narrowing saturates, so what is not 0 stays so.
      (local.set $changed (i32.xor (i32.const 0xffff)
        (if (result i32) (i32.eq (local.get $unit) (i32.const 2))
          (then (i8x16.bitmask (i8x16.eq (local.get $zero) (i8x16.narrow_i16x8_s
            (v128.and (local.get $wanted)
              (v128.xor (v128.load (local.get $at)) (v128.load (local.get $previous))))
            (v128.and (local.get $wanted)
              (v128.xor (v128.load offset=16 (local.get $at)) (v128.load offset=16 (local.get $previous))))))))
        (else (if (result i32) (i32.eq (local.get $unit) (i32.const 1))
          (then (i8x16.bitmask (i8x16.eq (local.get $zero)
            (v128.and (local.get $wanted)
              (v128.xor (v128.load (local.get $at)) (v128.load (local.get $previous)))))))
        (else (if (result i32) (i32.eq (local.get $unit) (i32.const 4))
          (then (i8x16.bitmask (i8x16.eq (local.get $zero) (i8x16.narrow_i16x8_s
            (i16x8.narrow_i32x4_s
              (v128.and (local.get $wanted)
                (v128.xor (v128.load (local.get $at)) (v128.load (local.get $previous))))
              (v128.and (local.get $wanted)
                (v128.xor (v128.load offset=16 (local.get $at)) (v128.load offset=16 (local.get $previous)))))
            (i16x8.narrow_i32x4_s
              (v128.and (local.get $wanted)
                (v128.xor (v128.load offset=32 (local.get $at)) (v128.load offset=32 (local.get $previous))))
              (v128.and (local.get $wanted)
                (v128.xor (v128.load offset=48 (local.get $at)) (v128.load offset=48 (local.get $previous)))))))))
        (else
          ;; Any other width goes a sample at a time.
          (local.set $changed (i32.const 0))
          (local.set $sample (i32.const 0))
          (loop $samples
            (local.set $byte (i32.const 0))
            (loop $vectors
              (local.set $changed (i32.or (local.get $changed) (i32.shl
                (v128.any_true (v128.and
                  (v128.load (i32.add (local.get $mask) (local.get $byte)))
                  (v128.xor
                    (v128.load (i32.add (local.get $previous) (local.get $byte)))
                    (v128.load (i32.add (local.get $previous) (i32.add (local.get $unit) (local.get $byte)))))))
                (local.get $sample))))
              (br_if $vectors (i32.lt_u
                (local.tee $byte (i32.add (local.get $byte) (i32.const 16))) (local.get $unit))))
            (local.set $previous (i32.add (local.get $previous) (local.get $unit)))
            (br_if $samples (i32.lt_u
              (local.tee $sample (i32.add (local.get $sample) (i32.const 1))) (i32.const 16))))
          (i32.xor (local.get $changed) (i32.const 0xffff))))))))))

      ;; Each half writes eight indexes, and keeps as many as it has changes.
      (if (local.get $changed) (then
        (local.set $byte (i32.and (local.get $changed) (i32.const 0xff)))
        (v128.store (local.get $out)
          (i16x8.add (local.get $index) (v128.load (i32.shl (local.get $byte) (i32.const 4)))))
        (v128.store (i32.add (local.get $out) (i32.shl (i32.popcnt (local.get $byte)) (i32.const 1)))
          (i16x8.add (i16x8.add (local.get $index) (local.get $eight))
            (v128.load (i32.shl (i32.shr_u (local.get $changed) (i32.const 8)) (i32.const 4)))))
        (local.set $out
          (i32.add (local.get $out) (i32.shl (i32.popcnt (local.get $changed)) (i32.const 1))))))

      (local.set $index (i16x8.add (local.get $index) (local.get $sixteen)))
      (br_if $step (i32.lt_u
        (local.tee $at (i32.add (local.get $at) (i32.shl (local.get $unit) (i32.const 4))))
        (local.get $end))))
    (i32.shr_u (i32.sub (local.get $out) (local.get $found)) (i32.const 1)))

  ;; For each sample listed, looks up the two bytes at $at in $table and adds the bits found there
  ;; to its level. $keep is 0 for the first pair of bytes and all ones after it. Four a step.
  (func (export "addLevels")
    (param $at i32) (param $count i32) (param $unit i32) (param $found i32) (param $table i32)
    (param $keep i32) (param $levels i32)
    (local $end i32) (local $kept v128)
    (local.set $end (i32.add (local.get $found) (i32.shl (local.get $count) (i32.const 1))))
    (local.set $kept (i32x4.splat (local.get $keep)))
    (loop $step
      (v128.store (local.get $levels) (v128.or
        (v128.and (local.get $kept) (v128.load (local.get $levels)))
        (v128.load32_lane 3
          (i32.add (local.get $table) (i32.shl (i32.load16_u (i32.add (local.get $at)
            (i32.mul (local.get $unit) (i32.load16_u offset=6 (local.get $found))))) (i32.const 2)))
        (v128.load32_lane 2
          (i32.add (local.get $table) (i32.shl (i32.load16_u (i32.add (local.get $at)
            (i32.mul (local.get $unit) (i32.load16_u offset=4 (local.get $found))))) (i32.const 2)))
        (v128.load32_lane 1
          (i32.add (local.get $table) (i32.shl (i32.load16_u (i32.add (local.get $at)
            (i32.mul (local.get $unit) (i32.load16_u offset=2 (local.get $found))))) (i32.const 2)))
        (v128.load32_zero
          (i32.add (local.get $table) (i32.shl (i32.load16_u (i32.add (local.get $at)
            (i32.mul (local.get $unit) (i32.load16_u (local.get $found))))) (i32.const 2)))))))))
      (local.set $levels (i32.add (local.get $levels) (i32.const 16)))
      (br_if $step (i32.lt_u
        (local.tee $found (i32.add (local.get $found) (i32.const 8))) (local.get $end)))))

  ;; For each sample listed, writes $first plus its index. Four a step.
  (func (export "writeTicks")
    (param $found i32) (param $count i32) (param $first f64) (param $ticks i32)
    (local $end i32) (local $base v128)
    (local.set $end (i32.add (local.get $found) (i32.shl (local.get $count) (i32.const 1))))
    (local.set $base (f64x2.splat (local.get $first)))
    (loop $step
      (v128.store (local.get $ticks) (f64x2.add (local.get $base)
        (f64x2.convert_low_i32x4_s (v128.load16x4_u (local.get $found)))))
      (v128.store offset=16 (local.get $ticks) (f64x2.add (local.get $base)
        (f64x2.convert_low_i32x4_s (v128.load16x4_u offset=4 (local.get $found)))))
      (local.set $ticks (i32.add (local.get $ticks) (i32.const 32)))
      (br_if $step (i32.lt_u
        (local.tee $found (i32.add (local.get $found) (i32.const 8))) (local.get $end))))))
