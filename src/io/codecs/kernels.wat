;; The loops of Snappy and of zstd's checksum. `kernels.ts` lays out the memory, and leaves 64 spare bytes after each
;; input and output, since these loops read and write 16 bytes at a time whatever is needed.
(module
  (import "host" "memory" (memory 1))

  ;; Expands the elements from $in up to $inEnd into the space from $start up to $end. Gives 1 if they fill it exactly.
  (func (export "unsnappy") (param $in i32) (param $inEnd i32) (param $start i32) (param $end i32) (result i32)
    (local $out i32) (local $word i32) (local $kind i32) (local $length i32) (local $distance i32) (local $stop i32)
    (local.set $out (local.get $start))
    (block $damaged
      (loop $element
        (if (i32.or (i32.ge_u (local.get $in) (local.get $inEnd)) (i32.gt_u (local.get $out) (local.get $end)))
          (then (return (i32.and (i32.eq (local.get $in) (local.get $inEnd)) (i32.eq (local.get $out) (local.get $end))))))
        (local.set $word (i32.load (local.get $in)))
        (local.set $kind (i32.and (local.get $word) (i32.const 3)))
        (local.set $length (i32.add (i32.and (i32.shr_u (local.get $word) (i32.const 2)) (i32.const 63)) (i32.const 1)))

        (if (i32.eqz (local.get $kind))
          (then
            ;; A literal. A short one takes a single move.
            (if (i32.le_u (local.get $length) (i32.const 16))
              (then
                (v128.store (local.get $out) (v128.load offset=1 (local.get $in)))
                (local.set $in (i32.add (i32.add (local.get $in) (local.get $length)) (i32.const 1)))
                (local.set $out (i32.add (local.get $out) (local.get $length)))
                (br $element)))
            (local.set $in (i32.add (local.get $in) (i32.const 1)))
            (if (i32.gt_u (local.get $length) (i32.const 60))
              (then
                ;; Its length is in the next one to four bytes.
                (local.set $stop (i32.sub (local.get $length) (i32.const 60)))
                (local.set $length
                  (i32.add
                    (i32.and
                      (i32.load (local.get $in))
                      (i32.shr_u (i32.const -1) (i32.sub (i32.const 32) (i32.shl (local.get $stop) (i32.const 3)))))
                    (i32.const 1)))
                (local.set $in (i32.add (local.get $in) (local.get $stop)))))
            (br_if $damaged (i32.gt_u (local.get $in) (local.get $inEnd)))
            (br_if $damaged (i32.gt_u (local.get $length) (i32.sub (local.get $inEnd) (local.get $in))))
            (br_if $damaged (i32.gt_u (local.get $length) (i32.sub (local.get $end) (local.get $out))))
            (memory.copy (local.get $out) (local.get $in) (local.get $length))
            (local.set $in (i32.add (local.get $in) (local.get $length)))
            (local.set $out (i32.add (local.get $out) (local.get $length)))
            (br $element)))

        ;; A copy. The two usual kinds alternate at random, so they are told apart without a branch.
        (local.set $distance
          (select
            (i32.or
              (i32.shl (i32.and (local.get $word) (i32.const 0xe0)) (i32.const 3))
              (i32.and (i32.shr_u (local.get $word) (i32.const 8)) (i32.const 0xff)))
            (i32.and (i32.shr_u (local.get $word) (i32.const 8)) (i32.const 0xffff))
            (i32.eq (local.get $kind) (i32.const 1))))
        (local.set $length
          (select
            (i32.add (i32.and (i32.shr_u (local.get $word) (i32.const 2)) (i32.const 7)) (i32.const 4))
            (local.get $length)
            (i32.eq (local.get $kind) (i32.const 1))))
        (if (i32.eq (local.get $kind) (i32.const 3))
          (then
            (local.set $distance (i32.load offset=1 (local.get $in)))
            (local.set $in (i32.add (local.get $in) (i32.const 1)))))
        (local.set $in (i32.add (i32.add (local.get $in) (local.get $kind)) (i32.const 1)))
        (br_if $damaged
          (i32.ge_u (i32.sub (local.get $distance) (i32.const 1)) (i32.sub (local.get $out) (local.get $start))))
        (local.set $stop (i32.add (local.get $out) (local.get $length)))
        (if (i32.and (i32.le_u (local.get $length) (i32.const 16)) (i32.ge_u (local.get $distance) (local.get $length)))
          (then
            (v128.store (local.get $out) (v128.load (i32.sub (local.get $out) (local.get $distance))))
            (local.set $out (local.get $stop))
            (br $element)))
        ;; It may repeat its own output. Each move then doubles the stretch that is right.
        (loop $move
          (v128.store (local.get $out) (v128.load (i32.sub (local.get $out) (local.get $distance))))
          (if (i32.lt_u (local.get $distance) (i32.const 16))
            (then
              (local.set $out (i32.add (local.get $out) (local.get $distance)))
              (local.set $distance (i32.shl (local.get $distance) (i32.const 1))))
            (else (local.set $out (i32.add (local.get $out) (i32.const 16)))))
          (br_if $move (i32.lt_u (local.get $out) (local.get $stop))))
        (local.set $out (local.get $stop))
        (br $element)))
    (i32.const 0))

  ;; Writes a literal of 1 to 65,536 bytes, and gives the place after it.
  (func $literal (param $from i32) (param $length i32) (param $out i32) (result i32)
    (if (i32.le_u (local.get $length) (i32.const 60))
      (then
        (i32.store8 (local.get $out) (i32.shl (i32.sub (local.get $length) (i32.const 1)) (i32.const 2)))
        (local.set $out (i32.add (local.get $out) (i32.const 1))))
      (else
        (i32.store8 (local.get $out) (i32.const 244))
        (i32.store16 offset=1 (local.get $out) (i32.sub (local.get $length) (i32.const 1)))
        (local.set $out (i32.add (local.get $out) (i32.const 3)))))
    (memory.copy (local.get $out) (local.get $from) (local.get $length))
    (i32.add (local.get $out) (local.get $length)))

  ;; Compresses 1 to 65,536 bytes, and gives the place after the output. The first 32 KB of memory are its hash table.
  (func (export "snappy") (param $start i32) (param $end i32) (param $out i32) (result i32)
    (local $at i32) (local $done i32) (local $misses i32) (local $word i32) (local $slot i32) (local $match i32)
    (local $length i32) (local $piece i32) (local $distance i32) (local $difference i64)
    (memory.fill (i32.const 0) (i32.const 0) (i32.const 32768))
    (local.set $done (local.get $start))
    (local.set $at (i32.add (local.get $start) (i32.const 1)))
    (local.set $misses (i32.const 32))
    (block $finished
      (loop $search
        (br_if $finished (i32.gt_u (i32.add (local.get $at) (i32.const 4)) (local.get $end)))
        (local.set $word (i32.load (local.get $at)))
        (local.set $slot
          (i32.shl (i32.shr_u (i32.mul (local.get $word) (i32.const 0x9e3779b1)) (i32.const 18)) (i32.const 1)))
        (local.set $match (i32.add (local.get $start) (i32.load16_u (local.get $slot))))
        (i32.store16 (local.get $slot) (i32.sub (local.get $at) (local.get $start)))
        (if (i32.ne (i32.load (local.get $match)) (local.get $word))
          (then
            ;; The longer nothing matches, the longer the strides.
            (local.set $piece (i32.shr_u (local.get $misses) (i32.const 5)))
            (local.set $at (i32.add (local.get $at) (local.get $piece)))
            (local.set $misses (i32.add (local.get $misses) (local.get $piece)))
            (br $search)))

        (local.set $length (i32.sub (local.get $at) (local.get $done)))
        (if (i32.le_u (local.get $length) (i32.const 16))
          (then
            (i32.store8 (local.get $out) (i32.shl (i32.sub (local.get $length) (i32.const 1)) (i32.const 2)))
            (v128.store offset=1 (local.get $out) (v128.load (local.get $done)))
            (local.set $out
              (i32.add (i32.add (local.get $out) (local.get $length)) (i32.ne (local.get $length) (i32.const 0)))))
          (else (local.set $out (call $literal (local.get $done) (local.get $length) (local.get $out)))))

        (local.set $distance (i32.sub (local.get $at) (local.get $match)))
        (local.set $done (i32.add (local.get $at) (i32.const 4)))
        (loop $extend
          (local.set $difference
            (i64.xor (i64.load (local.get $done)) (i64.load (i32.sub (local.get $done) (local.get $distance)))))
          (local.set $done
            (i32.add (local.get $done) (i32.shr_u (i32.wrap_i64 (i64.ctz (local.get $difference))) (i32.const 3))))
          (br_if $extend (i32.and (i64.eqz (local.get $difference)) (i32.lt_u (local.get $done) (local.get $end)))))
        (local.set $done (select (local.get $done) (local.get $end) (i32.lt_u (local.get $done) (local.get $end))))
        (local.set $length (i32.sub (local.get $done) (local.get $at)))

        (if (i32.and (i32.lt_u (local.get $length) (i32.const 12)) (i32.lt_u (local.get $distance) (i32.const 2048)))
          (then
            (i32.store8 (local.get $out)
              (i32.or
                (i32.sub (i32.shl (local.get $length) (i32.const 2)) (i32.const 15))
                (i32.shl (i32.shr_u (local.get $distance) (i32.const 8)) (i32.const 5))))
            (i32.store8 offset=1 (local.get $out) (local.get $distance))
            (local.set $out (i32.add (local.get $out) (i32.const 2))))
          (else
            (loop $copy
              (local.set $piece (select (local.get $length) (i32.const 64) (i32.lt_u (local.get $length) (i32.const 64))))
              (i32.store8 (local.get $out) (i32.sub (i32.shl (local.get $piece) (i32.const 2)) (i32.const 2)))
              (i32.store16 offset=1 (local.get $out) (local.get $distance))
              (local.set $out (i32.add (local.get $out) (i32.const 3)))
              (br_if $copy (local.tee $length (i32.sub (local.get $length) (local.get $piece)))))))
        (local.set $at (local.get $done))
        (local.set $misses (i32.const 32))
        (br $search)))
    (if (result i32) (i32.lt_u (local.get $done) (local.get $end))
      (then (call $literal (local.get $done) (i32.sub (local.get $end) (local.get $done)) (local.get $out)))
      (else (local.get $out))))

  ;; Mixes whole stripes of 32 bytes, of which there is at least one, into XXH64's four lanes at the start of memory.
  (func (export "mixStripes") (param $at i32) (param $end i32)
    (local $lane i32)
    (loop $next
      (i64.store (local.get $lane)
        (i64.mul
          (i64.rotl
            (i64.add (i64.load (local.get $lane)) (i64.mul (i64.load (local.get $at)) (i64.const 0xc2b2ae3d27d4eb4f)))
            (i64.const 31))
          (i64.const 0x9e3779b185ebca87)))
      (local.set $lane (i32.and (i32.add (local.get $lane) (i32.const 8)) (i32.const 31)))
      (br_if $next (i32.lt_u (local.tee $at (i32.add (local.get $at) (i32.const 8))) (local.get $end))))))
