//! L#, from Vaandrager, Garhewal, Rot and Wißmann, "A New Approach for Active Automata Learning Based on Apartness".
//!
//! The basis is a set of nodes of the observation tree that are known to be different states. Each step out of it
//! leads to a frontier node, whose candidates are the states that it is not known to differ from. Questions narrow
//! those to one, which gives the hypothesis its step, or to none, which gives it a new state.

use std::collections::VecDeque;

use advsearch_model::{Error, Halt, counted};

use super::machine::{Alphabet, Machine};
use super::plan::Plan;
use super::teacher::{Asked, Teacher};
use super::tree::{Node, Tree, Word};

/// By what factor the basis grows before the plan for all of it is made anew.
const REPLAN: f64 = 1.1;
/// How many of the tree's contradictions of a hypothesis are collected in one pass.
const CONFLICTS: usize = 256;
/// The longest word that is kept for tests. A longer one only shows a counter.
const MAX_SEPARATOR: usize = 64;
/// The most requests of the scan that ends a question.
const MAX_SCAN: usize = 4;

/// What is known of one step out of a state of the basis.
enum Step {
    /// Nothing: any state may follow.
    Open,
    Frontier(Node, Vec<u32>),
    /// It leads to a node of the basis.
    Basis,
}

pub(super) struct Learner {
    pub teacher: Teacher,
    pub hypothesis: Machine,
    /// The word that leads to each state.
    pub access: Vec<Word>,
    /// The words that have shown a step to differ from its only candidate.
    pub separators: Vec<Word>,
    tree: Tree,
    basis: Vec<Node>,
    /// Numbered as those of the hypothesis are.
    steps: Vec<Step>,
    /// The steps that may have other than one candidate.
    unsettled: VecDeque<usize>,
    /// The first plan for an open step, and how many states there were when it was made.
    opening: (Option<Box<Plan>>, usize),
    /// The most states, and the most bytes.
    pub limits: (usize, usize),
    stack: Vec<(Node, Node)>,
}

impl Learner {
    pub fn new(teacher: Teacher, limits: (usize, usize)) -> Learner {
        let (pages, is_symmetric) = (teacher.pages.len(), teacher.alphabet == Alphabet::Recency);
        let mut learner = Learner {
            hypothesis: Machine { alphabet: teacher.alphabet, pages, steps: Vec::new() },
            teacher,
            access: Vec::new(),
            separators: Vec::new(),
            tree: Tree::new(pages, is_symmetric),
            basis: Vec::new(),
            steps: Vec::new(),
            unsettled: VecDeque::new(),
            opening: (None, 0),
            limits,
            stack: Vec::new(),
        };
        learner.add_state(0, Vec::new());
        learner
    }

    /// Works until the hypothesis agrees with every answer so far.
    pub fn settle(&mut self) -> Asked<()> {
        // Filling the cache and then asking for each page shows at once much that tests would have to stumble on.
        let pages = self.tree.symbols;
        if self.hypothesis.alphabet == Alphabet::Recency {
            self.observe(&Vec::from_iter((0..pages).chain((0..pages).rev()).map(|symbol| symbol as u8)))?;
        }
        loop {
            self.identify_all()?;
            let step = |state, symbol| Some(self.hypothesis.step(state, symbol));
            let conflicts = self.tree.search(0, 0, &step, CONFLICTS);
            if conflicts.is_empty() {
                return Ok(());
            }
            conflicts.iter().try_for_each(|word| self.resolve(word))?;
        }
    }

    /// Takes in the answers to `word`, and changes the hypothesis until it gives them.
    pub fn refine(&mut self, word: &[u8], hits: &[bool]) -> Asked<()> {
        self.record(word, hits)?;
        self.resolve(word)
    }

    /// Changes the hypothesis until it gives the answers that the tree has for `word`.
    fn resolve(&mut self, word: &[u8]) -> Asked<()> {
        while let Some(length) = self.agreeing(word) {
            let step = self.blame(word[..length].to_vec())?;
            self.unsettled.push_back(step);
            self.identify_all()?;
        }
        Ok(())
    }

    /// For how many symbols the hypothesis answers `word` as the tree does, unless that is all of them.
    fn agreeing(&self, word: &[u8]) -> Option<usize> {
        let (mut node, mut state) = (0, 0);
        for (length, &symbol) in word.iter().enumerate() {
            let ((child, hit), (next, expected)) =
                (self.tree.step(node, symbol.into())?, self.hypothesis.step(state, symbol.into()));
            if hit != expected {
                return Some(length);
            }
            (node, state) = (child, next);
        }
        None
    }

    /// Finds a step that differs from its candidate by halving `word`, whose node differs from its state.
    fn blame(&mut self, mut word: Word) -> Asked<usize> {
        loop {
            let (step, length) = self.leaving_the_basis(&word);
            if length == word.len() || self.is_apart_from_its_state(&word[..length]) {
                let (node, state) = self.follow(&word[..length]);
                let separator = self.tree.witness(node, self.basis[state]);
                self.separators.extend(separator.filter(|separator| separator.len() <= MAX_SEPARATOR));
                return Ok(step);
            }
            let (node, state) = self.follow(&word);
            let witness =
                self.tree.witness(node, self.basis[state]).expect("the node differs from its state");
            let (front, back) = word.split_at((length + word.len()) / 2);
            let shortcut = [&self.access[self.follow(front).1], back].concat();
            self.observe(&[&shortcut[..], &witness].concat())?;
            word = if self.is_apart_from_its_state(front) { front.to_vec() } else { shortcut };
        }
    }

    /// The first step of `word` that leads to the frontier, and how many symbols it takes to get there.
    fn leaving_the_basis(&self, word: &[u8]) -> (usize, usize) {
        let mut state = 0;
        for (place, &symbol) in word.iter().enumerate() {
            let step = state * self.tree.symbols + usize::from(symbol);
            if !matches!(self.steps[step], Step::Basis) {
                return (step, place + 1);
            }
            state = self.hypothesis.steps[step].0 as usize;
        }
        unreachable!("a node of the basis does not differ from its own state")
    }

    /// The node and the state that a word of the tree leads to.
    fn follow(&self, word: &[u8]) -> (Node, usize) {
        let state = word.iter().fold(0, |state, &symbol| self.hypothesis.step(state, symbol.into()).0);
        (self.tree.find(word).expect("the word has been asked"), state as usize)
    }

    fn is_apart_from_its_state(&mut self, word: &[u8]) -> bool {
        let (node, state) = self.follow(word);
        self.tree.are_apart(node, self.basis[state], &mut self.stack)
    }

    fn identify_all(&mut self) -> Asked<()> {
        while let Some(&step) = self.unsettled.front() {
            self.identify(step)?;
            self.unsettled.pop_front();
        }
        Ok(())
    }

    /// Narrows the candidates of `step` to one, or makes its node a state.
    fn identify(&mut self, step: usize) -> Asked<()> {
        let (state, symbol) = (step / self.tree.symbols, step % self.tree.symbols);
        let word = [&self.access[state][..], &[symbol as u8]].concat();
        let mut candidates = match &self.steps[step] {
            Step::Basis => return Ok(()),
            Step::Frontier(_, candidates) => candidates.clone(),
            Step::Open => {
                self.open(&word)?;
                (0..self.basis.len() as u32).collect()
            }
        };
        let (node, hit) = self.tree.step(self.basis[state], symbol).expect("the step has been asked");
        loop {
            Halt::check()?;
            candidates
                .retain(|&other| !self.tree.are_apart(node, self.basis[other as usize], &mut self.stack));
            match candidates[..] {
                [] => return self.promote(step, word, (node, hit)),
                [only] => {
                    self.hypothesis.steps[step] = (only, hit);
                    self.steps[step] = Step::Frontier(node, vec![only]);
                    return Ok(());
                }
                _ => self.separate(&word, &candidates)?,
            }
        }
    }

    /// Asks the first question about a step, by a plan for all states. Making one for each step would be slow.
    fn open(&mut self, word: &[u8]) -> Asked<()> {
        if self.basis.len() as f64 > REPLAN * self.opening.1 as f64 {
            self.opening = (Plan::separating(&self.tree, &self.basis), self.basis.len());
        }
        let plan = self.opening.0.take();
        let asked = self.observe_by(word, plan.as_deref());
        self.opening.0 = plan;
        asked
    }

    /// Asks a question after `word` that rules out at least one of two or more `candidates`.
    fn separate(&mut self, word: &[u8], candidates: &[u32]) -> Asked<()> {
        let nodes = Vec::from_iter(candidates.iter().map(|&state| self.basis[state as usize]));
        match Plan::separating(&self.tree, &nodes) {
            Some(plan) => self.observe_by(word, Some(&plan)),
            None => {
                let witness = self.tree.witness(nodes[0], nodes[1]).expect("the states of the basis differ");
                self.observe(&[word, &witness].concat())
            }
        }
    }

    fn promote(&mut self, step: usize, word: Word, (node, hit): (Node, bool)) -> Asked<()> {
        if self.basis.len() >= self.limits.0 {
            return Err(Error::Limit(format!(
                "the cache has more than {} (--max-states)",
                counted(self.limits.0 as u64, "state")
            ))
            .into());
        }
        let state = self.basis.len() as u32;
        (self.steps[step], self.hypothesis.steps[step]) = (Step::Basis, (state, hit));
        for (other, known) in self.steps.iter_mut().enumerate() {
            if let Step::Frontier(frontier, candidates) = known
                && !self.tree.are_apart(*frontier, node, &mut self.stack)
            {
                candidates.push(state);
                self.unsettled.extend((candidates.len() == 2).then_some(other));
            }
        }
        self.add_state(node, word);
        Ok(())
    }

    fn add_state(&mut self, node: Node, word: Word) {
        self.basis.push(node);
        self.access.push(word);
        for _ in 0..self.tree.symbols {
            self.unsettled.push_back(self.steps.len());
            self.steps.push(Step::Open);
            self.hypothesis.steps.push((0, false));
        }
    }

    fn observe(&mut self, word: &[u8]) -> Asked<()> {
        self.observe_by(word, None)
    }

    /// Has `word` in the tree, and after it the path that the cache takes through `plan`.
    fn observe_by(&mut self, word: &[u8], mut plan: Option<&Plan>) -> Asked<()> {
        let (mut word, mut node) = (word.to_vec(), self.tree.find(word));
        while let Some((known, Plan { symbol, next })) = node.zip(plan) {
            let Some((child, hit)) = self.tree.step(known, (*symbol).into()) else { break };
            word.push(*symbol);
            (node, plan) = (Some(child), next[usize::from(hit)].as_deref());
        }
        if node.is_some() && plan.is_none() {
            return Ok(());
        }
        let mut query = self.teacher.begin()?.in_order_of_first_use();
        let mut hits = query.ask(&word)?;
        while let Some(Plan { symbol, next }) = plan {
            let hit = query.ask(&[*symbol])?[0];
            word.push(*symbol);
            hits.push(hit);
            plan = next[usize::from(hit)].as_deref();
        }
        // A scan shows much of a cache's state, and costs less here than in a question of its own. Plans then build
        // on it. The smallest machines are done before that pays.
        let pages = self.tree.symbols;
        if self.hypothesis.alphabet == Alphabet::Recency && self.basis.len() > pages {
            let scan = vec![(pages - 1) as u8; pages.min(MAX_SCAN)];
            hits.extend(query.ask(&scan)?);
            word.extend(scan);
        }
        self.record(&word, &hits)
    }

    fn record(&mut self, word: &[u8], hits: &[bool]) -> Asked<()> {
        let mut node = 0;
        for (&symbol, &hit) in word.iter().zip(hits) {
            node = self.tree.add(node, symbol.into(), hit).ok_or_else(super::not_deterministic)?;
        }
        match self.tree.bytes() > self.limits.1 {
            true => {
                Err(Error::Limit(format!("the answers need more than {} MiB", self.limits.1 >> 20)).into())
            }
            false => Ok(()),
        }
    }
}
