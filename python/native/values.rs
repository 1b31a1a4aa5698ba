//! Numbers and plain values, on their way to Python and back.

use std::hash::Hash;

use advsearch::format::Plain;
use advsearch::{Num, Result};
use dashmap::DashMap;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyFrozenSet, PyInt, PyTuple};
use rustc_hash::FxBuildHasher;

/// Reads an `int` or a `Fraction`.
pub fn number(value: &Bound<PyAny>) -> PyResult<Num> {
    if value.is_instance_of::<PyInt>()
        && let Ok(small) = value.extract::<i64>()
    {
        return Ok(small.into());
    }
    value.str()?.to_cow()?.parse().map_err(|error| PyValueError::new_err(format!("{error}")))
}

/// `value` as `None`, a `bool`, an `int`, a `Fraction`, a `str`, a `tuple` or a `frozenset`.
pub fn to_python<'py>(py: Python<'py>, value: &Plain) -> PyResult<Bound<'py, PyAny>> {
    match value {
        Plain::None => py.None().into_bound_py_any(py),
        Plain::Flag(flag) => flag.into_bound_py_any(py),
        Plain::Number(number) => match number.to_i64() {
            Some(whole) => whole.into_bound_py_any(py),
            None => py.import("fractions")?.call_method1("Fraction", (number.to_string(),)),
        },
        Plain::Text(text) => text.into_bound_py_any(py),
        Plain::Tuple(items) => Ok(to_tuple(py, items)?.into_any()),
        Plain::Set(items) => Ok(PyFrozenSet::new(py, to_tuple(py, items)?)?.into_any()),
    }
}

/// The reverse, for numbers, and for tuples and sets of those.
pub fn to_plain(value: &Bound<PyAny>) -> Option<Plain> {
    let items = || value.try_iter().ok()?.map(|item| to_plain(&item.ok()?)).collect::<Option<_>>();
    if value.is_instance_of::<PyTuple>() {
        items().map(Plain::Tuple)
    } else if value.is_instance_of::<PyFrozenSet>() {
        items().map(Plain::Set)
    } else {
        value.hasattr("denominator").ok()?.then(|| number(value).ok())?.map(Plain::Number)
    }
}

pub fn to_tuple<'py>(py: Python<'py>, items: &[Plain]) -> PyResult<Bound<'py, PyTuple>> {
    PyTuple::new(py, items.iter().map(|item| to_python(py, item)).collect::<PyResult<Vec<_>>>()?)
}

/// The answers that Python has given, for all threads to share.
pub struct Answers<Q, A>(DashMap<Q, A, FxBuildHasher>);

impl<Q: Clone + Eq + Hash, A> Answers<Q, A> {
    pub fn new() -> Self {
        Answers(DashMap::default())
    }

    /// What `read` makes of the answer to `question`, which `ask` gives if it is not yet known.
    pub fn read<T>(
        &self,
        question: &Q,
        ask: impl FnOnce() -> Result<A>,
        read: impl FnOnce(&A) -> T,
    ) -> Result<T> {
        if let Some(answer) = self.0.get(question) {
            return Ok(read(&answer));
        }
        let answer = ask()?;
        let result = read(&answer);
        self.0.insert(question.clone(), answer);
        Ok(result)
    }

    pub fn questions(&self) -> Vec<Q> {
        self.0.iter().map(|entry| entry.key().clone()).collect()
    }
}
