//! A position in every chain, packed into one number so that two compare in a few instructions.

/// Each chain has a field, with a guard bit above it.
pub(super) struct Packing {
    shifts: Vec<u32>,
    masks: Vec<u128>,
    guards: u128,
}

impl Packing {
    /// `None` if the chains need more than 128 bits.
    pub fn new(chains: &[Vec<u32>]) -> Option<Packing> {
        let (mut packing, mut shift) = (Packing { shifts: Vec::new(), masks: Vec::new(), guards: 0 }, 0);
        for chain in chains {
            let bits = usize::BITS - chain.len().leading_zeros();
            packing.guards |= 1u128.checked_shl(shift + bits)?;
            packing.shifts.push(shift);
            packing.masks.push((1 << bits) - 1);
            shift += bits + 1;
        }
        Some(packing)
    }

    #[inline]
    pub fn get(&self, packed: u128, chain: usize) -> usize {
        (packed >> self.shifts[chain] & self.masks[chain]) as usize
    }

    /// What to add for one step along a chain.
    #[inline]
    pub fn step(&self, chain: usize) -> u128 {
        1 << self.shifts[chain]
    }

    /// Whether `ahead` is at least as far as `behind` in every chain.
    #[inline]
    pub fn dominates(&self, ahead: u128, behind: u128) -> bool {
        ((ahead | self.guards) - behind) & self.guards == self.guards
    }
}
