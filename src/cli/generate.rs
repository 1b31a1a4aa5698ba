//! `advsearch gen`: writes a named construction as an instance.

use std::path::PathBuf;

use super::Report;
use super::input::{self, Input};
use super::progress::waiting;
use crate::catalogue::{self, Catalogued, Task, Visitor, visit_problems, with_problem};
use crate::files::OutFile;
use crate::format::{Names, write_instance};
use crate::{Error, Result};

#[derive(clap::Args)]
pub struct Args {
    /// The construction, such as makespan/list-tight. The problem may be left out if no other has the name
    name: String,
    #[command(flatten)]
    input: input::Args,
    /// Write it here [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
}

/// The problem and the name of every construction.
struct Constructions(Vec<(&'static str, &'static str)>);

impl Visitor for Constructions {
    fn visit<P: Catalogued>(&mut self) {
        self.0.extend(P::constructions().iter().map(|construction| (P::NAME, construction.name)));
    }
}

pub fn run(args: Args) -> Result<Report> {
    let mut all = Constructions(Vec::new());
    visit_problems(&mut all);
    let full = |(problem, name): &(&str, &str)| format!("{problem}/{name}");
    let matches: Vec<_> =
        all.0.iter().filter(|entry| entry.1 == args.name || full(entry) == args.name).collect();
    let &(problem, name) = match matches.as_slice() {
        [only] => *only,
        [] => {
            let spelled =
                |entry: &(&str, &str)| if args.name.contains('/') { full(entry) } else { entry.1.into() };
            let known: Vec<String> = all.0.iter().map(spelled).collect();
            return Err(Error::unknown("construction", &args.name, known.iter().map(String::as_str)));
        }
        several => {
            let choices = several.iter().map(|entry| full(entry)).collect::<Vec<_>>().join(", ");
            return Err(Error::input(format!(
                "several problems have `{}`: choose from {choices}",
                args.name
            )));
        }
    };
    let input = Input::open(&args.input)?;
    let out = args.out.as_deref().map(|path| OutFile::open(path, input.path.as_deref())).transpose()?;
    with_problem(&input.problem(Some(problem))?, Generate { name, input, out })
}

struct Generate {
    name: &'static str,
    input: Input,
    out: Option<OutFile>,
}

impl Task for Generate {
    type Output = Report;

    fn run<P: Catalogued>(self) -> Result<Report> {
        let construction = P::constructions().into_iter().find(|construction| construction.name == self.name);
        let construction = construction.ok_or_else(|| Error::unknown("construction", self.name, []))?;
        let opponent = self.input.fields.text("algorithm")?.map(|name| catalogue::algorithm::<P>(&name));
        let of_opponent = opponent.transpose()?.map_or(&[][..], |algorithm| algorithm.parameters);
        self.input.allow::<P>(&[construction.parameters, of_opponent].concat(), false)?;
        let instance = waiting("building", || (construction.build)(&self.input.fields))?;
        let written = write_instance(&instance, &Names::default());
        let mut report = Report::default();
        match self.out {
            Some(out) => {
                out.save(&written)?;
                report.line("saved", format!("{}, with {} requests", out.name, instance.size()));
            }
            None => report.text = format!("{}\n", serde_json::to_string(&written).unwrap_or_default()),
        }
        report.json = written;
        Ok(report)
    }
}
