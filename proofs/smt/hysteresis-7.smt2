; Id: weighted/lemma-7-repaired-z3
; Statement: By each level's own rule, the levels that are up stay the lowest ones, and scaled - 1 < rounded < scaled + e/2
; Scope: every e below 1 and all real masses
;
; A level goes UP when the mass reaches it, and DOWN when the mass is `gap` below it. Levels have no cap.

(declare-const gap Real) ; epsilon/2
(declare-const mass2 Real) ; the scaled mass after a change
(declare-const level Real) (declare-const level2 Real) ; the rounded mass before and after it, a whole number
(declare-const other Real) ; any level

(define-fun sandwich ((x Real) (h Real)) Bool (and (< (- x 1) h) (< h (+ x gap))))
; Whether level h is up after the change. Before it, just the levels from 1 to `level` were.
(define-fun up ((h Real)) Bool (or (>= mass2 h) (and (<= h level) (> mass2 (- h gap)))))
; The new rounded mass is a level that is up, or 0, with none up above it. Whole numbers are equal, or 1 or more apart.
(define-fun step () Bool
  (and (or (= level2 0) (and (>= level2 1) (up level2))) (not (up (+ level2 1)))
       (or (= level2 level) (>= level2 (+ level 1)) (<= level2 (- level 1)))))
(define-fun hypothesis () Bool (and (< 0 gap 0.5) (>= mass2 0) (>= level 0) step))
(define-fun claim () Bool
  (and (=> (<= 1 other level2) (up other)) (=> (>= other (+ level2 1)) (not (up other)))
       (sandwich mass2 level2)))
(define-fun stronger () Bool (< level2 (+ mass2 (* 0.99 gap))))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
