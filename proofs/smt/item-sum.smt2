; Id: basics/item-sum-z3
; Statement: A potential that is a sum over pages rises by at most each class's size times its greatest rise
; Scope: any number of pages, by induction over them
;
; The two classes are the pages that the optimum holds, and those that it lacks. Every proof in queues/ rests on this.

(declare-const most-kept Real) (declare-const most-lacked Real) ; the greatest rise of one page of each class
(declare-const kept Real) (declare-const lacked Real) (declare-const total Real) ; the pages so far, and their rise
(declare-const held Real) (declare-const rise Real) ; the next page

(define-fun invariant ((a Real) (b Real) (sum Real)) Bool (<= sum (+ (* a most-kept) (* b most-lacked))))
(define-fun hypothesis () Bool
  (and (invariant kept lacked total)
       (or (and (= held 1) (<= rise most-kept)) (and (= held 0) (<= rise most-lacked)))))
(define-fun claim () Bool
  (and (invariant 0 0 0) (invariant (+ kept held) (+ lacked (- 1 held)) (+ total rise))))
(define-fun stronger () Bool (invariant (+ kept held) (+ lacked (- 1 held)) (+ total rise 0.01)))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
