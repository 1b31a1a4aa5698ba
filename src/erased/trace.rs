//! Between a plain trace and the requests of a problem.

use std::io::Write;

use crate::entry::Catalogued;
use crate::files::trace::{self, Capacity, Numbering, Opened, Reading, Trace, Wanted};
use crate::format::Names;
use crate::{Instance, Requests, Result};

/// A trace, with what the command knows beside its problem.
pub struct TraceFile<'a> {
    pub file: Opened<'a>,
    pub capacity: Option<Capacity>,
    /// The headings of every problem's column of requests.
    pub headings: &'a [&'a str],
}

pub fn read<P: Catalogued>(problem: P, file: TraceFile) -> Result<(Instance<P>, Names, Reading)> {
    let TraceFile { file, capacity, headings } = file;
    let wanted = Wanted {
        columns: P::COLUMNS,
        headings,
        sized: false,
        capacity,
        requests_are_sizes: P::FOR_FILES.requests_are_sizes,
    };
    let Requests::Names { request, limit, .. } = problem.requests() else {
        let (mut meanings, mut names) = (Vec::new(), Names::default());
        let mut vet =
            |name: &str| problem.read_request(&name.into(), &mut names).map(|request| meanings.push(request));
        let trace = trace::read(file, wanted, Numbering::Vetted(&mut vet))?;
        let requests = trace.requests.iter().map(|&number| meanings[number as usize].clone()).collect();
        return Ok((Instance::finite(&problem, requests), names, trace.reading));
    };
    let wanted = Wanted { sized: P::SIZED, ..wanted };
    let Trace { requests, names, objects, reading } = trace::read(file, wanted, Numbering::Names(limit))?;
    let requests = requests.into_iter().map(request).collect();
    Ok(match objects.is_empty() {
        true => (Instance::finite(&problem, requests), names, reading),
        false => {
            (Instance::finite(&problem.with_objects(objects, names), requests), Names::default(), reading)
        }
    })
}

pub fn write<P: Catalogued>(problem: &P, requests: &[P::Request], to: &mut dyn Write) -> std::io::Result<()> {
    let mut is_first = true;
    for (time, request) in requests.iter().enumerate() {
        let (header, line) = problem.trace_line(time, request).ok_or_else(|| no_line(time))?;
        if std::mem::take(&mut is_first) && !header.is_empty() {
            writeln!(to, "{header}")?;
        }
        writeln!(to, "{line}")?;
    }
    Ok(())
}

fn no_line(time: usize) -> std::io::Error {
    std::io::Error::other(format!("request {} is not one plain word: use --out", time + 1))
}
