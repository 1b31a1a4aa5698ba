//! Witness files: an instance, with a `finding` that says what it shows.

use serde_json::{Map, Value, json};

use crate::erased::{Input, Player, Witness};
use crate::format::{Fields, Format, read_instance};
use crate::{Basis, Bound, Error, Instance, Ratio, Result};

/// An input that a job has found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct WitnessFile {
    /// Its requests in a line, for a person.
    pub requests: String,
    /// All of it, as it is saved and as [`verify`](super::verify()) reads it.
    pub fields: Map<String, Value>,
}

impl WitnessFile {
    /// The input, which must be one of `P`.
    pub fn instance<P: Format>(&self) -> Result<Instance<P>> {
        let fields = Fields(self.fields.clone());
        match fields.text("problem")? {
            Some(name) if name != P::NAME => {
                Err(Error::input(format!("this is an input of {name}, not of {}", P::NAME)))
            }
            _ => Ok(read_instance(&fields)?.0),
        }
    }

    /// `input` with all that it takes to replay `player` on it.
    pub(super) fn of(player: &Player, input: &Input) -> WitnessFile {
        let mut fields = input.write();
        fields.extend(player.parameters().clone());
        WitnessFile { requests: input.show(), fields }
    }

    /// The same, with the ratio that it is known to force.
    pub(super) fn forcing(player: &Player, input: &Input, ratio: &Ratio) -> WitnessFile {
        let mut file = WitnessFile::of(player, input);
        let mut finding = json!({"algorithm": player.name(), "ratio": ratio.to_string()});
        if let Some(rival) = player.rival() {
            file.fields.extend(rival.parameters().clone());
            finding["against"] = rival.name().into();
        }
        file.fields.insert("finding".into(), finding);
        file
    }

    /// `input` as one on which `player` and `rival` first pay differently at `step`.
    pub(super) fn separating([player, rival]: &[Player; 2], input: &Input, step: usize) -> WitnessFile {
        let mut file = WitnessFile::of(player, input);
        file.fields.extend(rival.parameters().clone());
        let finding = json!({"algorithm": player.name(), "against": rival.name(), "differs_at": step});
        file.fields.insert("finding".into(), finding);
        file
    }

    /// The same, stating no more than its costs show, and the claim that it has `refuted`, if there is one.
    pub(super) fn showing(
        player: &Player,
        Witness { input, costs }: &Witness,
        refuted: Option<&Bound>,
    ) -> WitnessFile {
        let measured = player.engines().measured(input, costs.clone());
        let mut file = WitnessFile::forcing(player, input, &measured.ratio_to_state());
        let finding = &mut file.fields["finding"];
        if let Some(claim) = refuted {
            finding["refutes"] = claim.to_string().into();
        }
        if let Basis::Observed { turns, .. } = costs.basis {
            // Without being told, a check watches for as long as the claim needs, or else for the usual time.
            let is_usual = refuted.is_some() || turns == input.usual_turns();
            if !is_usual || measured.ratio_shown().is_none() {
                finding["observed_turns"] = turns.into();
            }
        }
        file
    }

    /// `input` as a counterexample to the catalogue's claim `id`.
    pub(super) fn of_statement(input: &Input, id: Option<&str>) -> WitnessFile {
        let mut fields = input.write();
        fields.extend(id.map(|id| ("finding".into(), json!({"statement": id}))));
        WitnessFile { requests: input.show(), fields }
    }
}
