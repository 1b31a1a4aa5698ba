//! Puts questions to the cache, under the referee, and counts them.

use advsearch_model::erased::{AnyProblem, AnyValue};
use advsearch_model::{Contender, Dice, Error, Instance, Problem, Requests, Result, Run, parallel};

use super::machine::{Alphabet, Machine, Naming};
use crate::Failure;

pub(super) type Asked<T> = Result<T, Failure<AnyProblem>>;

/// How much a cache has been asked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Effort {
    /// Runs from an empty cache.
    pub queries: u64,
    /// Requests in all of them.
    pub requests: u64,
}

#[derive(Clone)]
pub(super) struct Teacher {
    pub problem: AnyProblem,
    pub contender: Contender<AnyProblem>,
    /// The request for each page.
    pub pages: Vec<AnyValue>,
    pub alphabet: Alphabet,
    pub effort: Effort,
}

/// One run from an empty cache.
pub(super) struct Query<'a> {
    teacher: &'a mut Teacher,
    run: Run<AnyProblem>,
    dice: Dice,
    naming: Naming,
    asked: Vec<AnyValue>,
    takes_first_unused: bool,
}

impl Teacher {
    pub fn new(problem: &AnyProblem, contender: &Contender<AnyProblem>) -> Result<Teacher> {
        let pages = match problem.requests() {
            Requests::Names { request, limit: Some(limit), .. } if limit as usize <= Machine::MAX_PAGES => {
                (0..limit).map(request).collect()
            }
            _ => {
                return Err(Error::input(format!(
                    "a cache is learned over a few pages: give pages=N, up to {}; one more than k is a start",
                    Machine::MAX_PAGES
                )));
            }
        };
        let (problem, contender) = (problem.clone(), contender.clone());
        Ok(Teacher { problem, contender, pages, alphabet: Alphabet::Pages, effort: Effort::default() })
    }

    /// Each query has a seed of its own, so that chance shows as a contradiction.
    pub fn begin(&mut self) -> Result<Query<'_>> {
        self.effort.queries += 1;
        let (run, dice) = (self.contender.start(&self.problem)?, Dice::seeded(self.effort.queries));
        let naming = Naming::new(self.alphabet, self.pages.len());
        Ok(Query { teacher: self, run, dice, naming, asked: Vec::new(), takes_first_unused: false })
    }

    /// Whether each request of `word` is a hit.
    pub fn ask(&mut self, word: &[u8]) -> Asked<Vec<bool>> {
        self.begin()?.ask(word)
    }

    /// The same for several words, side by side.
    pub fn ask_all(&mut self, words: &[&[u8]]) -> Asked<Vec<Vec<bool>>> {
        let answers = parallel::map(words.len(), |index| {
            let effort = Effort { queries: self.effort.queries + index as u64, requests: 0 };
            Teacher { effort, ..self.clone() }.ask(words[index])
        });
        self.effort.queries += words.len() as u64;
        self.effort.requests += words.iter().map(|word| word.len() as u64).sum::<u64>();
        answers.into_iter().collect()
    }

    /// The input that `word` stands for.
    pub fn input(&self, word: &[u8]) -> Instance<AnyProblem> {
        let mut naming = Naming::new(self.alphabet, self.pages.len());
        let requests = word.iter().map(|&symbol| self.pages[naming.request(symbol.into()) as usize].clone());
        Instance::finite(&self.problem, requests.collect())
    }

    /// The reverse, for pages by their numbers.
    pub fn word(&self, pages: impl IntoIterator<Item = usize>) -> Vec<u8> {
        let mut naming = Naming::new(self.alphabet, self.pages.len());
        pages
            .into_iter()
            .filter_map(|page| naming.request_page(page as u32))
            .map(|symbol| symbol as u8)
            .collect()
    }
}

impl Query<'_> {
    /// The same, but a symbol by recency whose page was never requested gets the first such page.
    pub fn in_order_of_first_use(self) -> Self {
        Query { takes_first_unused: self.teacher.alphabet == Alphabet::Recency, ..self }
    }

    /// Goes on with `word`, and says whether each of its requests is a hit.
    pub fn ask(&mut self, word: &[u8]) -> Asked<Vec<bool>> {
        let (Teacher { problem, pages, effort, .. }, from) = (&mut *self.teacher, self.asked.len());
        for &symbol in word {
            let last = if self.takes_first_unused { self.naming.recent().len() } else { usize::MAX };
            self.asked.push(pages[self.naming.request(last.min(symbol.into())) as usize].clone());
        }
        self.run.announce(&self.asked[from..]);
        effort.requests += word.len() as u64;
        let mut hits = Vec::with_capacity(word.len());
        for place in from..self.asked.len() {
            match self.run.serve(problem, &self.asked[place], &mut self.dice) {
                Ok((_, cost)) => hits.push(cost.is_zero()),
                Err(limit @ Error::Limit(_)) => return Err(limit.into()),
                Err(error) => {
                    let input = Some(Box::new(Instance::finite(problem, self.asked.clone())));
                    return Err(Failure { error: error.at(format!("request {}", place + 1)), input });
                }
            }
        }
        Ok(hits)
    }
}
