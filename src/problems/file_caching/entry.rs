//! File caching's written form and its entry in the catalogue.

use std::sync::Arc;

use serde_json::{Value, json};

use super::formulas::{self, Prices, contest};
use super::potential::{Phi, audit};
use super::rules::{Report, Vary};
use super::{File, FileCaching, Move, Store, claims, landlord, lll, lll_potential, lll_repaired, lru};
use crate::entry::{Catalogued, Detail, ForCommands, ForFiles, ForZ3, NamedAlgorithm, Parameter, Picture};
use crate::format::{Fields, Format, Names, Plain, number_value, plain_text, read_non_negative, read_whole};
use crate::problems::paging::Page;
use crate::problems::shared::{as_knob, letter};
use crate::{Bound, Domain, Error, Num, Result, Run, abilities, quote};

/// The largest size or capacity, which keeps the sum of any two in range.
const MAX_SIZE: usize = usize::MAX / 8;

/// The most files, and the dearest cost, that a hunt makes up.
const MAX_INVENTED: u64 = 12;
const MAX_INVENTED_COST: u32 = 20;

const VARIED: [(Vary, &str); 3] = [(Vary::All, "all"), (Vary::Sizes, "sizes"), (Vary::Bytes, "bytes")];

/// A whole number, which may end in KiB, MiB, GiB or TiB.
fn read_capacity(value: &Value) -> Result<usize> {
    let text = plain_text(value);
    let scaled = ["KiB", "MiB", "GiB", "TiB"].iter().zip(1..).find_map(|(unit, power)| {
        Some(text.strip_suffix(unit)?.parse::<Num>().ok()? * Num::from(1024).pow(power))
    });
    read_whole(&scaled.map_or(value.clone(), |bytes| bytes.to_string().into()), 1..=MAX_SIZE)
}

fn read_file(value: &Value) -> Result<File> {
    let fields = Fields::from_value(value.clone())
        .map_err(|_| Error::input("expected {\"size\": 1, \"read\": 1, \"write\": 1}"))?;
    fields.allow_only(&["size", "read", "write"])?;
    let cost = |name| Ok::<_, Error>(fields.optional(name, read_non_negative)?.unwrap_or(Num::ONE));
    Ok(File::new(fields.whole_or("size", 1..=MAX_SIZE, 1)? as u64, cost("read")?, cost("write")?))
}

fn read_files(value: &Value) -> Result<(Vec<File>, Names)> {
    let entries = value.as_object().filter(|entries| !entries.is_empty());
    let entries =
        entries.ok_or_else(|| Error::input("expected files by name, as in {\"a\": {\"size\": 2}}"))?;
    let mut names = Names::default();
    let mut read = |(name, file): (&String, &Value)| {
        names.read(&name.as_str().into())?;
        read_file(file).map_err(|error| error.at(quote(name)))
    };
    Ok((entries.iter().map(&mut read).collect::<Result<_>>()?, names))
}

/// A reply with `hit`.
fn read_report(reply: &Fields) -> Result<Report> {
    if reply.0.contains_key("evict") {
        return Err(Error::input("give either `hit` or `evict`"));
    }
    let truth = |value: &Value| value.as_bool().ok_or_else(|| Error::input("expected true or false"));
    match (reply.required("hit", truth)?, reply.optional("write", truth)?) {
        (true, Some(true)) => Err(Error::input("a hit writes nothing")),
        (true, _) => Ok(Report::Hit),
        (false, None) => Ok(Report::Miss),
        (false, Some(true)) => Ok(Report::Write),
        (false, Some(false)) => Ok(Report::Read),
    }
}

impl FileCaching {
    fn name(&self, Page(number): Page, names: &Names) -> Value {
        match (self.files.is_empty(), self.names.is_empty()) {
            (true, _) => names.write(number),
            (false, true) => letter(number as usize).into(),
            // The names in `files` are the keys of an object, and so always text.
            (false, false) => self.names.show(number).into(),
        }
    }

    fn list(&self, pages: impl Iterator<Item = Page>, names: &Names) -> String {
        Vec::from_iter(pages.map(|page| plain_text(&self.name(page, names)))).join(" ")
    }

    /// A few more files than the cache holds, whose sizes and costs a search may change.
    pub(super) fn with_open_files(self) -> (FileCaching, Domain<FileCaching>) {
        let count = (self.n + 1).min(MAX_INVENTED) as usize;
        let largest = self.n.min(u32::MAX.into()) as u32;
        let mut domain = Domain::<FileCaching>::default();
        for i in 0..count {
            fn file(problem: &mut FileCaching, index: usize) -> &mut File {
                &mut Arc::make_mut(&mut problem.files)[index]
            }
            let resize = move |problem: &mut FileCaching, size: u32| match problem.vary {
                Vary::Bytes => *file(problem, i) = File::new(size.into(), size, size),
                Vary::All | Vary::Sizes => file(problem, i).size = size.into(),
            };
            domain = domain.varying("files", 1..=largest, move |p| p.files[i].size as u32, resize);
            if self.vary != Vary::All {
                continue;
            }
            domain = domain
                .varying(
                    "files",
                    0..=MAX_INVENTED_COST,
                    move |p| as_knob(&p.files[i].read),
                    move |p, v| file(p, i).read = v.into(),
                )
                .varying(
                    "files",
                    0..=MAX_INVENTED_COST,
                    move |p| as_knob(&p.files[i].write),
                    move |p, v| file(p, i).write = v.into(),
                );
        }
        let size = (self.n / MAX_INVENTED + 1).min(self.m);
        let cost = if self.vary == Vary::Bytes { size } else { 1 };
        (FileCaching { files: vec![File::new(size, cost, cost); count].into(), ..self }, domain)
    }

    pub(super) fn theorem_1(&self) -> Option<Bound> {
        self.rho().map(|rho| Bound::with_additive(Num::from(2) * rho, 0))
    }
}

impl Format for FileCaching {
    const NAME: &'static str = "file-caching";
    const REPLY: &'static str = r#"{"evict":["a"],"write":true}"#;

    fn read(fields: &Fields) -> Result<FileCaching> {
        let n = fields.required("n", read_capacity)?;
        let m = fields.optional("m", read_capacity)?.unwrap_or(n);
        let (files, names) = fields.optional("files", read_files)?.unwrap_or_default();
        let bypass = fields.or_flag("bypass", true)?;
        let vary = fields.choice("vary", &VARIED)?.unwrap_or(Vary::All);
        Ok(FileCaching { n: n as u64, m: m as u64, bypass, vary, files: files.into(), names: names.into() })
    }

    fn write(&self) -> Vec<(&'static str, Value)> {
        let mut fields = vec![("n", self.n.into()), ("m", self.m.into())];
        fields.extend((!self.bypass).then(|| ("bypass", false.into())));
        fields.extend((self.vary != Vary::All).then(|| ("vary", VARIED[self.vary as usize].1.into())));
        let entry = |(file, number): (&File, u32)| {
            let written = json!({"size": file.size, "read": number_value(&file.read), "write": number_value(&file.write)});
            (plain_text(&self.name(Page(number), &Names::default())), written)
        };
        fields.extend(
            (!self.files.is_empty()).then(|| ("files", self.files.iter().zip(0..).map(entry).collect())),
        );
        fields
    }

    fn read_request(&self, value: &Value, names: &mut Names) -> Result<Page> {
        if self.files.is_empty() {
            return names.read(value).map(Page);
        }
        let name = plain_text(value);
        self.names
            .find(&name)
            .map(Page)
            .ok_or_else(|| Error::input(format!("{} is not among `files`", quote(&name))))
    }

    fn write_request(&self, page: &Page, names: &Names) -> Value {
        self.name(*page, names)
    }

    fn read_move(&self, _: &Store, _: &Page, reply: &Fields) -> Result<Move> {
        reply.allow_only(&["evict", "write", "hit"])?;
        if reply.0.contains_key("hit") {
            return read_report(reply).map(Report::as_move);
        }
        let file = |value: &Value| match (self.files.is_empty(), self.names.is_empty()) {
            (true, _) => {
                read_whole(value, 0..=Report::FIRST_NUMBER as usize - 1).map(|number| Page(number as u32))
            }
            (false, true) => {
                let found = (0..self.files.len()).find(|&index| *value == letter(index));
                found.map(|index| Page(index as u32)).ok_or_else(|| Error::input("there is no such file"))
            }
            (false, false) => self.read_request(value, &mut Names::default()),
        };
        Ok(Move { evict: reply.list("evict", file)?, write: reply.flag("write")? })
    }

    fn show_move(&self, action: &Move, names: &Names) -> String {
        match Report::of(action) {
            Some(Report::Hit) => return "hit".into(),
            Some(Report::Miss) => return "miss".into(),
            Some(Report::Write) => return "miss, write".into(),
            Some(Report::Read) => return "miss, no write".into(),
            None => {}
        }
        match (action.evict.is_empty(), if action.write { "write" } else { "no write" }) {
            (true, write) => write.into(),
            (false, write) => format!("evict {}, {write}", self.list(action.evict.iter().copied(), names)),
        }
    }

    fn show_config(&self, store: &Store, names: &Names) -> String {
        if abilities::is_opaque(self, store) {
            "hidden".into()
        } else {
            format!("{{{}}}", self.list(store.files(), names))
        }
    }

    fn variables(&self) -> Vec<(String, Num)> {
        let rho = self.rho().map(|rho| ("rho".into(), rho));
        [("n".into(), self.n.into()), ("m".into(), self.m.into())].into_iter().chain(rho).collect()
    }
}

fn actions(
    problem: &FileCaching,
    run: &Run<FileCaching>,
    page: &Page,
    offline: [&Store; 2],
) -> Result<Vec<Detail>> {
    let row = |entry: super::potential::Entry| {
        let cells = [
            ("part", entry.action.into()),
            ("phi", entry.potential.to_string()),
            ("lemma", format!("4.{}", entry.lemma)),
            ("slack", (entry.allowed - entry.rise).to_string()),
        ];
        cells.into_iter().map(|(name, cell)| (name.into(), cell)).collect()
    };
    Ok(audit(problem, &Phi::of(problem), run, *page, offline)?.into_iter().map(row).collect())
}

impl Catalogued for FileCaching {
    const ABOUT: &'static str =
        "Files have sizes, and a miss is paid by writing the file or by reading it remotely";
    const PARAMETERS: &'static [Parameter] = &[
        ("n", "the algorithm's capacity, such as 10 or 128MiB"),
        ("m", "the optimum's capacity (default: n)"),
        ("bypass", "false forbids remote reads of files that fit (default: true)"),
        ("files", "{\"a\":{\"size\":1,\"read\":1,\"write\":3},...} (default: all 1; a hunt varies them)"),
        (
            "vary",
            "without files, what a hunt varies: all (default), sizes (a miss costs 1) or bytes (it costs the size)",
        ),
    ];

    fn algorithms() -> Vec<NamedAlgorithm<FileCaching>> {
        let named = NamedAlgorithm::<FileCaching>::new;
        vec![
            named("lll", "Read a file until the reads pay for a write, and evict by rent", lll())
                .bounded_by(|p| p.theorem_1().filter(|_| p.files_fit()))
                .with_potential(lll_potential)
                .with_details(actions)
                .with_contest(|p, length| contest(p, length, Prices::Unknown))
                .with_fixed_contest(|p, length| contest(p, length, Prices::Given)),
            named("lll-repaired", "The same, but never cache a file larger than m", lll_repaired())
                .bounded_by(FileCaching::theorem_1)
                .with_potential(lll_potential)
                .with_details(actions),
            named("landlord", "Write on every miss, and evict by rent", landlord()).bounded_by(|p| {
                (!p.bypass && p.m <= p.n && p.files_fit())
                    .then(|| Bound::bare(Num::fraction(p.n, p.n - p.m + 1)))
            }),
            named("lru", "Write on every miss, and evict the least recently used", lru()),
        ]
    }

    fn open(fields: &Fields) -> Result<(FileCaching, Domain<FileCaching>)> {
        let problem = FileCaching::read(fields)?;
        Ok(if problem.files.is_empty() { problem.with_open_files() } else { (problem, Domain::default()) })
    }

    const FOR_FILES: ForFiles<Self> = ForFiles {
        with_objects: Some(Self::with_objects),
        trace_line: Self::trace_line,
        ..ForFiles::DEFAULT
    };
    const FOR_COMMANDS: ForCommands<Self> = ForCommands {
        plain_config: Self::plain_config,
        size: Some("n"),
        resized: Self::resized,
        picture: Self::picture,
        twinned_claims: Some(claims::all),
        ..ForCommands::DEFAULT
    };
    const FOR_Z3: ForZ3<Self> = ForZ3 {
        schedules: formulas::schedules,
        theorems: &[
            "reconfig/lemma-4.2-z3",
            "reconfig/lemma-4.3-z3",
            "reconfig/lemma-4.4-z3",
            "reconfig/lemma-4.5-z3",
            "reconfig/lemma-4.6-z3",
            "reconfig/lemma-4.9-repaired-z3",
        ],
        samples: formulas::samples,
        ..ForZ3::DEFAULT
    };
}

/// The entry's abilities.
impl FileCaching {
    /// The files that are held.
    fn plain_config(&self, store: &Store) -> Plain {
        Plain::set(store.files().map(|file| Plain::of_json(&self.name(file, &Names::default()))))
    }

    fn with_objects(self, objects: Vec<(u64, Num)>, names: Names) -> FileCaching {
        let files = objects.into_iter().map(|(size, cost)| File::new(size, cost.clone(), cost));
        FileCaching { files: Arc::new(files.collect()), names: names.into(), ..self }
    }

    fn resized(&self, fields: &Fields) -> Result<FileCaching> {
        Ok(FileCaching { files: self.files.clone(), names: self.names.clone(), ..FileCaching::read(fields)? })
    }

    /// A trace has one cost, so that of a remote read is left out.
    fn trace_line(&self, time: usize, &page: &Page) -> Option<(&'static str, String)> {
        Some((
            "time,id,size,cost",
            format!("{time},{},{},{}", page.0, self.file(page).size, self.file(page).write),
        ))
    }

    fn picture(&self, store: &Store, names: &Names) -> Picture {
        match abilities::is_opaque(self, store) {
            true => Picture::Text("hidden".into()),
            false => Picture::Items(store.files().map(|page| plain_text(&self.name(page, names))).collect()),
        }
    }
}
