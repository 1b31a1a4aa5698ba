//! Binary traces: libCacheSim's oracleGeneral and lcs, and plain arrays of integers.

use std::io::Read;

use super::access::{Access, Splitter};
use super::objects::Size;
use super::options::FileFormat;
use super::sink::Sink;
use crate::files::{Text, io_error};
use crate::{Error, Num, Result, counted};

/// How many records are read at once.
const BATCH: usize = 4096;
/// A 32-bit time, a 64-bit id, a 32-bit size and a 64-bit next access.
const ORACLE_RECORD: usize = 24;
/// What an lcs header starts and ends with.
const LCS_MARK: u64 = 0x1234_5678_9abc_def0;
const LCS_HEADER: usize = 8192;

/// Reads libCacheSim's records of one length, with sizes or without, and says how many there were.
type RecordReader = fn(&mut dyn Read, bool, &mut Sink) -> Result<u64>;

/// One for each version from 1 on. All start as oracleGeneral's records, but from 3 on a size has 64 bits.
const LCS_READERS: [RecordReader; 8] = [
    read_records::<24, 4>,
    read_records::<28, 4>,
    read_records::<36, 8>,
    read_records::<40, 8>,
    read_records::<44, 8>,
    read_records::<52, 8>,
    read_records::<68, 8>,
    read_records::<100, 8>,
];

/// A little-endian number of 4 or 8 bytes.
#[inline]
fn field<const BYTES: usize>(record: &[u8], from: usize) -> u64 {
    match BYTES {
        4 => record[from..].first_chunk().map_or(0, |bytes| u32::from_le_bytes(*bytes).into()),
        _ => record[from..].first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes)),
    }
}

#[inline]
fn id(record: &[u8]) -> u64 {
    field::<8>(record, 4)
}

pub(super) fn looks_like_lcs(head: &[u8]) -> bool {
    head.starts_with(&LCS_MARK.to_le_bytes())
}

/// Where the next request for the same id is, unless there is none.
fn next_access(record: &[u8]) -> Option<u64> {
    Some(field::<8>(record, 16)).filter(|next| ![u64::MAX, u64::MAX >> 1].contains(next))
}

fn first_records(head: &[u8]) -> impl Iterator<Item = &[u8]> {
    head.chunks_exact(ORACLE_RECORD).take(100)
}

/// Whether, as oracleGeneral, the first records' next accesses lead to their own ids. That is no chance.
pub(super) fn has_true_next_accesses(head: &[u8]) -> bool {
    let records = head.as_chunks::<ORACLE_RECORD>().0;
    let leads_home = |(place, record): (usize, &[u8])| match next_access(record) {
        None => true,
        Some(next) if next <= place as u64 || next >= 1 << 40 => false,
        // Writers count from 0 or from 1.
        Some(next) => {
            [next - 1, next].iter().any(|&at| records.get(at as usize).is_none_or(|to| id(to) == id(record)))
        }
    };
    let is_checked = |record| next_access(record).is_none_or(|next| next < records.len() as u64);
    first_records(head).any(is_checked) && first_records(head).enumerate().all(leads_home)
}

/// Whether, as oracleGeneral, the first records have rising times, and next accesses that no text would give.
pub(super) fn has_rising_times(head: &[u8]) -> bool {
    let is_text = |order: fn([u8; 4]) -> u32| {
        let mut characters = head.as_chunks().0.iter().map(|bytes| order(*bytes));
        characters.next() == Some(0xfeff) && characters.all(|code| (1..=char::MAX as u32).contains(&code))
    };
    let is_utf32 = is_text(u32::from_le_bytes) || is_text(u32::from_be_bytes);
    head.len() >= ORACLE_RECORD
        && !is_utf32
        && first_records(head).all(|record| next_access(record).is_none_or(|next| next < 1 << 40))
        && first_records(head).map(|record| field::<4>(record, 0)).is_sorted()
}

/// Gives `take` all the records, some at a time, and says how many there were.
fn each_batch(
    reader: &mut dyn Read,
    length: usize,
    mut take: impl FnMut(&[u8]) -> Result<()>,
) -> Result<u64> {
    let (mut batch, mut records) = (Vec::with_capacity(length * BATCH), 0);
    loop {
        batch.clear();
        let read = reader.take((length * BATCH) as u64).read_to_end(&mut batch).map_err(io_error)?;
        records += (read / length) as u64;
        match read % length {
            0 if read > 0 => take(&batch)?,
            0 => return Ok(records),
            left => {
                let cause = format!("it is cut off after {left} of its {length} bytes");
                return Err(Error::input(format!("record {}: {cause}", records + 1)));
            }
        }
    }
}

/// The records have `LENGTH` bytes, and their sizes `SIZE`. Their next access is not trusted, and not used.
fn read_records<const LENGTH: usize, const SIZE: usize>(
    reader: &mut dyn Read,
    keeps_sizes: bool,
    sink: &mut Sink,
) -> Result<u64> {
    let size = |record: &[u8; LENGTH]| field::<SIZE>(record, 12);
    // The ids of size 0, for as long as there have been no others.
    let mut sizeless = Vec::new();
    let records = each_batch(reader, LENGTH, |batch| {
        let records = batch.as_chunks::<LENGTH>().0.iter();
        if !keeps_sizes && records.clone().all(|record| size(record) > 0) {
            return sink.integers(records.map(|record| id(record)));
        }
        for record in records {
            if size(record) > 0 {
                sink.integer(id(record))?;
                if keeps_sizes {
                    sink.weigh(Size::of(size(record)), Num::ONE)?;
                }
            } else if sink.requests.is_empty() {
                sink.make_room(sizeless.len() as u64 + 1)?;
                sizeless.push(id(record));
            }
        }
        Ok(())
    })?;
    let left_out = records - sink.requests.len() as u64;
    if sink.requests.is_empty() {
        sink.integers(sizeless.into_iter())?;
        sink.notices
            .push("every record has size 0, so all are read, where libCacheSim would skip them".into());
    } else if left_out > 0 {
        sink.notices.push(format!("left out {} of size 0, as libCacheSim does", counted(left_out, "record")));
    }
    Ok(records)
}

fn with_sizes(keeps_sizes: bool) -> &'static str {
    if keeps_sizes { "with sizes" } else { "without sizes" }
}

pub(super) fn read_oracle(text: Text, keeps_sizes: bool, sink: &mut Sink) -> Result<String> {
    read_records::<ORACLE_RECORD, 4>(&mut text.reader(), keeps_sizes, sink)?;
    Ok(format!("oracleGeneral records, {}", with_sizes(keeps_sizes)))
}

pub(super) fn read_lcs(text: Text, keeps_sizes: bool, sink: &mut Sink) -> Result<String> {
    let (mut reader, mut header) = (text.reader(), Vec::new());
    reader.by_ref().take(LCS_HEADER as u64).read_to_end(&mut header).map_err(io_error)?;
    if header.len() < LCS_HEADER || !looks_like_lcs(&header) || !looks_like_lcs(&header[LCS_HEADER - 8..]) {
        return Err(Error::input(format!(
            "an lcs file starts with a header of {LCS_HEADER} bytes, and this does not"
        )));
    }
    let (version, promised) = (field::<8>(&header, 8), field::<8>(&header, 24));
    let Some((read, _)) = LCS_READERS.iter().zip(1..).find(|(_, known)| *known == version) else {
        let last = LCS_READERS.len();
        return Err(Error::input(format!("this is version {version} of lcs, and only 1 to {last} are read")));
    };
    let records = read(&mut reader, keeps_sizes, sink)?;
    if promised > 0 && promised != records {
        sink.notices
            .push(format!("the header promises {}, and the file has {records}", counted(promised, "record")));
    }
    Ok(format!("lcs records of version {version}, {}", with_sizes(keeps_sizes)))
}

/// How the integers of a plain array are written.
#[derive(Clone, Copy)]
pub(super) struct Integers {
    is_signed: bool,
    bytes: usize,
    is_big_endian: bool,
}

impl Integers {
    pub fn of(format: FileFormat) -> Option<Integers> {
        let (is_signed, bytes, is_big_endian) = match format {
            FileFormat::I32be => (true, 4, true),
            FileFormat::I32le => (true, 4, false),
            FileFormat::U32be => (false, 4, true),
            FileFormat::U32le => (false, 4, false),
            FileFormat::I64be => (true, 8, true),
            FileFormat::I64le => (true, 8, false),
            FileFormat::U64be => (false, 8, true),
            FileFormat::U64le => (false, 8, false),
            _ => return None,
        };
        Some(Integers { is_signed, bytes, is_big_endian })
    }

    pub fn values(self, array: &[u8]) -> impl Iterator<Item = i128> {
        let shift_in = |value: i128, byte: &u8| value << 8 | i128::from(*byte);
        array.chunks_exact(self.bytes).map(move |bytes| {
            let unsigned = match self.is_big_endian {
                true => bytes.iter().fold(0, shift_in),
                false => bytes.iter().rev().fold(0, shift_in),
            };
            let range = 1 << (8 * self.bytes);
            if self.is_signed && 2 * unsigned >= range { unsigned - range } else { unsigned }
        })
    }

    pub fn read(self, text: Text, splitter: &mut Splitter, sink: &mut Sink) -> Result<String> {
        each_batch(&mut text.reader(), self.bytes, |batch| {
            self.values(batch).try_for_each(|value| match u64::try_from(value) {
                Ok(id) if splitter.is_idle() => sink.integer(id),
                _ => splitter.add(&Access::of(&value.to_string()), sink),
            })
        })?;
        let sign = if self.is_signed { "signed" } else { "unsigned" };
        let order = if self.is_big_endian { "big" } else { "little" };
        Ok(format!("an array of {sign} {}-bit integers, {order}-endian", 8 * self.bytes))
    }
}
