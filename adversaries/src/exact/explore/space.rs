//! What a listing asks of the positions that it lists.

use advsearch_model::{Error, Result};

use crate::exact::graph::{Edge, Graph, Label};

/// The longest key. States that outgrow it are a sign that there are infinitely many.
const MAX_KEY: usize = 1 << 16;

/// A way to number positions and to find their arcs.
pub(super) trait Space: Send + Sync + 'static {
    /// What stands for a position until its arcs are found.
    type Held: Send + Sync;
    /// A position that had no number when it was met.
    type Fresh: Send;

    /// Does what is shared by the states of `batch`, before any of them is expanded.
    fn prepare(&mut self, _batch: &[Self::Held], _graph: &Graph) -> Result<()> {
        Ok(())
    }

    fn expand(&self, held: &Self::Held, graph: &Graph) -> Result<Expansion<Self::Fresh>>;

    fn key_length(&self, fresh: &Self::Fresh) -> usize;

    /// The position's number, and what stands for it if that is new.
    fn admit(&mut self, fresh: &Self::Fresh) -> (u32, Option<Self::Held>);

    fn key(&self, state: usize) -> Vec<u8>;
}

/// The arcs of one state, before the positions that are new have numbers.
pub(super) struct Expansion<F> {
    pub edges: Vec<Edge>,
    /// The arcs whose label is new.
    pub labels: Vec<(usize, Label)>,
    /// The arcs whose target is new, each with its action and its branch.
    pub targets: Vec<(usize, [u32; 2], F)>,
}

impl<F> Expansion<F> {
    pub fn with_capacity(arcs: usize) -> Self {
        Expansion { edges: Vec::with_capacity(arcs), labels: Vec::new(), targets: Vec::new() }
    }

    /// Adds an arc. Its label and its target each come as a number, or else as what has none yet.
    #[inline]
    pub fn push(&mut self, step: [u32; 2], label: Result<u32, Label>, target: Result<u32, F>) {
        let at = self.edges.len();
        let label = label.map_err(|new| self.labels.push((at, new))).unwrap_or(0);
        let target = target.map_err(|new| self.targets.push((at, step, new))).unwrap_or(0);
        self.edges.push(Edge { target, label });
    }
}

pub(super) fn bounded(key: Vec<u8>) -> Result<Vec<u8>> {
    match key.len() > MAX_KEY {
        true => Err(Error::Limit(format!("one state takes more than {MAX_KEY} bytes to write"))),
        false => Ok(key),
    }
}
