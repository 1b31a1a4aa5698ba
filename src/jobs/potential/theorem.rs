//! Has Z3 prove a potential for every size.

use super::stage::Stage;
use super::subject::Context;
use crate::entry::{Conjecture, Encoded};
use crate::judge::Ruling;
use crate::z3::{Script, Z3};
use crate::{Error, Result, Verdict, counted};

/// `conjecture` as a question for Z3, about every size like those of `stages`.
pub(super) fn encode(stages: &[Stage], conjecture: Conjecture) -> Result<Encoded> {
    let settings = Vec::from_iter(stages.iter().map(|stage| stage.subject.setting.clone()));
    let encoded = stages[0].subject.player.for_every_size(&settings, conjecture);
    encoded.ok_or_else(|| Error::Limit("only paging has a proof for every k".into()))?
}

/// Z3 is asked about more steps than can come about, so that a step which fails refutes nothing.
pub(super) fn prove(context: &Context, encoded: &Encoded) -> Result<Ruling> {
    let (z3, script) = (Z3::find()?, Script(&encoded.script));
    script.tie(&z3, &encoded.samples, context.watch)?;
    Ok(match script.prove(&z3, false, context.watch)? {
        (Verdict::Proved, scope) => {
            let steps = counted(encoded.samples.len() as u64, "real step");
            let tie =
                format!("the code followed it on {}, and the proof is tied to {steps}", encoded.evidence);
            Ruling::new(Verdict::Proved, format!("{scope}, about the rule below; {tie}"))
        }
        (Verdict::Refuted, _) => {
            let why = format!(
                "Z3 finds a step that this formula does not pay for, among {}",
                script.heading("Scope:")
            );
            Ruling::new(Verdict::Inconclusive, why)
        }
        (_, why) => Ruling::new(Verdict::Inconclusive, why),
    })
}
