//! Reads a trace in any of the forms that people have.
//!
//! `kind` tells the format by the first bytes, and `formats` calls its reader. For text, `layout` finds the rows in a
//! `sample`, `shape` and `weigh` find the requests in them, and `rows` reads the whole file so.

mod access;
mod binary;
mod candidate;
mod cells;
mod choosing;
mod columns;
mod comments;
mod delimiter;
mod formats;
mod header;
mod headings;
mod jsonl;
mod kind;
mod layout;
mod lists;
mod logs;
mod objects;
mod oddities;
mod options;
mod profile;
mod question;
mod rows;
mod sample;
mod shape;
mod sink;
mod sizes;
mod spaces;
mod suspects;
mod tally;
mod weigh;

use self::formats::{Filled, fill};
pub use self::kind::recognise;
pub use self::options::{Capacity, FileFormat, Options, Wanted};
use self::sink::{Sink, Vet};
use super::Text;
use crate::format::Names;
use crate::{Error, Num, Result};

/// How a file was read, in words, and what else the user should know.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Reading {
    /// The format, such as `CSV under a header on line 1: ...`.
    pub format: String,
    /// What may come as a surprise.
    pub notices: Vec<String>,
}

/// How the entries of a trace become numbers.
pub enum Numbering<'a> {
    /// They are names, of which there may be so many. Integers below that keep their own numbers, since an algorithm
    /// may depend on them.
    Names(Option<u32>),
    /// They are numbered as they first appear, when each is also shown to this function, which may refuse it.
    Vetted(Vet<'a>),
}

/// The requests of a file, as numbers.
pub struct Trace {
    pub requests: Vec<u32>,
    pub names: Names,
    /// The size and the cost of each name, if they are wanted and the trace has either.
    pub objects: Vec<(u64, Num)>,
    pub reading: Reading,
}

/// A trace that is ready to be read.
pub struct Opened<'a> {
    pub text: Text,
    /// What [`recognise`] found, or the options say.
    pub format: Option<FileFormat>,
    /// The file's name, in lower case.
    pub name: &'a str,
    pub options: &'a Options,
}

pub fn read(file: Opened, wanted: Wanted, numbering: Numbering) -> Result<Trace> {
    let (options, packing) = (file.options, file.text.described(""));
    options.check(wanted)?;
    let (mut sink, mut most_names) = (Sink::default(), None);
    match numbering {
        // With sizes the numbers must be dense.
        Numbering::Names(limit) if wanted.sized => most_names = limit,
        Numbering::Names(limit) => (most_names, sink.own_numbers) = (limit, limit.unwrap_or(u32::MAX).into()),
        Numbering::Vetted(vet) => sink.vet = Some(vet),
    }
    let Filled { format, remedy } = fill(&mut sink, file, wanted)?;
    if sink.requests.is_empty() {
        return Err(Error::input("the file holds no requests"));
    }
    if let Some(limit) = most_names.filter(|limit| sink.names.len() > *limit as usize) {
        let ids = sink.names.len();
        return Err(Error::input(format!("there are {ids} different ids, and the parameters allow {limit}")));
    }
    // A problem that limits its requests expects few.
    let are_free_ids = sink.vet.is_none() && most_names.is_none();
    let suspects = [
        are_free_ids.then(|| suspects::of_ids(&sink, remedy)).flatten(),
        suspects::of_sizes(&sink, options, wanted),
    ];
    let Sink { requests, names, objects, mut notices, .. } = sink;
    notices.extend(objects.notices(&names).chain(suspects.into_iter().flatten()));
    Ok(Trace {
        requests,
        names,
        objects: objects.all,
        reading: Reading { format: format + &packing, notices },
    })
}
