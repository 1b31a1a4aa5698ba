//! Line charts as SVG.

use std::ops::Range;

use advsearch_model::sort;
use maud::{Markup, html};

use super::ink::Ink;
use super::plot::{SIDE, Tick, plot, round_ticks, share};

const HEIGHT: usize = 220;
/// A line of so few points shows each as a dot.
const MAX_DOTS: usize = 14;

pub struct Chart {
    pub title: String,
    pub x_label: String,
    /// Whether x is a size that the user chose. Each then has a tick, on a logarithmic scale.
    pub is_over_sizes: bool,
    pub lines: Vec<Line>,
}

pub struct Line {
    pub name: String,
    pub ink: Ink,
    pub points: Vec<(f64, f64)>,
}

/// The range that covers `values`, which is never empty.
fn span(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (least, most) =
        values.fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)));
    least..if most > least { most } else { least + 1.0 }
}

impl Chart {
    pub fn markup(&self) -> Markup {
        let is_drawable = self.points().all(|(x, y)| self.scaled(x).is_finite() && y.abs() < 1e100);
        html! {
            figure {
                figcaption { (self.title) }
                @if is_drawable { (self.drawn()) } @else { p { "The numbers are too large to draw." } }
                p.axis { (self.x_label) }
                p.legend { @for line in &self.lines { span { i style=(line.ink.style()) {} (line.name) } } }
            }
        }
    }

    fn points(&self) -> impl Iterator<Item = (f64, f64)> {
        self.lines.iter().flat_map(|line| &line.points).copied()
    }

    fn scaled(&self, x: f64) -> f64 {
        if self.is_over_sizes { x.max(0.5).ln() } else { x }
    }

    fn ticks_across(&self, across: &Range<f64>) -> Vec<Tick> {
        if !self.is_over_sizes {
            return round_ticks(across, 1.0);
        }
        let mut sizes = Vec::from_iter(self.points().map(|(size, _)| size));
        sort::by(&mut sizes, f64::total_cmp);
        sizes.dedup();
        sizes.into_iter().map(|size| (share(across, self.scaled(size)), size.to_string())).collect()
    }

    fn drawn(&self) -> Markup {
        let across = span(self.points().map(|(x, _)| self.scaled(x)));
        let up = span(self.points().map(|(_, y)| y * 1.03).chain([0.0]));
        let (ticks, depth) = (round_ticks(&up, 0.0), |share: f64| SIDE * (1.0 - share));
        let place = |&(x, y): &(f64, f64)| {
            format!("{:.1} {:.1}", SIDE * share(&across, self.scaled(x)), depth(share(&up, y)))
        };
        let level = |share: f64| format!("M0 {:.1}H{SIDE}", depth(share));
        // The first line matters most, so only a claim's dashes go over it.
        let (claims, solid): (Vec<_>, Vec<_>) =
            self.lines.iter().partition(|line| matches!(line.ink, Ink::Claim));
        let drawing = html! {
            path.grid d=(String::from_iter(ticks.iter().map(|(at, _)| level(*at)))) {}
            path.grid.zero d=(level(share(&up, 0.0))) {}
            @for Line { ink, points, .. } in solid.into_iter().rev().chain(claims) {
                @let places = Vec::from_iter(points.iter().map(place));
                polyline.line style=(ink.style()) points=(places.join(" ")) {}
                @if self.is_over_sizes || places.len() <= MAX_DOTS {
                    path.line.dots style=(ink.style()) d=(String::from_iter(places.iter().map(|at| format!("M{at}h0")))) {}
                }
            }
        };
        plot(&self.title, HEIGHT, [&self.ticks_across(&across), &ticks], drawing)
    }
}
