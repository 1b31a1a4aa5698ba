//! Unpacks gzip, zstd and xz, and refuses a file that is built to unpack without end.

use std::io::{Cursor, ErrorKind, Read, Result};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use flate2::read::MultiGzDecoder;
use liblzma::read::XzDecoder;

pub(super) type Stream = Box<dyn Read + Send>;

/// Any file may unpack to this much. Past it, it may grow only so many times.
const ALWAYS_ALLOWED: u64 = 1 << 28;
const MAX_GROWTH: u64 = 500;
/// The most memory that the xz decoder may take.
const MAX_XZ_MEMORY: u64 = 1 << 30;

/// The content of a file that begins with `head`, and the name of its packing.
pub(super) fn unpack(head: Vec<u8>, rest: Stream) -> Result<(Stream, Option<&'static str>)> {
    let (magic, packed) = (head[..head.len().min(10)].to_vec(), Arc::new(AtomicU64::new(0)));
    let source = Cursor::new(head).chain(rest);
    let counted = |source| Counted { source, count: packed.clone() };
    let (source, name): (Stream, _) = match magic[..] {
        [0x1f, 0x8b, 8, ..] => (Box::new(MultiGzDecoder::new(counted(source))), "gzip"),
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
            (Box::new(zstd::Decoder::new(counted(source))?), "zstd")
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => {
            let stream =
                liblzma::stream::Stream::new_stream_decoder(MAX_XZ_MEMORY, liblzma::stream::CONCATENATED)?;
            (Box::new(XzDecoder::new_stream(counted(source), stream)), "xz")
        }
        [b'P', b'K', 3, 4, ..] | [b'B', b'Z', b'h', _, b'1', b'A', b'Y', ..] => {
            return Err(invalid(
                "only gzip, zstd and xz are read: unpack the file first, or save a spreadsheet as CSV",
            ));
        }
        _ => return Ok((Box::new(source), None)),
    };
    Ok((Box::new(Bounded { source, packed, unpacked: 0 }), Some(name)))
}

fn invalid(why: &str) -> std::io::Error {
    std::io::Error::new(ErrorKind::InvalidData, why)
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
