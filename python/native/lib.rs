//! The module `advsearch._native`: the jobs and the command line, for the Python package.
//!
//! Python interns the user's values, checks each answer and explains what fails. This side sees numbers that stand for
//! those values, and remembers every step, so that the engines seldom wait for Python.

mod distance;
mod exact;
mod guest;
mod host;
mod order;
mod reader;
mod rules;
mod values;

use pyo3::prelude::*;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use advsearch::catalogue::Catalogue;
    use pyo3::exceptions::PyValueError;
    use pyo3::prelude::*;
    use pyo3::types::PyDict;

    use crate::order::Order;

    /// Does the job that `order` describes in JSON, and puts its questions to `host`.
    #[pyfunction]
    fn run<'py>(order: &str, host: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyDict>> {
        let order: Order =
            serde_json::from_str(order).map_err(|error| PyValueError::new_err(error.to_string()))?;
        crate::host::attend(host, move |host, watch| order.carry_out(host, watch))?.into_python(host.py())
    }

    /// Runs the command line on `words`, and returns its exit code.
    #[pyfunction]
    fn main(py: Python, words: Vec<OsString>) -> u8 {
        py.detach(|| advsearch::cli::run_words(&Catalogue::builtin(), words).code())
    }
}
