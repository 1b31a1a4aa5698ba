//! Turns one access into requests: it reads an address in its radix, and splits a range of bytes into blocks.

use advsearch_model::quote;

use super::objects::Size;
use super::options::{Options, Wanted};
use super::sink::Sink;
use crate::{Error, Num, Result};

const SECTOR: u64 = 512;

/// What one row of a trace asks for.
pub(super) struct Access<'a> {
    /// The id's other parts, such as the disk, as [`scope`] writes them.
    pub scope: &'a str,
    pub id: &'a str,
    pub size: Option<Size>,
    pub cost: Option<Num>,
}

impl<'a> Access<'a> {
    pub fn of(id: &'a str) -> Access<'a> {
        Access { scope: "", id, size: None, cost: None }
    }
}

/// The first parts of an id. Each is quoted, so that no two keys run together into one.
pub(super) fn scope<'a>(parts: impl Iterator<Item = &'a str>) -> String {
    parts.map(|part| format!("{part:?},")).collect()
}

/// How accesses become requests.
pub(super) struct Splitter {
    radix: Option<u32>,
    block: Option<u64>,
    unit: Option<u64>,
    keeps_sizes: bool,
    /// Whether some address, and some size, was no multiple of a sector. There is none of the second without sizes.
    has_odd_address: bool,
    has_odd_size: Option<bool>,
}

impl Splitter {
    /// Ids are in the `usual_radix` unless the options give another.
    pub fn new(options: &Options, wanted: Wanted, usual_radix: Option<u32>) -> Splitter {
        Splitter {
            radix: options.radix.or(usual_radix),
            block: options.block,
            unit: options.unit,
            keeps_sizes: options.keeps_sizes(wanted),
            has_odd_address: false,
            has_odd_size: None,
        }
    }

    /// Whether every id is a request as it stands.
    pub fn is_idle(&self) -> bool {
        self.radix.is_none() && self.block.is_none()
    }

    #[inline]
    pub fn add(&mut self, access: &Access, sink: &mut Sink) -> Result<()> {
        let Some(block) = self.block else {
            match self.radix {
                Some(_) => request(access.scope, &self.address(access.id)?.to_string(), sink)?,
                None => request(access.scope, access.id, sink)?,
            }
            return self.weigh(access.size, &access.cost, sink);
        };
        let (address, bytes) = (self.address(access.id)?, access.size.map(|size| size.bytes));
        self.has_odd_address |= address % SECTOR != 0;
        self.has_odd_size = self.has_odd_size.max(bytes.map(|bytes| bytes % SECTOR != 0));
        let start = u128::from(address) * u128::from(self.unit.unwrap_or(1));
        let last_byte = start + u128::from(bytes.unwrap_or(0).saturating_sub(1));
        let (first, last) = (start / u128::from(block), last_byte / u128::from(block));
        sink.make_room(u64::try_from(last - first + 1).unwrap_or(u64::MAX))?;
        for number in first..=last {
            match u64::try_from(number) {
                Ok(number) if access.scope.is_empty() => sink.integer(number)?,
                _ => request(access.scope, &number.to_string(), sink)?,
            }
            self.weigh(Some(Size::of(block)), &access.cost, sink)?;
        }
        Ok(())
    }

    fn weigh(&self, size: Option<Size>, cost: &Option<Num>, sink: &mut Sink) -> Result<()> {
        match (size.filter(|_| self.keeps_sizes), cost) {
            (None, None) => Ok(()),
            (size, cost) => sink.weigh(size.unwrap_or(Size::ONE), cost.clone().unwrap_or(Num::ONE)),
        }
    }

    fn address(&self, id: &str) -> Result<u64> {
        let (digits, radix) = match id.strip_prefix("0x").or_else(|| id.strip_prefix("0X")) {
            Some(digits) if self.radix.is_none_or(|radix| radix == 16) => (digits, 16),
            _ => (id, self.radix.unwrap_or(10)),
        };
        u64::from_str_radix(digits, radix).map_err(|_| {
            let is_hex = radix != 16 && u64::from_str_radix(id, 16).is_ok();
            let remedy = if is_hex { "; `--radix 16` reads hexadecimal" } else { "" };
            Error::input(format!("{} is not an address of 64 bits in base {radix}{remedy}", quote(id)))
        })
    }

    /// What it does to the ids, in words that follow the format's.
    pub fn describe(&self) -> String {
        let parts = [
            self.radix.map(|radix| format!(", in base {radix}")),
            self.unit.map(|unit| format!(", in steps of {unit} bytes")),
            self.block.map(|block| format!(", in blocks of {block} bytes")),
        ];
        parts.into_iter().flatten().collect()
    }

    pub fn notice(&self) -> Option<String> {
        if let Some(unit) = self.unit.filter(|unit| *unit >= SECTOR) {
            return (self.has_odd_size == Some(true)).then(|| {
                format!(
                    "sizes are read as bytes, but not all are whole sectors: if they count steps of {unit} bytes too, \
                     leave out `--unit` and give `--block` in those steps"
                )
            });
        }
        (self.unit.is_none() && self.has_odd_address && self.has_odd_size == Some(false)).then(|| {
            format!(
                "addresses are read as bytes, but every size is a multiple of {SECTOR} and they are not: \
                 `--unit {SECTOR}` reads them as sectors, and `--unit 1` as bytes"
            )
        })
    }
}

#[inline]
fn request(scope: &str, id: &str, sink: &mut Sink) -> Result<()> {
    if scope.is_empty() { sink.text(id) } else { sink.text(&format!("{scope}{id:?}")) }
}
