//! `advsearch list`: what the catalogue holds.

use serde_json::{Value, json};

use super::Report;
use super::table::table;
use crate::catalogue::{Catalogued, Parameter, Visitor, problem_names, visit_problems};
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
        let claims = P::claims().iter().map(|claim| (claim.id, claim.statement)).collect();
        self.add((P::NAME, P::ABOUT, P::PARAMETERS), algorithms, constructions, claims);
    }
}

impl Listing {
    fn add(
        &mut self,
        problem: Entry,
        algorithms: Vec<Entry>,
        constructions: Vec<Entry>,
        claims: Vec<(&str, &str)>,
    ) {
        let (name, about, parameters) = problem;
        let row = |left: String, right: &str| vec![left, right.to_string()];
        let mut rows = vec![row("  parameters".into(), "")];
        rows.extend(parameters.iter().map(|(name, about)| row(format!("    {name}="), about)));
        for (title, entries) in [("algorithms", &algorithms), ("constructions", &constructions)] {
            rows.push(row(format!("  {title}"), ""));
            for (entry, about, parameters) in entries {
                rows.push(row(format!("    {name}/{entry}"), about));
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
        described["algorithms"] = algorithms.iter().map(describe).collect();
        described["constructions"] = constructions.iter().map(describe).collect();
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
