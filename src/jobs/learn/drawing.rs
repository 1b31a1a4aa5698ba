//! A machine in Graphviz's language.

use std::collections::BTreeMap;

use advsearch_adversaries::learn::{Alphabet, Machine};

/// The most states that are drawn.
pub const MAX_STATES: usize = 500;

/// One arrow for all the symbols that lead one way, which is dashed for a miss.
pub fn dot(machine: &Machine) -> String {
    let legend = match machine.alphabet {
        Alphabet::Recency => "an arrow's numbers are ranks of recency, with 0 for the last page requested",
        Alphabet::Pages => "an arrow's numbers are pages",
    };
    let mut text = format!("digraph cache {{\n  label=\"{legend}; a dashed one is a miss\";\n");
    text += "  rankdir=LR;\n  node [shape=circle];\n  0 [shape=doublecircle];\n";
    for (state, steps) in machine.steps.chunks(machine.pages).enumerate() {
        let mut arrows = BTreeMap::<_, Vec<String>>::new();
        for (symbol, step) in steps.iter().enumerate() {
            arrows.entry(step).or_default().push(symbol.to_string());
        }
        for ((next, hit), symbols) in arrows {
            let style = if *hit { "solid" } else { "dashed" };
            text += &format!("  {state} -> {next} [label=\"{}\", style={style}];\n", symbols.join(" "));
        }
    }
    text + "}\n"
}
