//! A potential or an invariant that is a Python function.

use advsearch::jobs::lemma::{Reader, Sight};
use advsearch::{Num, Result};
use pyo3::prelude::*;

use crate::host::Host;
use crate::values::{Answers, number, to_tuple};

pub struct Function {
    host: Host,
    values: Answers<Sight, Num>,
}

impl Function {
    pub fn new(host: Host) -> Function {
        Function { host, values: Answers::new() }
    }
}

impl Reader for Function {
    fn value(&self, sight: Sight) -> Result<Num> {
        let ask = || {
            let sight = sight.clone();
            self.host.ask(move |host| number(&host.call_method1("value", to_tuple(host.py(), &sight)?)?))
        };
        self.values.read(&sight, ask, Num::clone)
    }

    fn show(&self, sight: Sight) -> Result<String> {
        self.host.ask(move |host| host.call_method1("show_position", to_tuple(host.py(), &sight)?)?.extract())
    }
}
