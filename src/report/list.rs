//! The report of what the catalogue holds.

use serde_json::{Value, json};

use super::content::Report;
use super::field::Field;
use super::table::table;
use crate::jobs::{Listed, ListedProblem, Listing};

impl From<Listing> for Report {
    fn from(Listing { problems, is_whole }: Listing) -> Report {
        let mut report = Report::of("list");
        report.text = Vec::from_iter(problems.iter().map(|problem| text(problem, !is_whole))).join("\n");
        report.field(Field::Problems, problems.iter().map(object).collect::<Value>());
        report
    }
}

fn groups(problem: &ListedProblem) -> [(&str, &[Listed]); 4] {
    [
        ("algorithms", &problem.algorithms),
        ("constructions", &problem.constructions),
        ("surveys", &problem.surveys),
        ("methods", &problem.methods),
    ]
}

fn text(problem: &ListedProblem, with_statements: bool) -> String {
    let Listed { name, about, parameters } = problem.problem;
    let row = |left: String, right: &str| vec![left, right.to_string()];
    let mut rows = vec![row("  parameters".into(), "")];
    rows.extend(parameters.iter().map(|(name, about)| row(format!("    {name}="), about)));
    for (title, group) in groups(problem).into_iter().filter(|(_, group)| !group.is_empty()) {
        rows.push(row(format!("  {title}"), ""));
        let prefix = if title == "methods" { "opt --method ".into() } else { format!("{name}/") };
        for listed in group {
            rows.push(row(format!("    {prefix}{}", listed.name), listed.about));
            rows.extend(listed.parameters.iter().map(|(name, about)| row(format!("      {name}="), about)));
        }
    }
    let claim = |(id, statement): &(&str, &str)| {
        row(format!("    {id}"), if with_statements { statement } else { "" })
    };
    let claims = Vec::from_iter(problem.claims.iter().map(claim));
    let title = if claims.is_empty() { "" } else { "  claims\n" };
    format!("{name}: {about}\n{}{title}{}", table(&[], &rows), table(&[], &claims))
}

fn object(problem: &ListedProblem) -> Value {
    let mut object = describe(&problem.problem);
    for (title, group) in groups(problem) {
        object[title] = group.iter().map(describe).collect();
    }
    object["claims"] =
        problem.claims.iter().map(|(id, statement)| json!({"id": id, "statement": statement})).collect();
    object
}

fn describe(Listed { name, about, parameters }: &Listed) -> Value {
    let parameters =
        Vec::from_iter(parameters.iter().map(|(name, about)| json!({"name": name, "about": about})));
    json!({"name": name, "about": about, "parameters": parameters})
}
