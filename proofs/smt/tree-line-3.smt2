; Id: delayed/theorem-4.1-line-3-z3
; Statement: On the line with 3 servers, each step of the tree algorithm serves the request and meets (8)
; Scope: all real positions, classic and delayed
;
; The offline side serves the request with its last server, which loses nothing since the servers are not sorted. In a
; delayed variant both sides' first servers are frozen at one point. A repeat in version (a) changes nothing.

(declare-const delayed Real) ; 1 if the first servers are frozen
(declare-const r Real) ; the request
(declare-const s1 Real) (declare-const s2 Real) (declare-const s3 Real) ; the algorithm's servers
(declare-const t1 Real) (declare-const t2 Real) (declare-const t3 Real) ; where they go
(declare-const o1 Real) (declare-const o2 Real) (declare-const o3 Real) ; the offline servers

(define-fun smaller ((a Real) (b Real)) Real (ite (<= a b) a b))
(define-fun d ((a Real) (b Real)) Real (ite (>= a b) (- a b) (- b a)))
; Whether a server at a is on the way from b to the request.
(define-fun on-way ((a Real) (b Real)) Bool (= (+ (d b a) (d a r)) (d b r)))
(define-fun length () Real (ite (= delayed 0) (smaller (d s1 r) (smaller (d s2 r) (d s3 r))) (smaller (d s2 r) (d s3 r))))
(define-fun walk ((moves Bool) (a Real)) Real (ite moves (ite (< a r) (+ a length) (- a length)) a))
(define-fun moves1 () Bool (and (= delayed 0) (not (and (on-way s2 s1) (distinct s2 s1))) (not (and (on-way s3 s1) (distinct s3 s1)))))
(define-fun moves2 () Bool (and true (not (and (= delayed 0) (on-way s1 s2))) (not (and (on-way s3 s2) (distinct s3 s2)))))
(define-fun moves3 () Bool (and true (not (and (= delayed 0) (on-way s1 s3))) (not (on-way s2 s3))))
(define-fun phi ((a1 Real) (a2 Real) (a3 Real) (b1 Real) (b2 Real) (b3 Real)) Real
  (+ (d a1 a2) (d a1 a3) (d a2 a3)
     (* 3 (smaller (+ (d a1 b1) (d a2 b2) (d a3 b3))
       (smaller (+ (d a1 b1) (d a2 b3) (d a3 b2))
       (smaller (+ (d a1 b2) (d a2 b1) (d a3 b3))
       (smaller (+ (d a1 b2) (d a2 b3) (d a3 b1))
       (smaller (+ (d a1 b3) (d a2 b1) (d a3 b2))
       (+ (d a1 b3) (d a2 b2) (d a3 b1))))))))))
(define-fun hypothesis () Bool
  (and (or (= delayed 0) (and (= delayed 1) (= o1 s1)))
       (= t1 (walk moves1 s1)) (= t2 (walk moves2 s2)) (= t3 (walk moves3 s3))))
(define-fun amortized () Real
  (+ (d s1 t1) (d s2 t2) (d s3 t3) (- (phi t1 t2 t3 o1 o2 r) (phi s1 s2 s3 o1 o2 o3))))
(define-fun claim () Bool (and (<= amortized (* 3 (d o3 r))) (or (and (= delayed 0) (= t1 r)) (= t2 r) (= t3 r))))
(define-fun stronger () Bool (<= amortized (* 2.99 (d o3 r))))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
