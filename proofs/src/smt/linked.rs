//! The same questions, put to Z3's library in this process.

use std::time::Duration;

use z3::ast::{Int, Real};
use z3::{Config, SatResult, Solver, with_z3_config};

/// The text that the program would print.
pub(super) fn ask(script: &str, unknowns: &[String], patience: Duration) -> String {
    let mut config = Config::new();
    config.set_timeout_msec(patience.as_millis().min(u32::MAX.into()) as u64);
    with_z3_config(&config, || {
        let solver = Solver::new();
        solver.from_string(script);
        // The library reports no error in a script. It leaves the solver empty.
        if solver.get_assertions().is_empty() {
            return "the script was not accepted".into();
        }
        match (solver.check(), solver.get_model()) {
            (SatResult::Sat, Some(model)) => {
                let value = |name: &String| match name.starts_with('i') {
                    true => model
                        .eval(&Int::new_const(name.as_str()), true)
                        .map(|value| format!("({name} {value})")),
                    false => model
                        .eval(&Real::new_const(name.as_str()), true)
                        .map(|value| format!("({name} {value})")),
                };
                format!("sat\n({})", unknowns.iter().filter_map(value).collect::<String>())
            }
            (SatResult::Unsat, _) => "unsat".into(),
            _ => "unknown".into(),
        }
    })
}
