//! A potential, an invariant or features that are Python functions.

use advsearch::format::Plain;
use advsearch::jobs::OwnFeatures;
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
        show(&self.host, sight)
    }
}

fn show(host: &Host, sight: Sight) -> Result<String> {
    host.ask(move |host| host.call_method1("show_position", to_tuple(host.py(), &sight)?)?.extract())
}

pub struct Features {
    host: Host,
    names: Vec<String>,
    values: Answers<Sight, Vec<Num>>,
}

impl Features {
    pub fn new(host: Host, names: Vec<String>) -> Features {
        Features { host, names, values: Answers::new() }
    }

    /// The numbers that a `method` of the host gives.
    fn ask(&self, method: &'static str, arguments: Vec<Plain>) -> Result<Vec<Num>> {
        self.host.ask(move |host| {
            let values = host.call_method1(method, to_tuple(host.py(), &arguments)?)?;
            values.try_iter()?.map(|value| number(&value?)).collect()
        })
    }
}

impl OwnFeatures for Features {
    fn names(&self) -> Vec<String> {
        self.names.clone()
    }

    fn of_position(&self, sight: Sight) -> Result<Vec<Num>> {
        self.values.read(&sight, || self.ask("measure_position", sight.to_vec()), Vec::clone)
    }

    fn of_work_function(&self, configs: &[Plain], values: Vec<Num>) -> Result<Vec<Num>> {
        let values = Plain::tuple(values.into_iter().map(Plain::Number));
        self.ask("measure_work_function", vec![Plain::tuple(configs.iter().cloned()), values])
    }

    fn show(&self, sight: Sight) -> Result<String> {
        show(&self.host, sight)
    }
}
