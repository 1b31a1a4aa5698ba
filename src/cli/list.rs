//! `advsearch list`: what the catalogue holds.

use serde_json::{Value, json};

use super::Report;
use super::table::table;
use crate::catalogue::{Catalogued, Parameter, Visitor, problem_names, visit_problems};
use crate::smt::THEOREMS;
use crate::{Error, Result};

#[derive(clap::Args)]
pub struct Args {
    /// Show only this problem, with the statement of each claim
    problem: Option<String>,
}

pub fn run(args: Args) -> Result<Report> {
    if let Some(name) = args.problem.as_deref().filter(|name| !problem_names().contains(name)) {
        return Err(Error::unknown("problem", name, problem_names()));
    }
    let mut listing = Listing { only: args.problem, problems: Vec::new(), text: Vec::new() };
    visit_problems(&mut listing);
    let mut report = Report { text: listing.text.join("\n"), ..Report::default() };
    report.field("problems", listing.problems);
    Ok(report)
}

/// What a command looks up by name.
#[derive(Clone, Copy)]
pub enum Kind {
    Construction,
    Survey,
}

struct Named(Kind, Vec<(&'static str, &'static str)>);

impl Visitor for Named {
    fn visit<P: Catalogued>(&mut self) {
        match self.0 {
            Kind::Construction => self.1.extend(P::constructions().iter().map(|entry| (P::NAME, entry.name))),
            Kind::Survey => self.1.extend(P::surveys().iter().map(|entry| (P::NAME, entry.name))),
        }
    }
}

/// The problem and the name that `typed` means. It may leave out the problem if no other has the name.
pub fn find(kind: Kind, typed: &str) -> Result<(&'static str, &'static str)> {
    let mut all = Named(kind, Vec::new());
    visit_problems(&mut all);
    let full = |(problem, name): &(&str, &str)| format!("{problem}/{name}");
    let matches: Vec<_> = all.1.iter().filter(|entry| entry.1 == typed || full(entry) == typed).collect();
    match matches.as_slice() {
        [only] => Ok(**only),
        [] => {
            let spelled =
                |entry: &(&str, &str)| if typed.contains('/') { full(entry) } else { entry.1.into() };
            let known: Vec<String> = all.1.iter().map(spelled).collect();
            let kind = if let Kind::Survey = kind { "survey" } else { "construction" };
            Err(Error::unknown(kind, typed, known.iter().map(String::as_str)))
        }
        several => {
            let choices = several.iter().map(|entry| full(entry)).collect::<Vec<_>>().join(", ");
            Err(Error::input(format!("several problems have `{typed}`: choose from {choices}")))
        }
    }
}

struct Listing {
    only: Option<String>,
    problems: Vec<Value>,
    text: Vec<String>,
}

/// A name, what it stands for, and its own parameters.
type Entry = (&'static str, &'static str, &'static [Parameter]);

impl Visitor for Listing {
    fn visit<P: Catalogued>(&mut self) {
        if self.only.as_ref().is_some_and(|only| only != P::NAME) {
            return;
        }
        let algorithms =
            crate::catalogue::algorithms::<P>().iter().map(|a| (a.name, a.about, a.parameters)).collect();
        let constructions = P::constructions().iter().map(|c| (c.name, c.about, c.parameters)).collect();
        let samples = P::samples(0).unwrap_or_default();
        let proofs = THEOREMS.iter().filter(|theorem| samples.iter().any(|sample| sample.0 == theorem.id()));
        let proofs = proofs.map(|theorem| (theorem.id(), theorem.statement()));
        let claims = P::claims().iter().map(|claim| (claim.id, claim.statement)).chain(proofs).collect();
        let surveys = P::surveys().iter().map(|s| (s.name, s.about, s.parameters)).collect();
        let methods = P::methods().iter().map(|m| (m.0, m.1, &[][..])).collect();
        let groups = [
            ("algorithms", algorithms),
            ("constructions", constructions),
            ("surveys", surveys),
            ("methods", methods),
        ];
        self.add((P::NAME, P::ABOUT, P::PARAMETERS), groups, claims);
    }
}

impl Listing {
    fn add(&mut self, problem: Entry, groups: [(&str, Vec<Entry>); 4], claims: Vec<(&str, &str)>) {
        let (name, about, parameters) = problem;
        let row = |left: String, right: &str| vec![left, right.to_string()];
        let mut rows = vec![row("  parameters".into(), "")];
        rows.extend(parameters.iter().map(|(name, about)| row(format!("    {name}="), about)));
        for (title, entries) in groups.iter().filter(|group| !group.1.is_empty()) {
            rows.push(row(format!("  {title}"), ""));
            for (entry, about, parameters) in entries {
                rows.push(row(
                    if *title == "methods" {
                        format!("    opt --method {entry}")
                    } else {
                        format!("    {name}/{entry}")
                    },
                    about,
                ));
                rows.extend(parameters.iter().map(|(name, about)| row(format!("      {name}="), about)));
            }
        }
        let claim = |(id, statement): &(&str, &str)| {
            row(format!("    {id}"), self.only.as_ref().map_or("", |_| statement))
        };
        let claim_rows: Vec<_> = claims.iter().map(claim).collect();
        self.text.push(format!(
            "{name}: {about}\n{}  claims\n{}",
            table(&[], &rows),
            table(&[], &claim_rows)
        ));

        let mut described = describe(&problem);
        for (title, entries) in &groups {
            described[title] = entries.iter().map(describe).collect();
        }
        described["claims"] =
            claims.iter().map(|(id, statement)| json!({"id": id, "statement": statement})).collect();
        self.problems.push(described);
    }
}

fn describe((name, about, parameters): &Entry) -> Value {
    let parameters: Vec<Value> =
        parameters.iter().map(|(name, about)| json!({"name": name, "about": about})).collect();
    json!({"name": name, "about": about, "parameters": parameters})
}
