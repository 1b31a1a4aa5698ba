//! libCacheSim's oracleGeneral: records of a 32-bit time, a 64-bit id, a 32-bit size and a 64-bit next access.

use std::io::Read;

use super::sink::Sink;
use crate::files::{Text, io_error};
use crate::{Error, Num, Result};

const RECORD: usize = 24;
const BATCH: usize = 4096;

/// A little-endian number.
#[inline]
fn field<const BYTES: usize>(record: &[u8], from: usize) -> u64 {
    let mut bytes = [0; 8];
    bytes[..BYTES].copy_from_slice(&record[from..from + BYTES]);
    u64::from_le_bytes(bytes)
}

/// Whether its first records have rising times, and next accesses that no text would give.
pub fn looks_like_oracle(text: &Text) -> bool {
    let head = text.first_bytes().0;
    let records = || head.chunks_exact(RECORD).take(100);
    let is_access = |next: u64| next < 1 << 40 || next == u64::MAX || next == u64::MAX >> 1;
    let is_text = |order: fn([u8; 4]) -> u32| {
        let mut characters = head.as_chunks().0.iter().map(|bytes| order(*bytes));
        characters.next() == Some(0xfeff) && characters.all(|code| (1..=char::MAX as u32).contains(&code))
    };
    let is_utf32 = is_text(u32::from_le_bytes) || is_text(u32::from_be_bytes);
    head.len() >= RECORD
        && !is_utf32
        && records().all(|record| is_access(field::<8>(record, 16)))
        && records().map(|record| field::<4>(record, 0)).is_sorted()
}

/// The next access in the file is not trusted, and not used.
pub(super) fn read(text: Text, sized: bool, sink: &mut Sink) -> Result<()> {
    let (mut reader, mut batch) = (text.reader(), Vec::with_capacity(RECORD * BATCH));
    loop {
        batch.clear();
        let read = reader.by_ref().take((RECORD * BATCH) as u64).read_to_end(&mut batch).map_err(io_error)?;
        let (records, _) = batch.as_chunks::<RECORD>();
        if sized {
            for record in records {
                sink.integer(field::<8>(record, 4))?;
                sink.weigh(field::<4>(record, 12), Num::ONE)?;
            }
        } else {
            sink.integers(records.iter().map(|record| field::<8>(record, 4)))?;
        }
        match read % RECORD {
            0 if read > 0 => {}
            0 => return Ok(()),
            left => {
                return Err(Error::input(format!(
                    "record {}: it is cut off after {left} of its {RECORD} bytes",
                    sink.requests.len() + 1
                )));
            }
        }
    }
}
