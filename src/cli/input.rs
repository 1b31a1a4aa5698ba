//! What a command is run on: a problem, `key=value` words and at most one file. The words win.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use advsearch_model::{printable, quote};
use clap::ValueEnum;
use serde_json::{Map, Value};

use super::exec::{algorithm_name, explained};
use crate::catalogue::{self, Catalogued, NamedAlgorithm, Parameter, Task, TextFormat, with_problem};
use crate::erased::{self, TraceFile};
use crate::exec::Program;
use crate::files::trace::{self, FileFormat, Options, Reading};
use crate::files::{Text, parse_fields};
use crate::format::{Fields, Names, VERSION, check_version, read_instance};
use crate::{Contender, Error, Instance, Result};

#[derive(clap::Args)]
#[group(skip)]
pub struct Args {
    /// Parameters as key=value words, and an instance or trace file (`-` is standard input)
    #[arg(value_name = "FILE|KEY=VALUE")]
    pub words: Vec<OsString>,
    #[command(flatten)]
    options: Options,
}

pub struct Input {
    /// The file's fields, and the words over them.
    pub fields: Fields,
    pub path: Option<PathBuf>,
    /// How the requests were read, once they have been.
    pub reading: Option<Reading>,
    /// The user's own algorithm, if one was given.
    pub program: Option<Program>,
    stored: Fields,
    words: Fields,
    trace: Option<Text>,
    options: Options,
}

impl Input {
    /// Parameters alone.
    pub fn of(words: Fields, program: Option<Program>) -> Input {
        Input {
            fields: words.clone(),
            path: None,
            reading: None,
            program,
            stored: Fields::default(),
            words,
            trace: None,
            options: Options::default(),
        }
    }

    /// The same as [`open`](Self::open), for a command that takes `--exec`.
    pub fn with_program(args: &Args, exec: &super::exec::Args) -> Result<Input> {
        Ok(Input { program: exec.program(), ..Input::open(args)? })
    }

    /// Does `task` for the problem that is `named`. A fault of the user's program comes with its standard error.
    pub fn run<T: Task>(self, named: &str, task: impl FnOnce(Input) -> T) -> Result<T::Output> {
        let (problem, program) = (self.problem(Some(named))?, self.program.clone());
        explained(program.as_ref(), with_problem(&problem, task(self)))
    }

    pub fn open(args: &Args) -> Result<Input> {
        let (words, paths): (Vec<_>, Vec<_>) = args.words.iter().partition(|word| is_parameter(word));
        if let [first, second, ..] = paths.as_slice() {
            let (first, second) = (quote(&first.to_string_lossy()), quote(&second.to_string_lossy()));
            return Err(Error::input(format!(
                "expected one file and key=value words, not {first} and {second}"
            )));
        }
        let mut input = Input::of(Fields::from_words(words.iter().filter_map(|word| word.to_str()))?, None);
        (input.path, input.options) = (paths.first().map(PathBuf::from), args.options.clone());
        if let Some(path) = input.path.clone() {
            input.open_file(&path).map_err(|error| input.in_file(error))?;
        }
        input.fields.0.extend(input.words.0.clone());
        Ok(input)
    }

    fn name(&self) -> String {
        self.path.as_deref().and_then(Path::file_name).unwrap_or_default().to_string_lossy().to_lowercase()
    }

    fn open_file(&mut self, path: &Path) -> Result<()> {
        let (raw, name, format) = (Text::raw(path)?, self.name(), &mut self.options.format);
        if format.is_none()
            && (name.ends_with(".oraclegeneral")
                || name.contains(".oraclegeneral.bin")
                || trace::looks_like_oracle(&raw))
        {
            *format = Some(FileFormat::OracleGeneral);
        }
        let is_binary = *format == Some(FileFormat::OracleGeneral);
        let text = if is_binary { raw } else { raw.decoded()? };
        let is_json = format
            .map_or(name.ends_with(".json") || text.looks_like_json(), |format| format == FileFormat::Json);
        if is_json || is_binary {
            self.refuse_table_flags(if is_json { "JSON" } else { "oracleGeneral" })?;
        }
        if !is_json {
            self.trace = Some(text);
            return Ok(());
        }
        self.reading = Some(Reading { format: text.described("JSON"), notices: Vec::new() });
        self.fields = parse_fields(text.whole()?)?;
        self.stored = Fields(self.fields.0.keys().map(|name| (name.clone(), ().into())).collect());
        check_version(&self.fields, VERSION)
    }

    /// The name of the problem: the one that was `named`, with which the file must agree, or else the file's.
    pub fn problem(&self, named: Option<&str>) -> Result<String> {
        match (named, self.fields.text("problem").map_err(|error| self.in_file(error))?) {
            (Some(named), Some(stored)) if named != stored && catalogue::problem_names().contains(&named) => {
                Err(self
                    .in_file(Error::input(format!("this is an input of {}, not of {named}", quote(&stored)))))
            }
            (Some(named), _) => Ok(named.into()),
            (None, Some(stored)) => Ok(stored),
            (None, None) => Err(self.in_file(Error::input("name the problem, as in `paging FILE k=4`"))),
        }
    }

    /// Refuses parameters other than the problem's and the `extra` ones, and requests unless they are `wanted`.
    pub fn allow<P: Catalogued>(&mut self, extra: &[Parameter], wanted: bool) -> Result<()> {
        self.read_own_format::<P>().map_err(|error| self.in_file(error))?;
        let mut known: Vec<&str> = P::PARAMETERS.iter().chain(extra).map(|(name, _)| *name).collect();
        if wanted {
            known.extend([P::REQUESTS, "cycle"]);
        }
        self.words.allow_only(&known)?;
        known.extend(catalogue::stored_fields::<P>());
        self.stored.allow_only(&known).map_err(|error| self.in_file(error))
    }

    fn refuse_table_flags(&self, format: &str) -> Result<()> {
        match self.options.is_about_tables() {
            true => Err(Error::input(format!(
                "this is read as {format}, which has no columns or lines to choose"
            ))),
            false => Ok(()),
        }
    }

    /// Turns a text file into fields, if it is in a format of the problem's own.
    fn read_own_format<P: Catalogued>(&mut self) -> Result<()> {
        let flag = self
            .options
            .format
            .and_then(|format| format.to_possible_value())
            .map(|value| value.get_name().to_string());
        let Some(head) = self.trace.as_ref().map(Text::head) else { return Ok(()) };
        let is_named =
            |format: &TextFormat| self.name().split('.').skip(1).any(|ending| ending == format.flag);
        let fits = |format: &TextFormat| {
            flag.as_ref().map_or_else(|| is_named(format) || (format.fits)(&head), |flag| flag == format.flag)
        };
        let Some((format, text)) =
            P::text_formats().into_iter().find(fits).and_then(|format| Some((format, self.trace.take()?)))
        else {
            let is_foreign = matches!(
                self.options.format,
                Some(FileFormat::Pcmax | FileFormat::Swf | FileFormat::Dimacs | FileFormat::Chains)
            );
            return if is_foreign {
                Err(Error::input(format!("{} is not read in that format", P::NAME)))
            } else {
                Ok(())
            };
        };
        self.refuse_table_flags(format.about)?;
        let reading =
            self.reading.insert(Reading { format: text.described(format.about), notices: Vec::new() });
        let found =
            (format.read)(&text.whole()?.replace("\r\n", "\n").replace('\r', "\n"), &mut reading.notices)?;
        self.stored = Fields(Map::from_iter([("problem".into(), Value::Null)]));
        self.fields = Fields(found.0.into_iter().chain(self.words.0.clone()).collect());
        Ok(())
    }

    /// The algorithm called `name`, once all parameters are known to be its own, the problem's or `extra` ones.
    pub fn algorithm<P: Catalogued>(
        &mut self,
        name: &str,
        extra: &[Parameter],
        wanted: bool,
    ) -> Result<(NamedAlgorithm<P>, Contender<P>)> {
        let program = self.program.as_ref();
        let algorithm = catalogue::entrant::<P>(algorithm_name(name, program)?, program, false)?;
        self.allow::<P>(&[algorithm.parameters, extra].concat(), wanted)?;
        (algorithm.defaults)(&mut self.fields);
        let contender = algorithm.contender(&self.fields).map_err(|error| self.in_fields(error))?;
        Ok((algorithm, contender))
    }

    /// Whether requests were given, in any form.
    pub fn has_requests<P: Catalogued>(&self) -> bool {
        self.trace.is_some() || [P::REQUESTS, "cycle"].iter().any(|name| self.fields.0.contains_key(*name))
    }

    pub fn parameters<P: Catalogued>(&self) -> Result<P> {
        P::read(&self.fields).map_err(|error| self.in_fields(error))
    }

    pub fn instance<P: Catalogued>(&mut self) -> Result<(Instance<P>, Names)> {
        let problem = self.parameters::<P>()?;
        let Some(text) = self.trace.take() else {
            if self.path.is_none() && !self.has_requests::<P>() {
                return Err(Error::input(format!("there is no input: give a file, or {}=...", P::REQUESTS)));
            }
            return read_instance(&self.fields).map_err(|error| self.in_fields(error));
        };
        if self.has_requests::<P>() {
            return Err(self.in_file(Error::input("the requests are given both in this trace and as a word")));
        }
        let mut headings = Headings(Vec::new());
        catalogue::visit_problems(&mut headings);
        let file = TraceFile { text, name: &self.name(), options: &self.options, headings: &headings.0 };
        let (instance, names, reading) =
            erased::trace::read(problem, file).map_err(|error| self.in_file(error))?;
        self.reading = Some(reading);
        Ok((instance, names))
    }

    fn in_file(&self, error: Error) -> Error {
        match &self.path {
            Some(path) if path == Path::new("-") => error.at("standard input"),
            Some(path) => error.at(printable(&path.to_string_lossy())),
            None => error,
        }
    }

    /// Blames the file for a bad field, unless a word gave it.
    pub fn in_fields(&self, error: Error) -> Error {
        let message = error.to_string();
        let from_word = self.words.0.keys().any(|name| message.starts_with(&format!("`{name}`")));
        if from_word || self.stored.0.is_empty() { error } else { self.in_file(error) }
    }
}

/// Whether a word is `key=value`. A file that happens to have such a name is still a file.
fn is_parameter(word: &OsString) -> bool {
    let key = word.to_str().and_then(|text| text.split_once('=')).map(|(key, _)| key);
    key.is_some_and(|key| !key.contains(['/', '.'])) && !Path::new(word).is_file()
}

/// Splits `PROBLEM/ALGORITHM`. With no algorithm, the name is empty, and the lookup lists the choices.
pub fn split_target(target: &str) -> (&str, &str) {
    target.split_once('/').unwrap_or((target, ""))
}

struct Headings(Vec<&'static str>);

impl catalogue::Visitor for Headings {
    fn visit<P: Catalogued>(&mut self) {
        self.0.extend(P::COLUMNS);
    }
}
