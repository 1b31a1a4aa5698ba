//! Formats that are known by their first bytes and not read, each with a way to convert it.

use super::Text;
use crate::{Error, Result};

/// A mark, where it stands, the format's name, and a command that converts FILE.
const MARKED: &[(&[u8], usize, &str, &str)] = &[
    (
        b"PAR1",
        0,
        "a Parquet file",
        r#"python3 -c "import pandas; pandas.read_parquet('FILE').to_csv('trace.csv', index=False)""#,
    ),
    (
        b"ARROW1",
        0,
        "an Arrow or Feather file",
        r#"python3 -c "import pandas; pandas.read_feather('FILE').to_csv('trace.csv', index=False)""#,
    ),
    (
        b"ORC",
        0,
        "an ORC file",
        r#"python3 -c "import pandas; pandas.read_orc('FILE').to_csv('trace.csv', index=False)""#,
    ),
    (b"Obj\x01", 0, "an Avro file", "fastavro FILE > trace.jsonl"),
    (
        b"\x93NUMPY",
        0,
        "a NumPy array",
        r#"python3 -c "import numpy; numpy.savetxt('trace.txt', numpy.load('FILE'), fmt='%s')""#,
    ),
    (
        b"\x89HDF\r\n",
        0,
        "an HDF5 file",
        r#"python3 -c "import h5py, numpy; numpy.savetxt('trace.txt', h5py.File('FILE')['DATASET'], fmt='%s')""#,
    ),
    (
        b"SQLite format 3\0",
        0,
        "an SQLite database",
        "sqlite3 -csv -header FILE 'select * from TABLE' > trace.csv",
    ),
    (
        b"\x07tae",
        0,
        "blktrace's binary output",
        r#"blkparse -i - -q -a issue -f '%T.%9t,%S,%N\n' < FILE > trace.csv"#,
    ),
    (b"\xd0\xcf\x11\xe0", 0, "an Excel workbook", EXCEL),
    (b"PK\x03\x04", 0, "a zip archive", "unzip -p FILE > trace"),
    (b"1AY&SY", 4, "packed with bzip2", "bzip2 -dc FILE > trace"),
    (b"\x04\x22\x4d\x18", 0, "packed with LZ4", "lz4 -dc FILE > trace"),
    (b"\x1f\x9d", 0, "packed with compress", "gzip -dc < FILE > trace"),
    (b"7z\xbc\xaf\x27\x1c", 0, "a 7-Zip archive", "7z e -so FILE > trace"),
    (b"ustar", 257, "a tar archive", "tar -xOf FILE > trace"),
];

const EXCEL: &str =
    r#"python3 -c "import pandas; pandas.read_excel('FILE').to_csv('trace.csv', index=False)""#;

/// For each version of vscsi: a record's length, where it has the version, and its size and block for `struct`.
const VSCSI: [(u8, usize, usize, &str); 2] = [(1, 32, 15, "<4xI8xQ8x"), (2, 40, 3, "<8xI4xQ16x")];

pub(super) fn is_control(byte: &u8) -> bool {
    byte.is_ascii_control() && !byte.is_ascii_whitespace()
}

/// Refuses a `raw` file that is in one of these formats.
pub(super) fn refuse(raw: &Text) -> Result<()> {
    let head = raw.first_bytes().0;
    // A text may start with the letters of a mark.
    let is_binary = head.iter().take(1024).any(is_control);
    let known = workbook(head).or_else(|| marked(head)).or_else(|| vscsi(head));
    let Some((name, command)) = known.filter(|_| is_binary) else { return Ok(()) };
    let unpack =
        raw.compression.map_or(String::new(), |packing| format!(", once {packing} has unpacked it,"));
    Err(Error::input(format!("this is {name}, which is not read. Convert it{unpack} with:\n  {command}")))
}

/// A zip archive with a folder `xl`.
fn workbook(head: &[u8]) -> Option<(&'static str, String)> {
    let is_workbook = head.starts_with(b"PK\x03\x04") && memchr::memmem::find(head, b"xl/workbook").is_some();
    is_workbook.then(|| ("an Excel workbook", EXCEL.into()))
}

fn marked(head: &[u8]) -> Option<(&'static str, String)> {
    let found =
        MARKED.iter().find(|(mark, at, ..)| head.get(*at..).is_some_and(|rest| rest.starts_with(mark)));
    found.map(|&(_, _, name, command)| (name, command.into()))
}

/// It has no mark, but each record states the version.
fn vscsi(head: &[u8]) -> Option<(&'static str, String)> {
    let (.., fields) = VSCSI.into_iter().find(|&(version, length, at, _)| {
        let is_record = |record: &[u8]| record[at] == version && record[at - 1] == 0 && record[at - 2] == 0;
        let has_command = |record: &[u8]| record[at - 3] > 0;
        let records = || head.chunks_exact(length).take(100);
        records().count() >= 2 && records().all(is_record) && records().any(has_command)
    })?;
    let rows = format!("[print(*row) for row in struct.iter_unpack('{fields}', open('FILE', 'rb').read())]");
    Some(("a vscsi trace", format!(r#"python3 -c "import struct; print('size lbn'); {rows}" > trace.txt"#)))
}
