; Id: basics/clock-every-k-z3
; Statement: CLOCK is (2k-1)-competitive, by the potential sum(place + (k - 1)*bit if not held)
; Scope: every k and every h from 1 to k
;
; step.smt2 follows this file. The hand is at place 1, and a page's tag is its bit.

(define-fun sizes ((k Real) (h Real)) Bool (<= 1 h k))
(define-fun ratio ((k Real) (h Real)) Real (- (* 2 k) 1))
(define-fun too-low ((k Real) (h Real)) Real (- (ratio k h) 0.01))
(define-fun weight ((k Real) (h Real) (place Real) (tag Real) (held Real)) Real
  (ite (= held 0) (+ place (* (- k 1) tag)) 0))

; The bit is clear on insertion. A hit sets it, and the hand clears it as it passes.
(define-fun is-tag ((tag Real)) Bool (or (= tag 0) (= tag 1)))
(define-fun new-tag () Real 0.0)
(define-fun tag-after-hit ((tag Real)) Real 1.0)
(define-fun hit-moves ((tag Real)) Bool false)
(define-fun is-passed ((tag Real)) Bool (= tag 1))
(define-fun tag-after-pass ((tag Real)) Real 0.0)

