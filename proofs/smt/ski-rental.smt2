; Id: basics/ski-rental-z3
; Statement: The break-even rule is within 2, and within 2 - rent/price if the rent divides the price
; Scope: every rent, price and number of days
;
; The skier rents for as long as the rent stays below the price, and then buys.

(declare-const rent Real) (declare-const price Real) (declare-const days Real)
(declare-const rented Real) ; the most days that are rented
(declare-const alg Real) (declare-const opt Real)

(define-fun smaller ((a Real) (b Real)) Real (ite (<= a b) a b))

(define-fun hypothesis () Bool
  (and (> rent 0) (> price 0) (>= days 0) (>= rented 0)
       (< (* rented rent) price) (<= price (* (+ rented 1) rent))
       (or (<= days rented) (>= days (+ rented 1)))
       (= alg (ite (<= days rented) (* days rent) (+ (* rented rent) price)))
       (= opt (smaller (* days rent) price))))
(define-fun claim () Bool
  (and (<= alg (* 2 opt))
       (=> (= price (* (+ rented 1) rent)) (<= (* alg price) (* (- (* 2 price) rent) opt)))))
(define-fun stronger () Bool (<= alg (* 1.99 opt)))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
