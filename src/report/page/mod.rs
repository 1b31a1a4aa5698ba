//! A report as one page that needs no network.

mod chart;

use advsearch_model::printable;
use maud::{DOCTYPE, Markup, PreEscaped, html};

pub use self::chart::Chart;
use crate::Result;
use crate::entry::{Map, Picture};
use crate::jobs::story::{Frame, Story};

const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";
const VERDICTS: [&str; 4] = ["proved", "tested", "refuted", "inconclusive"];

/// What a report has for a page.
#[derive(Default)]
pub struct Page {
    pub facts: Vec<(String, String)>,
    /// A table's heading and rows.
    pub table: Option<(Vec<String>, Vec<Vec<String>>)>,
    pub charts: Vec<Chart>,
    pub stories: Vec<Result<Story>>,
}

/// The class that colours a text which begins with a verdict.
fn tone(text: &str) -> Option<&'static str> {
    VERDICTS.into_iter().find(|verdict| text.split(':').next() == Some(verdict))
}

impl Page {
    /// `complaints` come after the facts.
    pub fn markup(&self, command: &str, complaints: &[String]) -> Markup {
        html! {
            (DOCTYPE)
            html lang="en" {
                head {
                    meta charset="utf-8";
                    meta name="viewport" content="width=device-width, initial-scale=1";
                    meta http-equiv="Content-Security-Policy" content=(POLICY);
                    title { "advsearch " (command) }
                    style { (PreEscaped(include_str!("page.css"))) }
                }
                body {
                    h1 { "advsearch " (command) }
                    dl {
                        @for (label, text) in &self.facts { dt { (label) } dd class=[tone(text)] { (text) } }
                        @for why in self.stories.iter().filter_map(|story| story.as_ref().err()) { dt { "no steps" } dd { (why) } }
                        @for complaint in complaints { dt { "error" } dd { (complaint) } }
                    }
                    @if let Some((heading, rows)) = &self.table {
                        table {
                            tr { @for cell in heading { th { (cell) } } }
                            @for row in rows { tr { @for cell in row { td class=[tone(cell)] { (printable(cell)) } } } }
                        }
                    }
                    .pair { @for chart in &self.charts { (chart.markup()) } }
                    @for story in self.stories.iter().flatten() { (story.markup()) }
                    script { (PreEscaped(include_str!("page.js"))) }
                }
            }
        }
    }
}

impl Story {
    fn charts(&self) -> Vec<Chart> {
        let line = |name: &str, points: &[[f64; 3]], y: &dyn Fn(&[f64; 3]) -> f64| {
            (name.into(), points.iter().map(|at| (at[0], y(at))).collect())
        };
        let chart = |title: &str, lines| Chart {
            title: title.into(),
            x_label: "requests".into(),
            lines,
            ..Chart::default()
        };
        let mut costs =
            vec![line("algorithm", &self.costs, &|at| at[1]), line("optimum", &self.costs, &|at| at[2])];
        costs.extend(self.claim.as_ref().map(|claim| {
            let (ratio, constant) =
                (claim.ratio.to_f64(), claim.additive.as_ref().map_or(0.0, |constant| constant.to_f64()));
            let name = if claim.additive.is_some() {
                format!("claim: {claim}")
            } else {
                format!("claim: {claim}*opt, without its constant")
            };
            line(&name, &self.costs, &|at| ratio * at[2] + constant)
        }));
        let potential = vec![
            line("potential", &self.potential, &|at| at[1]),
            line("slack", &self.potential, &|at| at[2]),
        ];
        let potential = (!self.potential.is_empty())
            .then(|| chart("Potential, and the slack of its inequality", potential));
        [chart("Cost so far", costs)].into_iter().chain(potential).collect()
    }

    fn markup(&self) -> Markup {
        let loads = self
            .frames
            .iter()
            .flat_map(|frame| &frame.sides)
            .flat_map(|side| if let Picture::Loads(loads) = &side.1 { &loads[..] } else { &[] });
        let tallest = loads.fold(f64::MIN_POSITIVE, |most, load| most.max(*load));
        html! {
            section.story {
                h2 { (self.title) }
                @for note in &self.notes { p.note { (note) } }
                .pair { @for chart in self.charts() { (chart.markup()) } }
                @if !self.frames.is_empty() {
                    .controls {
                        button data-by="-1" { "Back" }
                        button data-by="1" { "Next" }
                        input type="range" aria-label="Step" min="1" max=(self.frames.len()) value="1";
                    }
                }
                @for (frame, number) in self.frames.iter().zip(1..) { (frame.markup(number, tallest)) }
            }
        }
    }
}

impl Frame {
    fn markup(&self, number: usize, tallest: f64) -> Markup {
        html! {
            .frame hidden[number > 1] {
                p { "Step " (number) ": request " b { (self.request) } @if let Some(potential) = &self.potential { "; " (potential) } }
                .pair {
                    @for ((did, picture), name) in self.sides.iter().zip(["algorithm", "optimum"]) {
                        .side.(name) {
                            h3 { (name) }
                            p { (did) }
                            @match picture {
                                Picture::Text(text) => code { (text) },
                                Picture::Items(items) => @for item in items { span.item.asked[*item == self.request] { (item) } },
                                Picture::Loads(loads) => @for load in loads {
                                    .load style=(format!("width:{:.1}%", 100.0 * load / tallest)) { (format!("{}", (load * 1e3).round() / 1e3)) }
                                },
                                Picture::Map(map) => (drawn(map, &self.request)),
                            }
                        }
                    }
                }
            }
        }
    }
}

/// Servers in one place stand on top of each other.
fn drawn(map: &Map, request: &str) -> Markup {
    let place = |[x, y]: [f64; 2]| ((30.0 + 380.0 * x).round(), (50.0 + 150.0 * y).round());
    html! {
        svg.map viewBox="0 0 440 230" role="img" aria-label="The servers on the metric" {
            @for [a, b] in &map.edges {
                @let ((x1, y1), (x2, y2)) = (place(map.points[*a]), place(map.points[*b]));
                line x1=(x1) y1=(y1) x2=(x2) y2=(y2) {}
            }
            @for (point, (x, y)) in map.points.iter().copied().map(place).enumerate() {
                circle.point.asked[point.to_string() == request] cx=(x) cy=(y) r="5" {}
                text x=(x) y=(y + 20.0) { (point) }
            }
            @for (index, (at, label)) in map.servers.iter().enumerate() {
                @let (x, y) = place(*at);
                @let y = y - 14.0 - 12.0 * map.servers[..index].iter().filter(|other| place(other.0) == place(*at)).count() as f64;
                circle.server cx=(x) cy=(y) r="9" {}
                text.label x=(x) y=(y + 4.0) { (label) }
            }
        }
    }
}
