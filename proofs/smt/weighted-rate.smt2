; Id: weighted/equation-19-z3
; Statement: At every instant of the flow, cost/(4l) plus the rise of the potential is at most its fall
; Scope: every l >= 2, all class sizes and all masses that (18) allows
;
; From Gupta, Kumar and Panigrahi, "Efficient Algorithms and Hardness Results for the Weighted k-Server Problem".
; The class with which the offline side serves the request has no rise. The l - 1 others are bounded by the worst of
; them, and the l costs by the highest. Rates may be slightly off, so that measured ones meet the hypothesis.

(declare-const l Real) (declare-const delta Real)
(declare-const k Real) (declare-const donors Real) (declare-const mass Real) ; one of the other classes, with |S| and its mass at the request
(declare-const rise Real) (declare-const fall Real) ; its rates in the potential
(declare-const k2 Real) (declare-const donors2 Real) (declare-const fall2 Real) ; the class that the offline side uses
(declare-const cost Real) ; the highest rate of cost of any class

(define-fun error () Real (* 0.001 delta))
(define-fun hypothesis () Bool
  (and (>= l 2) (= (* 2 l delta) 1) (>= k 1) (>= k2 1) (<= 0 mass delta)
       (>= (* (+ donors 1) delta) k) (>= (* (+ donors2 1) delta) k2)
       (<= cost (+ 1 delta 0.001))
       (<= (* (- rise error) donors (- (+ 1 delta) mass)) (- (* donors (+ 1 delta)) (- k mass)))
       (>= (* (+ fall error) donors) (- donors k))
       (>= (* (+ fall2 0.001) donors2) (- donors2 (- k2 1)))))

(define-fun change () Real (- (* (- l 1) (- rise fall)) fall2))
(define-fun claim () Bool (<= (+ (/ cost 4) change) 0))
(define-fun stronger () Bool (<= (+ (/ cost 1.5) change) 0))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
