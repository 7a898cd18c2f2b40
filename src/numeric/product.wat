;; out = M x, for a matrix stored in panels of 16 rows, each panel column by column.
;;
;; A lane holds one row's running sum, and takes its terms from left to right. So the result is, bit for bit, that of
;; the plain loop: WebAssembly neither fuses nor reorders. Eight sums are enough to hide the latency of an addition.
(module
  (import "matrix" "memory" (memory 1))
  ;; All five are addresses in bytes. The ends are exclusive, and `out` has room for whole panels.
  (func (export "product") (param $entry i32) (param $x i32) (param $xEnd i32) (param $out i32) (param $outEnd i32)
    (local $column i32) (local $factor v128)
    (local $s0 v128) (local $s1 v128) (local $s2 v128) (local $s3 v128)
    (local $s4 v128) (local $s5 v128) (local $s6 v128) (local $s7 v128)
    (loop $panels
      (local.set $s0 (v128.const f64x2 0 0))
      (local.set $s1 (v128.const f64x2 0 0))
      (local.set $s2 (v128.const f64x2 0 0))
      (local.set $s3 (v128.const f64x2 0 0))
      (local.set $s4 (v128.const f64x2 0 0))
      (local.set $s5 (v128.const f64x2 0 0))
      (local.set $s6 (v128.const f64x2 0 0))
      (local.set $s7 (v128.const f64x2 0 0))
      (local.set $column (local.get $x))
      (loop $columns
        (local.set $factor (v128.load64_splat (local.get $column)))
        (local.set $s0 (f64x2.add (local.get $s0) (f64x2.mul (local.get $factor) (v128.load offset=0 (local.get $entry)))))
        (local.set $s1 (f64x2.add (local.get $s1) (f64x2.mul (local.get $factor) (v128.load offset=16 (local.get $entry)))))
        (local.set $s2 (f64x2.add (local.get $s2) (f64x2.mul (local.get $factor) (v128.load offset=32 (local.get $entry)))))
        (local.set $s3 (f64x2.add (local.get $s3) (f64x2.mul (local.get $factor) (v128.load offset=48 (local.get $entry)))))
        (local.set $s4 (f64x2.add (local.get $s4) (f64x2.mul (local.get $factor) (v128.load offset=64 (local.get $entry)))))
        (local.set $s5 (f64x2.add (local.get $s5) (f64x2.mul (local.get $factor) (v128.load offset=80 (local.get $entry)))))
        (local.set $s6 (f64x2.add (local.get $s6) (f64x2.mul (local.get $factor) (v128.load offset=96 (local.get $entry)))))
        (local.set $s7 (f64x2.add (local.get $s7) (f64x2.mul (local.get $factor) (v128.load offset=112 (local.get $entry)))))
        (local.set $entry (i32.add (local.get $entry) (i32.const 128)))
        (local.set $column (i32.add (local.get $column) (i32.const 8)))
        (br_if $columns (i32.lt_u (local.get $column) (local.get $xEnd))))
      (v128.store offset=0 (local.get $out) (local.get $s0))
      (v128.store offset=16 (local.get $out) (local.get $s1))
      (v128.store offset=32 (local.get $out) (local.get $s2))
      (v128.store offset=48 (local.get $out) (local.get $s3))
      (v128.store offset=64 (local.get $out) (local.get $s4))
      (v128.store offset=80 (local.get $out) (local.get $s5))
      (v128.store offset=96 (local.get $out) (local.get $s6))
      (v128.store offset=112 (local.get $out) (local.get $s7))
      (local.set $out (i32.add (local.get $out) (i32.const 128)))
      (br_if $panels (i32.lt_u (local.get $out) (local.get $outEnd))))))
