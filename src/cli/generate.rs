//! `advsearch gen`: writes a named construction as an instance.

use std::io::Write;
use std::path::PathBuf;

use serde_json::Value;

use super::Report;
use super::input::{self, Input};
use super::list::Kind;
use super::progress::waiting;
use super::report::Writer;
use crate::catalogue::{self, Catalogued, Source, Stream, Task, check_length, with_problem};
use crate::files::OutFile;
use crate::format::{Names, write_instance};
use crate::{Instance, Num, Result};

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
        let Generate { name, mut input, out } = self;
        let construction = catalogue::construction::<P>(name)?;
        let opponent = input.fields.text("algorithm")?.map(|name| catalogue::algorithm::<P>(&name));
        let of_opponent = opponent.transpose()?.map_or(&[][..], |algorithm| algorithm.parameters);
        input.allow::<P>(&[construction.parameters, of_opponent].concat(), false)?;
        let (count, write): (Num, Writer) = match construction.source {
            Source::Streamed(stream) => {
                let stream = stream(&input.fields)?;
                check_length(&stream.length)?;
                super::notice(&format!("{} requests", stream.length));
                (stream.length.clone(), Box::new(move |to| write_stream(&stream, to)))
            }
            Source::Whole(build) => {
                let instance = waiting("building", || build(&input.fields))?;
                let written = write_instance(&instance, &Names::default());
                (instance.size().into(), Box::new(move |to| writeln!(to, "{}", Value::from(written))))
            }
        };
        let mut report = Report::default();
        let Some(out) = out else { return Ok(Report { stream: Some(write), ..report }) };
        out.save_with(write)?;
        report.line("saved", format!("{}, with {count} requests", out.name));
        report.field("saved", out.name);
        report.field("requests", count.to_usize());
        Ok(report)
    }
}

fn write_stream<P: Catalogued>(stream: &Stream<P>, to: &mut dyn Write) -> std::io::Result<()> {
    let names = Names::default();
    let empty =
        Value::from(write_instance(&Instance::finite(&stream.problem, Vec::new()), &names)).to_string();
    let (mut result, mut separator) = (to.write_all(empty.trim_end_matches("]}").as_bytes()), "");
    (stream.emit)(&mut |request| {
        if result.is_ok() {
            result = write!(
                to,
                "{}{}",
                std::mem::replace(&mut separator, ","),
                stream.problem.write_request(&request, &names)
            );
        }
    });
    result.and_then(|()| writeln!(to, "]}}"))
}
