; Id: threaded/lemma-12-z3
; Statement: For increasing x, the sum of (n+1-i) x_i is at most (n+1)/2 times theirs, with equality only if all are equal
; Scope: every n and all positive reals, by induction
;
; From Rehn-Sonigo, Trystram, Wagner, Xu and Zhang, "Offline Scheduling of Multi-Threaded Request Streams on a Caching
; Server". The weighted sum is the sum of the prefix sums.

(declare-const n Real) (declare-const sum Real) (declare-const weighted Real) (declare-const last Real) ; the numbers so far
(declare-const equal Real) ; 1 if they are all equal
(declare-const next Real) (declare-const weighted2 Real) ; one more, and the weighted sum with it

(define-fun invariant ((count Real) (y Real) (w Real) (x Real) (same Bool)) Bool
  (ite same (and (= y (* count x)) (= (* 2 w) (* (+ count 1) y)))
            (and (< y (* count x)) (< (* 2 w) (* (+ count 1) y)))))
(define-fun hypothesis () Bool
  (and (>= n 1) (> last 0) (>= next last) (invariant n sum weighted last (= equal 1))
       (= weighted2 (+ weighted sum next))))
(define-fun claim () Bool
  (and (invariant 1 next next next true)
       (invariant (+ n 1) (+ sum next) weighted2 next (and (= equal 1) (= next last)))))
(define-fun stronger () Bool (<= (* 2 weighted2) (* (+ n 1.99) (+ sum next))))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
