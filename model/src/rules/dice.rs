//! The one source of chance, which can be sampled or walked through outcome by outcome.

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;

use crate::Num;

/// What a randomized algorithm rolls. The same code then gives samples and exact distributions.
pub struct Dice {
    source: Source,
    rolls: usize,
    seed: u64,
}

enum Source {
    Sampled(Pcg64Mcg),
    /// Each roll so far as (face shown, number of faces), and the chance of those faces together.
    Scripted(Vec<(usize, usize)>, Num),
}

impl Dice {
    /// Dice that show a pseudo-random sequence.
    pub fn seeded(seed: u64) -> Dice {
        Dice { source: Source::Sampled(Pcg64Mcg::seed_from_u64(seed)), rolls: 0, seed }
    }

    /// A seed for a black box that makes its own random choices. Runs that are compared or averaged get different ones.
    pub fn seed(&self) -> u64 {
        self.seed
    }

    /// One of `0..faces`, each as likely as the next. There must be at least one face.
    pub fn uniform(&mut self, faces: usize) -> usize {
        self.roll(faces, |rng| rng.random_range(0..faces), |_| Num::fraction(1, faces))
    }

    /// An index, with a chance in proportion to its weight. At least one weight must be positive.
    pub fn weighted(&mut self, weights: &[Num]) -> usize {
        let faces: Vec<usize> = (0..weights.len()).filter(|&index| weights[index].is_positive()).collect();
        let total: Num = faces.iter().map(|&index| &weights[index]).sum();
        let chance = |face: usize| &weights[faces[face]] / &total;
        let sample = |rng: &mut Pcg64Mcg| {
            let mut left: f64 = rng.random();
            let lands = |face: &usize| {
                left -= chance(*face).to_f64();
                left < 0.0
            };
            (0..faces.len()).find(lands).unwrap_or(faces.len() - 1)
        };
        faces[self.roll(faces.len(), sample, chance)]
    }

    /// True with the given probability.
    pub fn chance(&mut self, probability: &Num) -> bool {
        self.weighted(&[Num::ONE - probability, probability.clone()]) == 1
    }

    fn roll(
        &mut self,
        faces: usize,
        sample: impl FnOnce(&mut Pcg64Mcg) -> usize,
        chance: impl FnOnce(usize) -> Num,
    ) -> usize {
        if faces == 1 {
            return 0;
        }
        self.rolls += 1;
        match &mut self.source {
            Source::Sampled(rng) => sample(rng),
            Source::Scripted(script, probability) => {
                if script.len() < self.rolls {
                    script.push((0, faces));
                }
                let (face, _) = script[self.rolls - 1];
                *probability = &*probability * chance(face);
                face
            }
        }
    }

    /// Dice set to the first of all the ways that they can fall.
    #[inline]
    pub(crate) fn scripted() -> Dice {
        Dice { source: Source::Scripted(Vec::new(), Num::ONE), rolls: 0, seed: 0 }
    }

    #[inline]
    pub(crate) fn rolls(&self) -> usize {
        self.rolls
    }

    /// The chance of the way that scripted dice just fell, and the dice for the next way, if there is one.
    pub(crate) fn advance(self) -> (Num, Option<Dice>) {
        let Source::Scripted(mut script, probability) = self.source else { return (Num::ONE, None) };
        while let Some((face, faces)) = script.pop() {
            if face + 1 < faces {
                script.push((face + 1, faces));
                return (
                    probability,
                    Some(Dice { source: Source::Scripted(script, Num::ONE), rolls: 0, seed: 0 }),
                );
            }
        }
        (probability, None)
    }
}
