//! The section of a page that tells one input.

use maud::{Markup, html};

use super::chart::{Chart, Line};
use super::ink::Ink;
use crate::entry::Picture;
use crate::jobs::story::{Point, Story};

fn line(name: &str, ink: Ink, points: &[Point], y: &dyn Fn(&Point) -> f64) -> Line {
    Line { name: name.into(), ink, points: points.iter().map(|at| (at[0], y(at))).collect() }
}

fn chart(title: &str, lines: Vec<Line>) -> Chart {
    Chart { title: title.into(), x_label: "requests".into(), is_over_sizes: false, lines }
}

impl Story {
    pub(super) fn markup(&self) -> Markup {
        let loads = self
            .frames
            .iter()
            .flat_map(|frame| &frame.sides)
            .flat_map(|side| if let Picture::Loads(loads) = &side.1 { &loads[..] } else { &[] });
        let tallest = loads.fold(f64::MIN_POSITIVE, |most, load| most.max(*load));
        let charts = [self.later_turns(), Some(self.costs_so_far()), self.excess(), self.potential()];
        let opens_at = self.opens_at.filter(|step| (1..=self.frames.len()).contains(step)).unwrap_or(1);
        html! {
            section.story {
                h2 { (self.title) }
                @for note in &self.notes { p.note { (note) } }
                .pair { @for chart in charts.iter().flatten() { (chart.markup()) } }
                @if !self.frames.is_empty() {
                    (self.strips.markup(&self.sides(), self.counts_misses))
                    @if let Some(requests) = &self.requests { (requests.markup()) }
                    .controls {
                        button data-by="-1" { "Back" }
                        button data-by="1" { "Next" }
                        input type="range" aria-label="Step" min="1" max=(self.frames.len()) value=(opens_at);
                    }
                }
                @for (frame, number) in self.frames.iter().zip(1..) { (frame.markup(number, &self.sides(), tallest)) }
            }
        }
    }

    fn sides(&self) -> [(&str, Ink); 2] {
        let other = self.rival.map_or(("optimum", Ink::Optimum), |rival| (rival, Ink::Algorithm(1)));
        [(if self.rival.is_some() { self.algorithm } else { "algorithm" }, Ink::Algorithm(0)), other]
    }

    fn both_sides(&self, costs: &[Point]) -> Vec<Line> {
        let sides = self.sides().into_iter().zip(1..);
        sides.map(|((name, ink), side)| line(name, ink, costs, &|at| at[side])).collect()
    }

    fn costs_so_far(&self) -> Chart {
        let mut lines = self.both_sides(&self.costs);
        // A claim that is out of reach would flatten both other lines.
        if let Some(claim) = self.claim.as_ref().filter(|_| self.later_costs.is_empty()) {
            let bare = if claim.additive.is_some() { "" } else { "*opt, without its constant" };
            let allowed = |at: &Point| self.allowed(at[2]).unwrap_or_default();
            lines.push(line(&format!("claim: {claim}{bare}"), Ink::Claim, &self.costs, &allowed));
        }
        chart("Cost so far", lines)
    }

    /// A narrow violation is hard to see among the costs themselves. A bare ratio allows any for a while.
    fn excess(&self) -> Option<Chart> {
        let has_constant = self.claim.as_ref()?.additive.is_some();
        let excess = |at: &Point| at[1] - self.allowed(at[2]).unwrap_or_default();
        // Rounding must not turn a bound that is just met into one that is broken.
        let is_above = |at: &Point| excess(at) > 1e-12 * at[1];
        let is_shown = (has_constant || self.is_gaining) && self.costs.iter().any(is_above);
        let (name, ink) = self.sides()[0];
        is_shown.then(|| chart("Cost above the claim", vec![line(name, ink, &self.costs, &excess)]))
    }

    fn later_turns(&self) -> Option<Chart> {
        let ratio = &self.claim.as_ref().filter(|_| !self.later_costs.is_empty())?.ratio;
        let mut lines = self.both_sides(&self.later_costs);
        let name = format!("the claim's ratio: {ratio}*opt");
        lines.push(line(&name, Ink::Claim, &self.later_costs, &|at| ratio.to_f64() * at[2]));
        Some(chart("Cost of the later turns alone", lines))
    }

    /// The catalogue's is left out if it never moves, as while a large cache fills.
    fn potential(&self) -> Option<Chart> {
        let (first, last) = (self.potential.first()?, self.potential.last()?);
        let is_shown = self.is_certified || self.potential.iter().any(|at| at[1] != first[1]);
        // No step ends at 0, so there is no slack there.
        let steps = &self.potential[usize::from(first[0] == 0.0)..];
        let lines = vec![
            line("potential", Ink::Potential, &self.potential, &|at| at[1]),
            line("slack", Ink::Slack, steps, &|at| at[2]),
        ];
        let title = match self.is_certified {
            true => "The certificate's potential, and the slack of its inequality",
            false => "Potential, and the slack of its inequality",
        };
        let x_label = if last[0] < self.steps() as f64 { "the first requests" } else { "requests" };
        is_shown.then(|| Chart { x_label: x_label.into(), ..chart(title, lines) })
    }
}
