; Id: reconfig/lemma-4.9-repaired-z3
; Statement: With G the credit added, reads <= G, writes <= G and G <= rho*OPT, by an inductive invariant
; Scope: all n > 2m, sizes up to m, and all real costs
;
; The invariant is reads <= G and writes + saved <= G. The last part of the claim, with Lemmas 4.2, 4.4 and 4.6 and a
; potential that is never negative, sums to (n - 2m + 1) G <= (n - m + 1) OPT.

(declare-const n Real) (declare-const m Real) (declare-const read Real) (declare-const write Real) (declare-const credit Real)
(declare-const cached Real) (declare-const owned Real) ; 1 if LLL has the file, and 1 if OFF has it after its move
(declare-const added Real) (declare-const added2 Real) ; G, before and after the request
(declare-const reads Real) (declare-const reads2 Real) (declare-const writes Real) (declare-const writes2 Real) ; what LLL has paid
(declare-const saved Real) (declare-const saved2 Real) ; the credit of the files that LLL does not have
(declare-const rise Real) ; the change in the potential as the credit is added

(define-fun smaller ((a Real) (b Real)) Real (ite (<= a b) a b))

(define-fun s () Real (- (smaller (+ credit read) write) credit))
(define-fun is-read () Bool (and (= cached 0) (< (+ credit s) write)))
(define-fun is-written () Bool (and (= cached 0) (= (+ credit s) write)))
(define-fun invariant ((g Real) (r Real) (w Real) (u Real)) Bool (and (<= r g) (<= (+ w u) g) (>= u 0)))
(define-fun hypothesis () Bool
  (and (>= m 1) (> n (* 2 m)) (>= read 0) (<= 0 credit write) (or (= cached 1) (and (= cached 0) (>= saved credit)))
       (invariant added reads writes saved)
       (= added2 (+ added s))
       (= reads2 (+ reads (ite is-read read 0)))
       (= writes2 (+ writes (ite is-written write 0)))
       (= saved2 (+ saved (ite is-read s (ite is-written (- credit) 0))))
       (= rise (- (* m s) (ite (= owned 1) (* (+ (- n m) 1) s) 0)))))
(define-fun claim () Bool
  (and (invariant 0 0 0 0) (invariant added2 reads2 writes2 saved2) (<= writes2 added2)
       (<= (+ (* (+ (- n (* 2 m)) 1) s) rise) (ite (= owned 1) 0 (* (+ (- n m) 1) read)))))
; The lemma as printed.
(define-fun stronger () Bool (=> (<= writes reads) (<= writes2 reads2)))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
