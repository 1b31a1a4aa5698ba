; Id: delayed/theorem-4.1-phases-z3
; Statement: In a phase of the tree algorithm (3) follows by counting, and (5) follows from (3) and (4)
; Scope: every k, every number p of moving servers and every length, given (4) and one fact about trees
;
; From Bein, Iwama, Larmore and Noga, "The Delayed k-Server Problem". This is the proof's arithmetic, and not its
; geometry. It assumes (4), and that a server that stays is left behind by at most one that moves. The claim
; delayed/theorem-4.1-phases checks (2) to (5) themselves, on given trees.

(declare-const k Real) (declare-const p Real) (declare-const length Real)
(declare-const behind Real) ; how many of the servers that stay are left behind by one that moves
(declare-const spread Real) ; the change in the sum of the distances between the algorithm's servers
(declare-const matching Real) ; the change in the minimum matching with the offline servers

(define-fun hypothesis () Bool
  (and (<= 1 p k) (> length 0) (<= 0 behind (- k p))
       ; Two that move close in by twice the length. One that stays gets closer to all but the one that leaves it.
       ; A frozen server can be passed during the phase, which only lowers the sum.
       (<= spread (* length (+ (- (* p (- p 1))) (- (* p (- k p))) (* 2 behind))))
       ; This is (4).
       (<= matching (* (- p 2) length))))
(define-fun claim () Bool
  (and (<= spread (* (- (* 2 k) (* (+ 1 k) p)) length))
       (<= (+ (* p length) spread (* k matching)) 0)))
(define-fun stronger () Bool (<= (+ (* 1.01 p length) spread (* k matching)) 0))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
