//! The exact engine, for any problem.

use advsearch_adversaries::erased::solve;
use advsearch_model::erased::AnyProblem;

use super::input::Input;
use super::player::Player;
use crate::{Adversary, Answer, Goal, Limits, Question, Result, Watch};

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
        match self {
            Asked::Ratio(player, adversary) => Question::Ratio(player.erased(), *adversary),
            Asked::Relative(player, rival) => Question::Relative(player.erased(), rival.erased()),
            Asked::Best | Asked::BestRandomized => Question::Best,
        }
    }

    /// Its answer at the parameters of `setting`.
    pub fn solve(&self, setting: &Input, limits: &Limits, watch: &Watch) -> Result<Answer<AnyProblem>> {
        let goal = match self {
            Asked::BestRandomized => Goal::BestRandomized,
            _ => Goal::Answer(self.question()),
        };
        solve(&setting.erased().problem, &goal, limits, watch)
    }
}
