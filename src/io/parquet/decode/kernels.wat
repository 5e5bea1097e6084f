;; The loops that turn a page's packed codes into values. `codes.ts` lays out the memory, and has the same loops in
;; JavaScript. Each works on a few numbers at a time, and may touch 64 bytes past the end of what it is given.
(module
  (import "host" "memory" (memory 1))

  ;; Reads Parquet's mix of repeated runs and packed bits, of 1 to 32 each, into words from $out up to $end.
  ;; Gives 0 if the input ends first.
  (func (export "readRuns") (param $in i32) (param $inEnd i32) (param $width i32) (param $out i32) (param $end i32)
    (result i32)
    (local $header i32) (local $shift i32) (local $count i64) (local $stop i32) (local $bit i32) (local $mask i32)
    (local $wide i64) (local $bits i64) (local $same v128)
    (local.set $wide (i64.extend_i32_u (local.get $width)))
    (local.set $mask (i32.shr_u (i32.const -1) (i32.sub (i32.const 32) (local.get $width))))
    (block $short
      (loop $run
        (if (i32.ge_u (local.get $out) (local.get $end)) (then (return (i32.const 1))))
        (local.set $header (i32.const 0))
        (local.set $shift (i32.const 0))
        (loop $varint
          (br_if $short (i32.ge_u (local.get $in) (local.get $inEnd)))
          (local.set $header
            (i32.or (local.get $header) (i32.shl (i32.and (i32.load8_u (local.get $in)) (i32.const 127)) (local.get $shift))))
          (local.set $shift (i32.add (local.get $shift) (i32.const 7)))
          (local.set $in (i32.add (local.get $in) (i32.const 1)))
          (br_if $varint (i32.ge_u (i32.load8_u (i32.sub (local.get $in) (i32.const 1))) (i32.const 128))))

        ;; The bytes of output that the run stands for: four for each number, and packed numbers come in eights.
        (local.set $count
          (i64.shl
            (i64.extend_i32_u (i32.shr_u (local.get $header) (i32.const 1)))
            (select (i64.const 5) (i64.const 2) (i32.and (local.get $header) (i32.const 1)))))
        (local.set $stop
          (select
            (i32.add (local.get $out) (i32.wrap_i64 (local.get $count)))
            (local.get $end)
            (i64.lt_u (local.get $count) (i64.extend_i32_u (i32.sub (local.get $end) (local.get $out))))))

        (if (i32.eqz (i32.and (local.get $header) (i32.const 1)))
          (then
            (local.set $bit (i32.and (i32.add (local.get $width) (i32.const 7)) (i32.const -8)))
            (local.set $same
              (i32x4.splat
                (i32.and (i32.load (local.get $in)) (i32.shr_u (i32.const -1) (i32.sub (i32.const 32) (local.get $bit))))))
            (local.set $in (i32.add (local.get $in) (i32.shr_u (local.get $bit) (i32.const 3))))
            (br_if $short (i32.gt_u (local.get $in) (local.get $inEnd)))
            (loop $fill
              (v128.store (local.get $out) (local.get $same))
              (br_if $fill (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 16))) (local.get $stop))))
            (local.set $out (local.get $stop))
            (br $run)))

        (local.set $shift
          (i32.mul (i32.shr_u (i32.sub (local.get $stop) (local.get $out)) (i32.const 2)) (local.get $width)))
        (br_if $short (i32.gt_u (local.get $shift) (i32.shl (i32.sub (local.get $inEnd) (local.get $in)) (i32.const 3))))
        (local.set $bit (i32.const 0))
        (if (i32.le_u (local.get $width) (i32.const 14))
          (then
            (loop $four
              (local.set $bits
                (i64.shr_u
                  (i64.load (i32.add (local.get $in) (i32.shr_u (local.get $bit) (i32.const 3))))
                  (i64.extend_i32_u (i32.and (local.get $bit) (i32.const 7)))))
              (i32.store (local.get $out) (i32.and (i32.wrap_i64 (local.get $bits)) (local.get $mask)))
              (i32.store offset=4 (local.get $out)
                (i32.and (i32.wrap_i64 (local.tee $bits (i64.shr_u (local.get $bits) (local.get $wide)))) (local.get $mask)))
              (i32.store offset=8 (local.get $out)
                (i32.and (i32.wrap_i64 (local.tee $bits (i64.shr_u (local.get $bits) (local.get $wide)))) (local.get $mask)))
              (i32.store offset=12 (local.get $out)
                (i32.and (i32.wrap_i64 (i64.shr_u (local.get $bits) (local.get $wide))) (local.get $mask)))
              (local.set $bit (i32.add (local.get $bit) (i32.shl (local.get $width) (i32.const 2))))
              (br_if $four (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 16))) (local.get $stop)))))
          (else
            (loop $one
              (i32.store (local.get $out)
                (i32.and
                  (i32.wrap_i64
                    (i64.shr_u
                      (i64.load (i32.add (local.get $in) (i32.shr_u (local.get $bit) (i32.const 3))))
                      (i64.extend_i32_u (i32.and (local.get $bit) (i32.const 7)))))
                  (local.get $mask)))
              (local.set $bit (i32.add (local.get $bit) (local.get $width)))
              (br_if $one (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 4))) (local.get $stop))))))
        (local.set $in (i32.add (local.get $in) (i32.shr_u (local.get $shift) (i32.const 3))))
        (local.set $out (local.get $stop))
        (br $run)))
    (i32.const 0))

  ;; Sets a byte at $nulls for each level below $highest, and gives their number.
  (func (export "markNulls") (param $at i32) (param $end i32) (param $highest i32) (param $nulls i32) (result i32)
    (local $full v128) (local $flags v128) (local $count i32)
    (local.set $full (i32x4.splat (local.get $highest)))
    (v128.store (local.get $end) (local.get $full))
    (v128.store offset=16 (local.get $end) (local.get $full))
    (v128.store offset=32 (local.get $end) (local.get $full))
    (v128.store offset=48 (local.get $end) (local.get $full))
    (loop $next
      (local.set $flags
        (i8x16.narrow_i16x8_s
          (i16x8.narrow_i32x4_s
            (i32x4.lt_u (v128.load (local.get $at)) (local.get $full))
            (i32x4.lt_u (v128.load offset=16 (local.get $at)) (local.get $full)))
          (i16x8.narrow_i32x4_s
            (i32x4.lt_u (v128.load offset=32 (local.get $at)) (local.get $full))
            (i32x4.lt_u (v128.load offset=48 (local.get $at)) (local.get $full)))))
      (v128.store (local.get $nulls) (i8x16.neg (local.get $flags)))
      (local.set $count (i32.add (local.get $count) (i32.popcnt (i8x16.bitmask (local.get $flags)))))
      (local.set $nulls (i32.add (local.get $nulls) (i32.const 16)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 64))) (local.get $end))))
    (local.get $count))

  ;; Copies the codes from $in on to the rows that are not null, from $out up to $end. A null row gets 0.
  (func (export "spread") (param $in i32) (param $nulls i32) (param $out i32) (param $end i32)
    (local $flags i32) (local $skips v128)
    (loop $next
      ;; Four rows at a time. Multiplying adds up the flags before each, which says how far back its code lies.
      (local.set $flags (i32.load (local.get $nulls)))
      (local.set $skips
        (i32x4.splat
          (i32.or
            (i32.sub (i32.const 0x0c080400) (i32.mul (local.get $flags) (i32.const 0x04040400)))
            (i32.shl (local.get $flags) (i32.const 7)))))
      (v128.store (local.get $out)
        (i8x16.swizzle
          (v128.load (local.get $in))
          (i8x16.add
            (i8x16.shuffle 0 0 0 0 1 1 1 1 2 2 2 2 3 3 3 3 (local.get $skips) (local.get $skips))
            (v128.const i8x16 0 1 2 3 0 1 2 3 0 1 2 3 0 1 2 3))))
      (local.set $in
        (i32.add (local.get $in) (i32.sub (i32.const 16) (i32.shl (i32.popcnt (local.get $flags)) (i32.const 2)))))
      (local.set $nulls (i32.add (local.get $nulls) (i32.const 4)))
      (br_if $next (i32.lt_u (local.tee $out (i32.add (local.get $out) (i32.const 16))) (local.get $end)))))

  ;; Whether all the codes are below $size. It clears what follows them, so that the look-ups may run past their end.
  (func (export "areBelow") (param $at i32) (param $end i32) (param $size i32) (result i32)
    (local $most v128)
    (v128.store (local.get $end) (v128.const i32x4 0 0 0 0))
    (loop $next
      (local.set $most (i32x4.max_u (local.get $most) (v128.load (local.get $at))))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end))))
    (i32x4.all_true (i32x4.lt_u (local.get $most) (i32x4.splat (local.get $size)))))

  ;; Writes the 32-bit entry that each code names.
  (func (export "lookUp32") (param $at i32) (param $end i32) (param $entries i32) (param $out i32)
    (loop $next
      (i32.store (local.get $out)
        (i32.load (i32.add (local.get $entries) (i32.shl (i32.load (local.get $at)) (i32.const 2)))))
      (i32.store offset=4 (local.get $out)
        (i32.load (i32.add (local.get $entries) (i32.shl (i32.load offset=4 (local.get $at)) (i32.const 2)))))
      (i32.store offset=8 (local.get $out)
        (i32.load (i32.add (local.get $entries) (i32.shl (i32.load offset=8 (local.get $at)) (i32.const 2)))))
      (i32.store offset=12 (local.get $out)
        (i32.load (i32.add (local.get $entries) (i32.shl (i32.load offset=12 (local.get $at)) (i32.const 2)))))
      (local.set $out (i32.add (local.get $out) (i32.const 16)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 16))) (local.get $end)))))

  ;; Writes the 64-bit entry that each code names.
  (func (export "lookUp64") (param $at i32) (param $end i32) (param $entries i32) (param $out i32)
    (loop $next
      (i64.store (local.get $out)
        (i64.load (i32.add (local.get $entries) (i32.shl (i32.load (local.get $at)) (i32.const 3)))))
      (i64.store offset=8 (local.get $out)
        (i64.load (i32.add (local.get $entries) (i32.shl (i32.load offset=4 (local.get $at)) (i32.const 3)))))
      (local.set $out (i32.add (local.get $out) (i32.const 16)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))))
