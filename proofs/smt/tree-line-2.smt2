; Id: delayed/theorem-4.1-line-2-z3
; Statement: On the line with 2 servers, each step of the tree algorithm serves the request and meets (8)
; Scope: all real positions, classic and delayed
;
; The offline side serves the request with its last server, which loses nothing since the servers are not sorted. In a
; delayed variant both sides' first servers are frozen at one point. A repeat in version (a) changes nothing.

(declare-const delayed Real) ; 1 if the first servers are frozen
(declare-const r Real) ; the request
(declare-const s1 Real) (declare-const s2 Real) ; the algorithm's servers
(declare-const t1 Real) (declare-const t2 Real) ; where they go
(declare-const o1 Real) (declare-const o2 Real) ; the offline servers

(define-fun smaller ((a Real) (b Real)) Real (ite (<= a b) a b))
(define-fun d ((a Real) (b Real)) Real (ite (>= a b) (- a b) (- b a)))
; Whether a server at a is on the way from b to the request.
(define-fun on-way ((a Real) (b Real)) Bool (= (+ (d b a) (d a r)) (d b r)))
(define-fun length () Real (ite (= delayed 0) (smaller (d s1 r) (d s2 r)) (d s2 r)))
(define-fun walk ((moves Bool) (a Real)) Real (ite moves (ite (< a r) (+ a length) (- a length)) a))
(define-fun moves1 () Bool (and (= delayed 0) (not (and (on-way s2 s1) (distinct s2 s1)))))
(define-fun moves2 () Bool (and true (not (and (= delayed 0) (on-way s1 s2)))))
(define-fun phi ((a1 Real) (a2 Real) (b1 Real) (b2 Real)) Real
  (+ (d a1 a2)
     (* 2 (smaller (+ (d a1 b1) (d a2 b2))
       (+ (d a1 b2) (d a2 b1))))))
(define-fun hypothesis () Bool
  (and (or (= delayed 0) (and (= delayed 1) (= o1 s1)))
       (= t1 (walk moves1 s1)) (= t2 (walk moves2 s2))))
(define-fun amortized () Real
  (+ (d s1 t1) (d s2 t2) (- (phi t1 t2 o1 r) (phi s1 s2 o1 o2))))
(define-fun claim () Bool (and (<= amortized (* 2 (d o2 r))) (or (and (= delayed 0) (= t1 r)) (= t2 r))))
(define-fun stronger () Bool (<= amortized (* 1.99 (d o2 r))))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
