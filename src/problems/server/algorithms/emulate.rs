//! An algorithm for version (b) of the delayed problem, played in version (a).

use crate::problems::server::{Server, Servers, Shifts, Variant};
use crate::{Algorithm, Contender, Dice, Error, Key, Result, Run};

/// Serves a repeated request for nothing and forgets it, and otherwise does what `inner` does in version (b).
///
/// It keeps the ratio (Bein, Iwama, Larmore and Noga, "The Delayed k-Server Problem", Lemma 1.1).
pub fn emulate(inner: Contender<Server>) -> Contender<Server> {
    Contender::try_online(move |problem: &Server| {
        if problem.variant != Variant::DelayedA {
            return Err(Error::input("the emulation needs variant=delayed-a"));
        }
        let strict = problem.in_variant(Variant::DelayedB);
        Ok(Emulation { run: inner.start(&strict)?, strict })
    })
}

struct Emulation {
    strict: Server,
    run: Run<Server>,
}

impl Algorithm<Server> for Emulation {
    fn serve(&mut self, problem: &Server, servers: &Servers, point: &u32, dice: &mut Dice) -> Result<Shifts> {
        if problem.is_repeat(servers, *point) {
            return Ok(Shifts::default());
        }
        Ok(self.run.serve(&self.strict, point, dice)?.0)
    }

    fn is_randomized(&self) -> bool {
        self.run.algorithm().is_randomized()
    }

    fn fork(&self) -> Option<Box<dyn Algorithm<Server>>> {
        Some(Box::new(Emulation { strict: self.strict.clone(), run: self.run.fork().ok()? }))
    }

    fn key(&self, key: &mut Key) {
        self.run.algorithm().key(key);
    }

    fn is_symmetric(&self) -> bool {
        self.run.algorithm().is_symmetric()
    }
}
