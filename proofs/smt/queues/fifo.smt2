; Id: basics/fifo-every-k-z3
; Statement: FIFO is k/(k-h+1)-competitive, by the potential sum(place if not held)/(k - h + 1)
; Scope: every k and every h from 1 to k
;
; step.smt2 follows this file.

(define-fun sizes ((k Real) (h Real)) Bool (<= 1 h k))
(define-fun ratio ((k Real) (h Real)) Real (/ k (+ (- k h) 1)))
(define-fun too-low ((k Real) (h Real)) Real (- (ratio k h) 0.01))
(define-fun weight ((k Real) (h Real) (place Real) (tag Real) (held Real)) Real
  (ite (= held 0) (/ place (+ (- k h) 1)) 0))

; A hit changes nothing, and a miss evicts the first.
(define-fun is-tag ((tag Real)) Bool (= tag 0))
(define-fun new-tag () Real 0.0)
(define-fun tag-after-hit ((tag Real)) Real 0.0)
(define-fun hit-moves ((tag Real)) Bool false)
(define-fun is-passed ((tag Real)) Bool false)
(define-fun tag-after-pass ((tag Real)) Real 0.0)

