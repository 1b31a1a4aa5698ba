//! Classes of things that are alike, as colour refinement splits them round by round.

use std::hash::Hash;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// What needs more rounds is a long chain, which has little to fold.
pub(crate) const MAX_ROUNDS: usize = 64;

/// The class of each member, and the size of each class. They are numbered as they first come.
pub(crate) struct Classes {
    pub of: Vec<usize>,
    pub sizes: Vec<usize>,
}

impl Classes {
    /// Members with equal `traits` share a class.
    pub fn by(traits: impl Iterator<Item = impl Hash + Eq>) -> Classes {
        let mut known = IndexSet::<_, FxBuildHasher>::default();
        let of = Vec::from_iter(traits.map(|own| known.insert_full(own).0));
        let mut sizes = vec![0; known.len()];
        of.iter().for_each(|&class| sizes[class] += 1);
        Classes { of, sizes }
    }

    pub fn count(&self) -> usize {
        self.sizes.len()
    }
}
