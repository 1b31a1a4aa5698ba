; Id: weighted/lemma-8-z3
; Statement: Each UP is paid for by a rise of e/2; a request is covered l times; and rounded <= scaled/(1 - e/2)
; Scope: every e below 1, every l and all real masses
;
; A level goes UP when the mass reaches it, and DOWN when the mass is `gap` below it. Levels have no cap.
; (i) sums over time, with `climbed` zero at the start. (ii) sums Lemma 7 over the l classes. (iii) sums over the points,
; to l k (4 + e)/(2 - e).

(declare-const gap Real) ; epsilon/2
(declare-const mass Real) (declare-const mass2 Real) ; the scaled mass, before and after a change
(declare-const level Real) (declare-const level2 Real) ; the rounded mass, a whole number
(declare-const l Real) (declare-const cover Real) (declare-const whole Real) ; the classes, and their scaled and rounded masses at a request

(define-fun larger ((a Real) (b Real)) Real (ite (>= a b) a b))
(define-fun sandwich ((x Real) (h Real)) Bool (and (< (- x 1) h) (< h (+ x gap))))
; Whether level h is up after the change. Before it, just the levels from 1 to `level` were.
(define-fun up ((h Real)) Bool (or (>= mass2 h) (and (<= h level) (> mass2 (- h gap)))))
; The new rounded mass is a level that is up, or 0, with none up above it. Whole numbers are equal, or 1 or more apart.
(define-fun step () Bool
  (and (or (= level2 0) (and (>= level2 1) (up level2))) (not (up (+ level2 1)))
       (or (= level2 level) (>= level2 (+ level 1)) (<= level2 (- level 1)))))
(define-fun hypothesis () Bool
  (and (< 0 gap 0.5) (>= mass2 0) (>= level 0) (>= l 1)
       (>= cover (* (+ 2 gap) l)) (> whole (- cover l)) (sandwich mass level) step))
(define-fun climbed ((x Real) (h Real)) Real (larger 0 (- x (- (+ h 1) gap))))
(define-fun paid ((price Real)) Bool
  (<= (+ (* price (larger 0 (- level2 level))) (- (climbed mass2 level2) (climbed mass level)))
      (larger 0 (- mass2 mass))))
(define-fun claim () Bool
  (and (paid gap) (> whole l) (=> (>= level2 1) (< (* level2 (- 1 gap)) mass2))))
(define-fun stronger () Bool (paid (* 1.01 gap)))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
