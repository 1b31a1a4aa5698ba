//! The colour of each thing that a page draws, which is the same in every picture.

/// Okabe and Ito's colours, which stay apart for colour-blind readers, and then two more. Their blue is the optimum's.
const ALGORITHMS: [&str; 8] =
    ["#c05400", "#008a64", "#cc79a7", "#e69f00", "#000", "#754d24", "#6a3d9a", "#8a9a00"];
const OPTIMUM: &str = "#0072b2";
const GREY: &str = "#787878";

#[derive(Clone, Copy)]
pub enum Ink {
    /// One of the algorithms, counted from 0.
    Algorithm(usize),
    Optimum,
    /// A lower bound on the optimum.
    LowerBound,
    Claim,
    Potential,
    Slack,
}

impl Ink {
    /// The variables that the style sheet reads.
    pub fn style(self) -> String {
        const SOLID: (&str, &str) = ("solid", "none");
        const DASHED: (&str, &str) = ("dashed", "6 4");
        const DOTTED: (&str, &str) = ("dotted", "2 3");
        let (colour, (stroke, dashes)) = match self {
            Ink::Algorithm(index) => {
                (ALGORITHMS[index % ALGORITHMS.len()], [SOLID, DASHED, DOTTED][index / ALGORITHMS.len() % 3])
            }
            Ink::Optimum => (OPTIMUM, SOLID),
            Ink::LowerBound => (OPTIMUM, DASHED),
            Ink::Claim => (GREY, DASHED),
            Ink::Potential => ("#6a3d9a", SOLID),
            Ink::Slack => (GREY, DOTTED),
        };
        format!("--side:{colour};--stroke:{stroke};--dashes:{dashes}")
    }
}
