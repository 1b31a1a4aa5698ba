; Id: weighted/lemma-7-repaired-z3
; Statement: Each change keeps scaled - 1 < rounded < scaled + e/2
; Scope: every e below 1 and all real masses
;
; A level goes UP when the mass reaches it, and DOWN when the mass is `gap` below it. Levels have no cap.

(declare-const gap Real) ; epsilon/2
(declare-const mass Real) (declare-const mass2 Real) ; the scaled mass, before and after a change
(declare-const level Real) (declare-const level2 Real) ; the rounded mass, a whole number

(define-fun larger ((a Real) (b Real)) Real (ite (>= a b) a b))
(define-fun sandwich ((x Real) (h Real)) Bool (and (< (- x 1) h) (< h (+ x gap))))
(define-fun hypothesis () Bool
  (and (< 0 gap 0.5) (>= mass2 0) (>= level 0) (sandwich mass level)
       (or (and (>= level2 (+ level 1)) (<= level2 mass2) (< mass2 (+ level2 1)))
           (and (<= level2 (- level 1)) (< (- level2 gap) mass2) (<= mass2 (- (+ level2 1) gap)))
           (and (= level2 level) (< (- level gap) mass2) (< mass2 (+ level 1))))))
(define-fun claim () Bool (and (sandwich 0 0) (sandwich mass2 level2)))
(define-fun stronger () Bool (< level2 (+ mass2 (* 0.99 gap))))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
