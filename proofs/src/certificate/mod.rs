//! Certificates, and the verifier that trusts nothing in them.
//!
//! A certificate names positions only by how they are reached, or by their order in a product. The verifier rebuilds each from the problem's
//! rules, and recomputes every step.

mod follow;
mod grid;
mod lower;
pub(crate) mod reports;
mod rule;
mod table;
mod upper;

use advsearch_model::{Adversary, Arena, Chain, Error, Instance, Num, Problem, Question, Ratio};

#[doc(hidden)]
pub use self::follow::{Follower, PotentialTable};
#[doc(hidden)]
pub use self::grid::Grid;
pub use self::rule::{Rule, greedy_player};
pub use self::table::{Row, Step};

/// Evidence for bounds on the answer to a [`Question`].
#[derive(Clone, Debug)]
pub struct Certificate<P: Problem> {
    /// Whether positions are listed up to renaming.
    pub symmetric: bool,
    /// The evidence that the ratio is no higher. An infinite ratio needs none.
    pub upper: Option<Upper>,
    /// The evidence that it is no lower. A ratio of zero needs none.
    pub lower: Option<Lower<P>>,
}

/// A potential function that shows `ALG <= ratio * OPT + additive`.
#[derive(Clone, Debug)]
pub struct Upper {
    /// The ratio.
    pub ratio: Num,
    /// The potential at the start. For a given algorithm, no smaller constant works with this ratio.
    pub additive: Num,
    /// Every position that can come about, with the least potential that works there.
    pub potential: Vec<Row>,
    /// For the best randomized ratio, the algorithm that the potential is about.
    pub rule: Option<Rule>,
}

/// A way for the adversary to force a ratio.
#[derive(Clone, Debug)]
pub struct Lower<P: Problem> {
    /// The ratio.
    pub ratio: Ratio,
    /// How it is forced.
    pub attack: Attack<P>,
}

/// What an adversary does.
#[derive(Clone, Debug)]
pub enum Attack<P: Problem> {
    /// It makes one input.
    Input(Instance<P>),
    /// It reacts to the algorithm. A row's value is its credit there: how far it may yet fall behind the ratio.
    Strategy(Vec<Row>),
    /// It draws the input from a chain, and has these credits against any algorithm (Yao's principle).
    Random(Chain, Vec<Row>),
}

/// Why a certificate is not accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Rejection {
    /// It does not show what it says.
    Invalid(String),
    /// It could not be checked.
    Unchecked(Error),
}

impl From<Error> for Rejection {
    fn from(error: Error) -> Rejection {
        Rejection::Unchecked(error)
    }
}

type Checked<T = ()> = Result<T, Rejection>;

fn require(condition: bool, cause: impl FnOnce() -> String) -> Checked {
    if condition { Ok(()) } else { Err(Rejection::Invalid(cause())) }
}

impl<P: Problem> Certificate<P> {
    /// The ratio is at least this.
    pub fn ratio_lower(&self) -> Ratio {
        self.lower.as_ref().map_or(Num::ZERO.into(), |lower| lower.ratio.clone())
    }

    /// The ratio is at most this.
    pub fn ratio_upper(&self) -> Ratio {
        self.upper.as_ref().map_or(Ratio::Infinite, |upper| upper.ratio.clone().into())
    }

    /// Whether it is about randomized algorithms, as an answer to [`Question::Best`].
    pub fn is_randomized(&self) -> bool {
        self.upper.as_ref().is_some_and(|upper| upper.rule.is_some())
            || self.lower.as_ref().is_some_and(|lower| matches!(lower.attack, Attack::Random(..)))
    }

    /// Checks both bounds as an answer to `question`.
    pub fn verify(&self, problem: &P, question: &Question<P>) -> Checked {
        self.verify_with(problem, question, None)
    }

    /// The same, where a `grid` may stand in the place of the potential's rows.
    #[doc(hidden)]
    pub fn verify_with(&self, problem: &P, question: &Question<P>, grid: Option<&Grid>) -> Checked {
        let randomized = self.is_randomized();
        require(!randomized || matches!(question, Question::Best), || "it answers another question".into())?;
        let arena = |question: &Question<P>, symmetric: bool| {
            let arena = Arena::new(problem, question, symmetric)?;
            require(arena.is_symmetric() == symmetric, || "it uses a symmetry that does not hold".into())
                .map(|()| arena)
        };
        if let Some(upper) = &self.upper {
            let arena = match &upper.rule {
                Some(rule) => arena(&Question::Ratio(rule.player(problem)?, Adversary::Oblivious), false)?,
                None => arena(question, self.symmetric)?,
            };
            match grid {
                Some(grid) => grid.check(&grid.product(&arena)?, upper)?,
                None => upper::check(&arena, upper)?,
            }
        }
        let Some(Lower { ratio, attack }) = &self.lower else { return Ok(()) };
        match attack {
            Attack::Input(input) => lower::check_input(problem, question, input, ratio),
            Attack::Strategy(_) if randomized => {
                Err(Rejection::Invalid("an oblivious adversary cannot react".into()))
            }
            Attack::Strategy(rows) => lower::check_strategy(&arena(question, self.symmetric)?, rows, ratio),
            Attack::Random(chain, rows) => {
                lower::check_chain(chain, problem)?;
                lower::check_strategy(&arena(&Question::BestOn(chain.clone()), false)?, rows, ratio)
            }
        }
    }
}
