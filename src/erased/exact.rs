//! The exact engine, for any problem.

use advsearch_adversaries::erased::solve;
use advsearch_model::erased::AnyProblem;

use super::input::Input;
use super::player::Player;
use crate::{Adversary, Answer, Attack, Goal, Limits, Question, Result, Watch};

/// The ratio that is wanted.
#[derive(Clone)]
pub enum Asked {
    Ratio(Player, Adversary),
    Relative(Player, Player),
    /// The second's hits over the first's, which is the inverse of the ratio that is reported.
    Hits(Player, Player),
    Best,
    BestRandomized,
}

impl Asked {
    /// What a certificate for it answers, about the problem that [`counted`](Self::counted) gives.
    pub fn question(&self) -> Question<AnyProblem> {
        match self {
            Asked::Ratio(player, adversary) => Question::Ratio(player.erased(), *adversary),
            Asked::Relative(player, rival) => Question::Relative(player.erased(), rival.erased()),
            Asked::Hits(player, rival) => Question::Relative(rival.erased(), player.erased()),
            Asked::Best | Asked::BestRandomized => Question::Best,
        }
    }

    /// `problem`, counting what is asked about.
    pub fn counted(&self, problem: &AnyProblem) -> AnyProblem {
        if matches!(self, Asked::Hits(..)) { problem.counting_hits() } else { problem.clone() }
    }

    /// The algorithm, and then its rival.
    pub fn players(&self) -> Vec<&Player> {
        match self {
            Asked::Ratio(player, _) => vec![player],
            Asked::Relative(player, rival) | Asked::Hits(player, rival) => vec![player, rival],
            Asked::Best | Asked::BestRandomized => Vec::new(),
        }
    }

    /// The same question with `player` at the place `side` among those.
    pub fn with(mut self, side: usize, player: Player) -> Asked {
        match (&mut self, side) {
            (Asked::Ratio(held, _) | Asked::Relative(held, _) | Asked::Hits(held, _), 0)
            | (Asked::Relative(_, held) | Asked::Hits(_, held), _) => *held = player,
            _ => {}
        }
        self
    }

    /// Its answer at the parameters of `setting`.
    pub fn solve(&self, setting: &Input, limits: &Limits, watch: &Watch) -> Result<Answer<AnyProblem>> {
        let goal = match self {
            Asked::BestRandomized => Goal::BestRandomized,
            _ => Goal::Answer(self.question()),
        };
        let problem = setting.erased().problem;
        let mut answer = solve(&self.counted(&problem), &goal, limits, watch)?;
        if let Some(Attack::Input(input)) = answer.certificate.lower.as_mut().map(|lower| &mut lower.attack) {
            input.problem = problem;
        }
        Ok(answer)
    }
}
