; Id: delayed/theorem-4.1-phases-z3
; Statement: (3), (4) and (5) hold in a phase of the tree algorithm
; Scope: every k, every number p of moving servers and every length, given the two facts about trees
;
; From Bein, Iwama, Larmore and Noga, "The Delayed k-Server Problem". Two facts about trees are assumed: a server that
; stays is left behind by at most one that moves, and a minimum matching pairs a moving server with the request.

(declare-const k Real) (declare-const p Real) (declare-const length Real)
(declare-const behind Real) ; how many of the servers that stay are left behind by one that moves
(declare-const spread Real) ; the change in the sum of the distances between the algorithm's servers
(declare-const matching Real) ; the change in the minimum matching with the offline servers

(define-fun hypothesis () Bool
  (and (<= 1 p k) (> length 0) (<= 0 behind (- k p))
       ; Two that move close in by twice the length. One that stays gets closer to all but the one that leaves it.
       ; A frozen server can be passed during the phase, which only lowers the sum.
       (<= spread (* length (+ (- (* p (- p 1))) (- (* p (- k p))) (* 2 behind))))
       (<= matching (+ (- length) (* (- p 1) length)))))
(define-fun claim () Bool
  (and (<= spread (* (- (* 2 k) (* (+ 1 k) p)) length))
       (<= matching (* (- p 2) length))
       (<= (+ (* p length) spread (* k matching)) 0)))
(define-fun stronger () Bool (<= (+ (* 1.01 p length) spread (* k matching)) 0))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
