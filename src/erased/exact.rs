//! The exact engine, for any problem.

use advsearch_adversaries::erased::solve;
use advsearch_model::erased::AnyProblem;

use super::input::Input;
use super::player::Player;
use crate::{Adversary, Answer, Contender, Goal, Limits, Problem, Question, Result, Watch};

/// The ratio that is wanted.
pub enum Asked {
    Ratio(Player, Adversary),
    Relative(Player, Player),
    Best,
    BestRandomized,
}

impl Asked {
    /// What a certificate for it answers.
    pub fn question(&self) -> Question<AnyProblem> {
        self.question_about(|player| player.erased())
    }

    fn question_about<P: Problem>(&self, contender: fn(&Player) -> Contender<P>) -> Question<P> {
        match self {
            Asked::Ratio(player, adversary) => Question::Ratio(contender(player), *adversary),
            Asked::Relative(player, rival) => Question::Relative(contender(player), contender(rival)),
            Asked::Best | Asked::BestRandomized => Question::Best,
        }
    }
}

/// Answers a question at the parameters of an input.
pub type Engine = fn(&Input, &Asked, &Limits, &Watch) -> Result<Answer<AnyProblem>>;

/// The engine that all problems share.
pub fn shared(setting: &Input, asked: &Asked, limits: &Limits, watch: &Watch) -> Result<Answer<AnyProblem>> {
    let goal = match asked {
        Asked::BestRandomized => Goal::BestRandomized,
        _ => Goal::Answer(asked.question()),
    };
    solve(&setting.erased().problem, &goal, limits, watch)
}
