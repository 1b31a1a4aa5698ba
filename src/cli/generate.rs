//! `advsearch gen`: writes a named construction as an instance.

use std::path::PathBuf;

use super::Report;
use super::input::{self, Input};
use super::list::Kind;
use super::progress::waiting;
use crate::Result;
use crate::catalogue::{self, Catalogued, Task, with_problem};
use crate::files::OutFile;
use crate::format::{Names, write_instance};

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

pub fn run(args: Args) -> Result<Report> {
    let (problem, name) = super::list::find(Kind::Construction, &args.name)?;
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
        let construction = catalogue::construction::<P>(self.name)?;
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
