//! A [`Source`] that has been opened: its fields, and its requests once they are asked for.

use std::path::{Path, PathBuf};

use advsearch_model::printable;

use super::monitor::Monitor;
use super::source::Source;
use super::words;
use crate::catalogue::Catalogue;
use crate::entry::{Catalogued, Parameter, TextFormat, check_length};
use crate::erased::{self, Entry, Input, TraceFile};
use crate::files::trace::{self, Capacity, FileFormat, Opened, Options, Reading};
use crate::files::{Text, parse_fields, with_newlines};
use crate::format::{Fields, Names, Pattern, VERSION, check_version, plain_text};
use crate::{Error, Instance, Result, quote};

/// Reads an instance or a trace as an input of `P`, with the names that its requests had and how the file was read.
pub fn read<P: Catalogued>(source: &Source) -> Result<(Instance<P>, Names, Option<Reading>)> {
    let catalogue = Catalogue::builtin().with::<P>()?;
    let mut given = Given::open(&catalogue, Some(P::NAME), source)?;
    given.allow(&[], true)?;
    let (input, names) = given.input()?;
    Ok((erased::into_instance(input), names, given.file.reading))
}

/// What was read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct InputSummary {
    /// The problem's name.
    pub problem: &'static str,
    /// Its parameters, as `key=value` words.
    pub parameters: String,
    /// How many requests come before the cycle.
    pub requests: usize,
    /// How many the cycle has.
    pub cycle: usize,
    /// How the file was read, if there was one.
    pub reading: Option<Reading>,
    pub(crate) is_renamed: bool,
}

pub(super) struct Given<'a> {
    pub catalogue: &'a Catalogue,
    pub entry: &'a Entry,
    /// The file's fields, and the words over them.
    pub fields: Fields,
    words: Fields,
    file: File,
}

#[derive(Default)]
struct File {
    path: Option<PathBuf>,
    options: Options,
    /// The names of the fields that it holds.
    stored: Fields,
    /// Its text, if it is a trace that is yet to be read.
    trace: Option<Text>,
    /// Its format, as far as the options or its first bytes tell.
    format: Option<FileFormat>,
    reading: Option<Reading>,
    /// What the problem has to say of it, until it is read.
    notices: Vec<String>,
}

impl File {
    /// The fields of a JSON file. Any other is kept for later.
    fn open(&mut self) -> Result<Fields> {
        let Some(path) = &self.path else { return Ok(Fields::default()) };
        let (format, text) = trace::recognise(Text::raw(path)?, &self.name(), &self.options)?;
        if format != Some(FileFormat::Json) {
            (self.format, self.trace) = (format, Some(text));
            return Ok(Fields::default());
        }
        self.options.allow_only(&[], "JSON")?;
        self.reading = Some(Reading { format: text.described("JSON"), notices: Vec::new() });
        let fields = parse_fields(text.whole()?)?;
        self.stored = Fields(fields.0.keys().map(|name| (name.clone(), ().into())).collect());
        check_version(&fields, VERSION).map(|()| fields)
    }

    fn name(&self) -> String {
        self.path.as_deref().and_then(Path::file_name).unwrap_or_default().to_string_lossy().to_lowercase()
    }

    /// The fields of a text file, if it is in a format of the problem's own.
    fn read_own_format(&mut self, entry: &Entry, given: &Fields) -> Result<Option<Fields>> {
        let Some(head) = self.trace.as_ref().map(Text::head) else { return Ok(None) };
        let (name, chosen) = (self.name(), self.format.map(FileFormat::own_name));
        let fits = |format: &TextFormat| match chosen {
            Some(chosen) => chosen == Some(format.flag),
            None => name.split('.').skip(1).any(|ending| ending == format.flag) || (format.fits)(&head),
        };
        let formats = (entry.text_formats)();
        let format = formats.iter().find(|format| fits(format)).or_else(|| {
            let flag = self.follow_hunch(entry, given)?;
            formats.iter().find(|format| format.flag == flag)
        });
        let Some((format, text)) = format.zip(self.trace.take_if(|_| format.is_some())) else {
            return match chosen.flatten() {
                Some(_) => Err(Error::input(format!("{} is not read in that format", entry.name()))),
                None => Ok(None),
            };
        };
        self.options.allow_only(&[], format.about)?;
        let notices = std::mem::take(&mut self.notices);
        let reading = self.reading.insert(Reading { format: text.described(format.about), notices });
        let fields = (format.read)(&with_newlines(&text.whole()?), &mut reading.notices)?;
        self.stored.0.insert("problem".into(), ().into());
        Ok(Some(fields))
    }

    /// The format of its own that the problem takes the file to be in, though nothing says so.
    fn follow_hunch(&mut self, entry: &Entry, given: &Fields) -> Option<&'static str> {
        let is_left_to_us = self.format.is_none() && self.options.unusable(&[]).is_none();
        let hunch = (entry.hunch?)(&self.trace.as_ref().filter(|_| is_left_to_us)?.if_short()?, given)?;
        self.notices = vec![hunch.notice];
        hunch.format
    }

    fn blame(&self, error: Error) -> Error {
        match &self.path {
            Some(path) if path == Path::new("-") => error.at("standard input"),
            Some(path) => error.at(printable(&path.to_string_lossy())),
            None => error,
        }
    }
}

impl<'a> Given<'a> {
    /// Opens `source` for the problem that is `named`, with which the file must agree, or else for the file's.
    pub fn open(catalogue: &'a Catalogue, named: Option<&str>, source: &Source) -> Result<Given<'a>> {
        let mut file = File { path: source.file.clone(), options: source.options.clone(), ..File::default() };
        let mut fields = file.open().map_err(|error| file.blame(error))?;
        fields.0.extend(source.parameters.0.clone());
        let stored = fields.text("problem").map_err(|error| file.blame(error))?;
        let unnamed = || file.blame(Error::input("name the problem, as in `paging FILE k=4`"));
        let entry = catalogue.entry(named.or(stored.as_deref()).ok_or_else(unnamed)?)?;
        if let Some(stored) = stored.filter(|stored| stored != entry.name()) {
            let mismatch = format!("this is an input of {}, not of {}", quote(&stored), entry.name());
            return Err(file.blame(Error::input(mismatch)));
        }
        Ok(Given { catalogue, entry, fields, words: source.parameters.clone(), file })
    }

    /// The file that is read, which no output may replace.
    pub fn path(&self) -> Option<&Path> {
        self.file.path.as_deref()
    }

    /// Refuses parameters other than the problem's and the `extra` ones, and requests unless they are `wanted`.
    pub fn allow(&mut self, extra: &[Parameter], wanted: bool) -> Result<()> {
        let own = self.file.read_own_format(self.entry, &self.words);
        if let Some(fields) = own.map_err(|error| self.file.blame(error))? {
            self.fields = fields;
            self.fields.0.extend(self.words.0.clone());
        }
        let mut known =
            Vec::from_iter(self.entry.listed.parameters.iter().chain(extra).map(|(name, _)| *name));
        if wanted {
            // A user's problem may have a parameter of that name.
            if !known.contains(&"pattern") {
                self.write_pattern_out()?;
            }
            known.extend([self.entry.requests, "cycle"]);
        }
        self.words.allow_only(&known)?;
        known.extend((self.entry.stored_fields)());
        self.file.stored.allow_only(&known).map_err(|error| self.file.blame(error))
    }

    /// Puts the requests that the word `pattern` stands for in its place.
    fn write_pattern_out(&mut self) -> Result<()> {
        let Some(text) = self.words.text("pattern")? else { return Ok(()) };
        if self.has_requests() {
            return Err(Error::input("the requests are given both as a `pattern` and in another form"));
        }
        let written = Pattern::parse(&text).map_err(|error| error.at("`pattern`"))?.into_fields();
        let stored = (self.entry.stored_fields)();
        if let Some(name) = written.keys().find(|name| !stored.contains(&name.as_str())) {
            return Err(Error::input(format!("`pattern`: an input of {} has no {name}", self.entry.name())));
        }
        self.forget("pattern");
        self.fields.0.shift_remove("pattern");
        self.fields.0.extend(written);
        Ok(())
    }

    /// Drops a parameter that has been used, so that it is not refused as unknown.
    pub fn forget(&mut self, name: &str) {
        self.words.0.shift_remove(name);
    }

    /// Whether requests were given, in any form.
    pub fn has_requests(&self) -> bool {
        self.file.trace.is_some()
            || [self.entry.requests, "cycle"].iter().any(|name| self.fields.0.contains_key(*name))
    }

    /// The parameters alone.
    pub fn setting(&self) -> Result<Input> {
        let setting = (self.entry.read_setting)(&self.fields).map_err(|error| self.in_fields(error))?;
        self.entry.check_listed(&setting).map(|()| setting)
    }

    pub fn input(&mut self) -> Result<(Input, Names)> {
        let setting = self.setting()?;
        let Some(text) = self.file.trace.take() else {
            if self.path().is_none() && !self.has_requests() {
                return Err(Error::input(format!(
                    "there is no input: give a file, or {}=...",
                    self.entry.requests
                )));
            }
            return (self.entry.read_input)(&self.fields).map_err(|error| self.in_fields(error));
        };
        if self.has_requests() {
            return Err(self
                .file
                .blame(Error::input("the requests are given both in this trace and as a word")));
        }
        let headings =
            Vec::from_iter(self.catalogue.entries().iter().flat_map(|entry| entry.columns).copied());
        let (name, File { format, options, .. }) = (&self.file.name(), &self.file);
        let capacity = self.entry.size.and_then(|size| self.words.0.get(size));
        let trace = TraceFile {
            file: Opened { text, format: *format, name, options },
            capacity: capacity.map(|capacity| Capacity::parse(&plain_text(capacity))),
            headings: &headings,
        };
        let (input, names, mut reading) =
            setting.read_trace(trace).map_err(|error| self.file.blame(error))?;
        reading.notices.append(&mut self.file.notices);
        self.file.reading = Some(reading);
        Ok((input, names))
    }

    /// Passes on the notices of how the file was read, for a job whose result has no place for them.
    pub fn tell(&self, monitor: &dyn Monitor) {
        self.file
            .reading
            .iter()
            .flat_map(|reading| &reading.notices)
            .for_each(|notice| monitor.notice(notice));
    }

    /// Says what `input` is, and how it was read. The `varied` parameters have no one value.
    pub fn summary(&self, input: &Input, varied: &[&str]) -> InputSummary {
        InputSummary {
            problem: self.entry.name(),
            parameters: words::parameters(input, varied),
            requests: input.length() - input.setup_length(),
            cycle: input.cycle_length(),
            reading: self.file.reading.clone(),
            is_renamed: input.is_renamed(),
        }
    }

    /// Blames the file for a bad field, unless a word gave it.
    pub fn in_fields(&self, error: Error) -> Error {
        let message = error.to_string();
        let from_word = self.words.0.keys().any(|name| message.starts_with(&format!("`{name}`")));
        if from_word || self.file.stored.0.is_empty() { error } else { self.file.blame(error) }
    }
}

/// `input` with its cycle ended after `turns` turns, if they are given.
pub(super) fn cut(input: Input, turns: Option<usize>) -> Result<Input> {
    let Some(turns) = turns.filter(|_| input.is_endless()) else { return Ok(input) };
    check_length(turns.saturating_mul(input.cycle_length()))?;
    Ok(input.unrolled(turns))
}
