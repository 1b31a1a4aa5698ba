; Id: basics/theorem-6.14-z3
; Statement: List scheduling is (2 - 1/m)-competitive, by an inductive invariant
; Scope: every m and all real job sizes
;
; The invariant is m * makespan <= work + (m - 1) * largest. It holds with no jobs, each job keeps it, and it gives the
; ratio, since the optimum is at least the largest job and the average load.

(declare-const m Real) ; the machines
(declare-const work Real) (declare-const largest Real) ; the sum and the largest of the jobs so far
(declare-const low Real) (declare-const makespan Real) ; the least and the greatest load
(declare-const job Real) (declare-const after Real) ; the next job, and the makespan with it
(declare-const opt Real) ; the optimum with it

(define-fun larger ((a Real) (b Real)) Real (ite (>= a b) a b))

(define-fun invariant ((c Real) (w Real) (p Real)) Bool (<= (* m c) (+ w (* (- m 1) p))))
(define-fun hypothesis () Bool
  (and (>= m 1) (>= job 0) (>= largest 0) (>= low 0) (<= (* m low) work)
       (invariant makespan work largest)
       (= after (larger makespan (+ low job)))
       (>= opt (larger largest job)) (>= (* m opt) (+ work job))))
(define-fun claim () Bool
  (and (invariant 0 0 0)
       (invariant after (+ work job) (larger largest job))
       (<= (* m after) (* (- (* 2 m) 1) opt))))
(define-fun stronger () Bool (<= (* m after) (* (- (* 2 m) 1.01) opt)))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
