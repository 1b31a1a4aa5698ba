//! Random inputs for quickcheck.

use quickcheck::{Arbitrary, Gen};

use crate::{Instance, Problem, abilities};

/// A finite input at arbitrary parameters. Shrinking keeps the parameters.
impl<P: Problem + Arbitrary> Arbitrary for Instance<P> {
    fn arbitrary(source: &mut Gen) -> Self {
        let problem = P::arbitrary(source);
        let menu = problem.requests().menu();
        let used = &menu[..menu.len().min(1 + usize::arbitrary(source) % (2 * menu.len()).max(1))];
        let length =
            usize::arbitrary(source) % (1 + source.size().min(abilities::search_hints(&problem).length));
        let requests = (0..length).filter_map(|_| source.choose(used).cloned()).collect();
        Instance::finite(&problem, requests)
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let (whole, length) = (self.clone(), self.requests.len());
        let widths =
            std::iter::successors(Some(length), |width| Some(width / 2)).take_while(|width| *width > 0);
        let blocks =
            widths.flat_map(move |width| (0..=length - width).step_by(width).map(move |at| at..at + width));
        Box::new(blocks.map(move |block| {
            let mut shorter = whole.clone();
            shorter.requests.drain(block);
            shorter
        }))
    }
}
