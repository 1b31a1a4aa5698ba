//! What a problem's entry in the catalogue is made of.

mod abilities;
mod algorithm;
mod best;
mod construction;
mod lookup;
mod picture;
mod potentials;
mod released_members;
mod survey;

pub use self::abilities::{ForCommands, ForFiles, ForZ3, Hunch, Solver, TextFormat, optimum_by_z3};
pub use self::algorithm::{Contests, Detail, Details, NamedAlgorithm};
pub use self::construction::{Construction, construction};
pub(crate) use self::construction::{MAX_CONSTRUCTED, OPPONENT, Source, Stream, check_length};
pub(crate) use self::lookup::opponent;
pub use self::lookup::{algorithm, algorithms};
pub use self::picture::{Map, Picture};
pub use self::potentials::{
    CachedPage, Conjecture, Encoded, Feature, ForPotentials, Served, WorkFeature, WorkFunctions,
};
use self::released_members::released_members;
pub use self::survey::{Cell, Job, Survey, Table};
use crate::format::{Fields, Format};
use crate::{Claim, Domain, Result};

/// A parameter's name and meaning.
pub type Parameter = (&'static str, &'static str);

/// A problem that can join the catalogue, and so gets every command.
pub trait Catalogued: Format {
    /// The problem in a sentence.
    const ABOUT: &'static str;
    /// Its parameters.
    const PARAMETERS: &'static [Parameter];

    /// Its algorithms.
    fn algorithms() -> Vec<NamedAlgorithm<Self>>;

    /// Its named inputs. The default is the cruel adversary.
    fn constructions() -> Vec<Construction<Self>> {
        vec![Construction::cruel()]
    }

    /// The statements about it that `check` runs.
    fn claims() -> Vec<Claim<Self>> {
        Self::FOR_COMMANDS.twinned_claims.into_iter().flat_map(|claims| claims()).map(Claim::from).collect()
    }

    /// The experiments on it that `survey` runs.
    fn surveys() -> Vec<Survey> {
        Vec::new()
    }

    /// The parameters for a hunt, which varies those that it may and that `fields` leaves out.
    fn open(fields: &Fields) -> Result<(Self, Domain<Self>)> {
        Ok((Self::read(fields)?, Domain::default()))
    }

    /// How its traces and its own file formats are read and written.
    const FOR_FILES: ForFiles<Self> = ForFiles::DEFAULT;
    /// What `replay`, `opt` and `--html` can add for it.
    const FOR_COMMANDS: ForCommands<Self> = ForCommands::DEFAULT;
    /// Its formulas, and the proofs about it.
    const FOR_Z3: ForZ3<Self> = ForZ3::DEFAULT;
    /// What `potential` makes a formula of.
    const FOR_POTENTIALS: ForPotentials<Self> = ForPotentials::DEFAULT;

    released_members!();
}

/// Every field that an instance or a witness of `P` may have.
pub fn stored_fields<P: Catalogued>() -> Vec<&'static str> {
    let mut parameters = vec![P::PARAMETERS];
    for algorithm in P::algorithms() {
        parameters.push(algorithm.parameters);
    }
    let mut fields = fields_of(&parameters, P::REQUESTS);
    fields.extend(P::HAS_RENAMING.then_some("renaming"));
    fields
}

fn fields_of(parameters: &[&[Parameter]], requests: &'static str) -> Vec<&'static str> {
    let names = parameters.iter().copied().flatten().chain(best::PARAMETERS).map(|(name, _)| *name);
    names.chain(["version", "problem", requests, "cycle", "finding"]).collect()
}
