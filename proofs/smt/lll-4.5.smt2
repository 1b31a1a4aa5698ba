; Id: reconfig/lemma-4.5-z3
; Statement: Credit s for a file that OFF has lowers the potential by (n-2m+1)s, and if s < read the credit is full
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
  (and setting (= credit2 (smaller (+ credit read) write)) (= total2 (+ total (- credit2 credit)))
       (= lack2 (- lack (- credit2 credit)))))
(define-fun claim () Bool 
  (let ((s (- credit2 credit)))
    (and (<= rise (- (* (+ (- n (* 2 m)) 1) s))) (<= 0 s read) (=> (< s read) (= credit2 write)))))
(define-fun stronger () Bool (<= rise (- (* (+ (- n (* 2 m)) 1.01) (- credit2 credit)))))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
