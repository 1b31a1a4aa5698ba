; Id: reconfig/lemma-4.2-z3
; Statement: A write by OFF raises the potential by at most (n-m+1) write
; Scope: all n > 2m, all sizes up to m, and all real costs
;
; The potential is m * total + (n - m + 1) * lack (Plaxton, Sun, Tiwari and Vin, "Reconfigurable Resource Scheduling").

(declare-const n Real) (declare-const m Real) ; the capacities of LLL and of OFF
(declare-const size Real) (declare-const read Real) (declare-const write Real) ; the file that the action is about
(declare-const credit Real) (declare-const credit2 Real) ; its credit, before and after
(declare-const total Real) (declare-const total2 Real) ; the credit of all files
(declare-const lack Real) (declare-const lack2 Real) ; what OFF's files lack of full credit

(define-fun smaller ((a Real) (b Real)) Real (ite (<= a b) a b))
(define-fun rise () Real (+ (* m (- total2 total)) (* (+ (- n m) 1) (- lack2 lack))))
(define-fun setting () Bool
  (and (>= m 1) (> n (* 2 m)) (>= size 1) (<= size m) (>= read 0) (<= 0 credit write)))
(define-fun hypothesis () Bool
  (and setting (= credit2 credit) (= total2 total) (= lack2 (+ lack (- write credit)))))
(define-fun claim () Bool (<= rise (* (+ (- n m) 1) write)))
(define-fun stronger () Bool (<= rise (* (+ (- n m) 0.99) write)))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
