//! Unpacks gzip, zstd and xz, and refuses a file that is built to unpack without end.

use std::io::{BufRead, BufReader, Cursor, ErrorKind, Read, Result};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use flate2::bufread::GzDecoder;
use liblzma::read::XzDecoder;

use super::memory;

pub(super) type Stream = Box<dyn Read + Send>;

/// Any file may unpack to this much. Past it, it may grow only so many times.
const ALWAYS_ALLOWED: u64 = 1 << 28;
const MAX_GROWTH: u64 = 500;
/// The most memory that the xz decoder may take.
const MAX_XZ_MEMORY: u64 = 1 << 30;
/// The logarithms of the longest zstd window that its decoder takes unasked, and of the longest there is.
const USUAL_WINDOW: u32 = 27;
const MAX_WINDOW: u32 = if usize::BITS > 32 { 31 } else { 30 };

/// The content of a file that begins with `head`, and the name of its packing.
pub(super) fn unpack(head: Vec<u8>, rest: Stream) -> Result<(Stream, Option<&'static str>)> {
    let (magic, packed) = (head[..head.len().min(10)].to_vec(), Arc::new(AtomicU64::new(0)));
    let source = Cursor::new(head).chain(rest);
    let counted = |source| Counted { source, count: packed.clone() };
    let (source, name): (Stream, _) = match magic[..] {
        [0x1f, 0x8b, 8, ..] => {
            (Box::new(Gzip(Some(GzDecoder::new(BufReader::new(counted(source)))))), "gzip")
        }
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            let mut decoder = zstd::Decoder::new(counted(source))?;
            let affordable =
                memory::total().map(memory::affordable).map_or(MAX_WINDOW, |bytes| bytes.max(1).ilog2());
            decoder.window_log_max(affordable.clamp(USUAL_WINDOW, MAX_WINDOW))?;
            (Box::new(decoder), "zstd")
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            let stream =
                liblzma::stream::Stream::new_stream_decoder(MAX_XZ_MEMORY, liblzma::stream::CONCATENATED)?;
            (Box::new(XzDecoder::new_stream(counted(source), stream)), "xz")
        }
        _ => return Ok((Box::new(source), None)),
    };
    Ok((Box::new(Bounded { source, packed, unpacked: 0 }), Some(name)))
}

fn invalid(why: &str) -> std::io::Error {
    std::io::Error::new(ErrorKind::InvalidData, why)
}

/// The members of a gzip file, one after another. Zeros may follow any, as on a tape.
struct Gzip<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Read for Gzip<R> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(buffer)?;
            if count > 0 || buffer.is_empty() {
                return Ok(count);
            }
            let has_more = skip_zeros(member.get_mut())?;
            self.0 = self.0.take().filter(|_| has_more).map(|ended| GzDecoder::new(ended.into_inner()));
        }
        Ok(0)
    }
}

/// Whether anything follows them.
fn skip_zeros(source: &mut impl BufRead) -> Result<bool> {
    loop {
        let ahead = source.fill_buf()?;
        match ahead.iter().take_while(|byte| **byte == 0).count() {
            0 => return Ok(!ahead.is_empty()),
            zeros => source.consume(zeros),
        }
    }
}

struct Counted<R> {
    source: R,
    count: Arc<AtomicU64>,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let count = self.source.read(buffer)?;
        self.count.fetch_add(count as u64, Relaxed);
        Ok(count)
    }
}

struct Bounded {
    source: Stream,
    packed: Arc<AtomicU64>,
    unpacked: u64,
}

impl Read for Bounded {
    fn read(&mut self, buffer: &mut [u8]) -> Result<usize> {
        let count = self.source.read(buffer)?;
        self.unpacked += count as u64;
        match self.unpacked > ALWAYS_ALLOWED.max(MAX_GROWTH * self.packed.load(Relaxed)) {
            true => Err(invalid(&format!(
                "the file unpacks to over {MAX_GROWTH} times its size; if that is meant, unpack it into a pipe"
            ))),
            false => Ok(count),
        }
    }
}
