; The step of a cache that keeps its pages in a queue, for one page at a time. It follows a file such as lru.smt2, which
; gives the policy's rule, the ratio, and the weight of a page: `cat lru.smt2 step.smt2 | z3 -in`.
;
; The places are 1 to k, and each page has a tag. A hit changes its page's tag, and may move the page to place k. A miss
; looks at place 1: it passes the page there to place k, with another tag, until it finds one to evict. The new page gets
; place k. A cache that is not yet full only grows, which costs at most k in all.
;
; The potential is the sum of the pages' weights. It has finitely many values at each k, and so is bounded. The optimum
; moves first, and evicts only to load the requested page, which it then holds. When a page leaves its place, those
; behind it move forward by one. Two of them stand for all: of those that the optimum holds, and of those that it lacks,
; the one whose weight rises most. That this bounds the sum is ../item-sum.smt2.

(declare-const k Real) (declare-const h Real) ; the slots of the algorithm and of the optimum
(declare-const step Real) ; 1: the optimum evicts, 2: it loads, 3: a hit, 4: a pass, 5: a miss evicts
; The page that the step is about. `held` is 1 if the optimum holds it. After a miss, these describe the new page.
(declare-const place Real) (declare-const tag Real) (declare-const held Real)
(declare-const place-after Real) (declare-const tag-after Real) (declare-const held-after Real)
; Of the pages that move forward, how many the optimum holds and lacks, and one of each.
(declare-const kept Real) (declare-const kept-place Real) (declare-const kept-tag Real)
(declare-const lacked Real) (declare-const lacked-place Real) (declare-const lacked-tag Real)

(define-fun is-behind ((p Real) (t Real)) Bool (and (<= (+ place 1) p k) (is-tag t)))
(define-fun stays () Bool (and (= place-after place) (= kept 0) (= lacked 0)))
; Beside this page and those that move, the optimum holds `others`.
(define-fun leaves ((others Real)) Bool
  (and (= place-after k) (= (+ kept lacked) (- k place)) (<= (+ kept held others) h)
       (or (= kept 0) (and (> kept 0) (is-behind kept-place kept-tag)))
       (or (= lacked 0) (and (> lacked 0) (is-behind lacked-place lacked-tag)))))

(define-fun hypothesis () Bool
  (and (sizes k h) (<= 1 place k) (is-tag tag) (or (= held 0) (= held 1))
       (or (and (= step 1) (= held 1) (= held-after 0) (= tag-after tag) stays)
           (and (= step 2) (= held 0) (= held-after 1) (= tag-after tag) stays)
           (and (= step 3) (= held 1) (= held-after 1) (= tag-after (tag-after-hit tag))
                (ite (hit-moves tag) (leaves 0) stays))
           (and (= step 4) (= place 1) (is-passed tag) (= held-after held) (= tag-after (tag-after-pass tag))
                (leaves 1))
           (and (= step 5) (= place 1) (not (is-passed tag)) (= held-after 1) (= tag-after new-tag)
                (leaves 1)))))

(define-fun forward ((p Real) (t Real) (o Real)) Real (- (weight k h (- p 1) t o) (weight k h p t o)))
(define-fun rise () Real
  (+ (- (weight k h place-after tag-after held-after) (weight k h place tag held))
     (* kept (forward kept-place kept-tag 1))
     (* lacked (forward lacked-place lacked-tag 0))))
(define-fun shows ((c Real)) Bool
  (and (>= c 0) (is-tag tag-after)
       (<= (+ (ite (= step 5) 1 0) rise) (ite (= step 1) c 0))))

(define-fun claim () Bool (shows (ratio k h)))
(define-fun stronger () Bool (shows (too-low k h)))

; The checks: the claim follows (unsat), the hypothesis can hold (sat), and the stronger bound can fail (sat).
(push 1) (assert (and hypothesis (not claim))) (check-sat) (pop 1)
(push 1) (assert hypothesis) (check-sat) (pop 1)
(push 1) (assert (and hypothesis (not stronger))) (check-sat) (pop 1)
