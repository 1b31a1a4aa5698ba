//! A potential that is a grid, as version 2 of a certificate holds it: lists of numbers, one on a line, gzipped and in
//! base64.

use std::fmt::Display;
use std::io::{self, BufRead, BufReader, BufWriter, Read, Write};
use std::str::FromStr;

use advsearch_proofs::certificate::Grid;
use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde_json::{Value, json};

use crate::files::memory;
use crate::format::{Fields, read_number};
use crate::{Error, Result};

/// No number of 64 bits has a longer line.
const MAX_LINE: u64 = 21;

pub fn write(Grid { scale, values, ranks }: &Grid) -> Value {
    json!({"cells": values.len(), "scale": scale.to_string(), "values": pack(values), "ranks": pack(ranks)})
}

/// The grid of a certificate's file, if its potential is one.
pub fn read(certificate: &Fields) -> Result<Option<Grid>> {
    let grid = |value: &Value| {
        let fields = Fields(value.as_object().cloned().unwrap_or_default());
        fields.allow_only(&["cells", "scale", "values", "ranks"])?;
        let cells = fields.whole("cells", 1..=u32::MAX as usize)?;
        memory::afford(cells.saturating_mul(size_of::<i64>() + size_of::<u32>()), "this grid")?;
        Ok(Grid {
            scale: fields.required("scale", read_number)?,
            values: fields.required("values", |packed| unpack(packed, cells))?,
            ranks: fields.required("ranks", |packed| unpack(packed, cells))?,
        })
    };
    super::certificate_file::has_grid(certificate)
        .then(|| certificate.required("potential", grid))
        .transpose()
}

fn pack(numbers: &[impl Display]) -> String {
    let zip = || -> io::Result<Vec<u8>> {
        let mut lines = BufWriter::new(GzEncoder::new(Vec::new(), Compression::new(3)));
        numbers.iter().try_for_each(|number| writeln!(lines, "{number}"))?;
        lines.into_inner()?.finish()
    };
    BASE64_STANDARD.encode(zip().expect("writing to memory cannot fail"))
}

fn unpack<T: FromStr>(packed: &Value, count: usize) -> Result<Vec<T>> {
    let text = packed.as_str().ok_or_else(|| Error::input("expected a string"))?;
    let zipped =
        BASE64_STANDARD.decode(text).map_err(|why| Error::input(format!("this is not base64: {why}")))?;
    let (mut lines, mut line, mut numbers) =
        (BufReader::new(GzDecoder::new(zipped.as_slice())), String::new(), Vec::new());
    while numbers.len() <= count {
        line.clear();
        let read = lines.by_ref().take(MAX_LINE).read_line(&mut line);
        if read.map_err(|why| Error::input(format!("this is not gzipped text: {why}")))? == 0 {
            break;
        }
        let number = line.strip_suffix('\n').and_then(|digits| digits.parse().ok());
        let unfit = || Error::input(format!("line {} is not a whole number that fits", numbers.len() + 1));
        numbers.push(number.ok_or_else(unfit)?);
    }
    match numbers.len() == count {
        true => Ok(numbers),
        false => Err(Error::input(format!("it does not have one number for each of {count} cells"))),
    }
}
