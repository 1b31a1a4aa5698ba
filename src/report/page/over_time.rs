//! The pictures of a whole input, column by column: the steps that cost something, and the requests.

use advsearch_model::printable;
use maud::{Markup, html};

use super::ink::Ink;
use super::plot::{SIDE, Tick, plot, round_ticks};
use crate::jobs::story::{Scatter, Strips};

/// The height of a strip, of a row of requests, and the most of all rows, in pixels.
const STRIP: usize = 26;
const ROW: usize = 16;
const ALL_ROWS: usize = 256;
/// The least height of a bar, as a share of its strip, so that one miss among thousands of hits is seen.
const LEAST_BAR: f64 = 0.12;
/// So few columns are drawn apart, by this gap.
const MAX_APART: usize = 80;
const GAP: f64 = SIDE / 400.0;
/// The most characters of a request that names its row.
const MAX_NAME: usize = 5;
/// A cell is as dark as the first shade whose share of the column's requests it has.
const SHADES: [(f64, f64); 3] = [(0.2, 1.0), (0.02, 0.6), (0.0, 0.3)];

fn ticks_over(steps: usize) -> Vec<Tick> {
    round_ticks(&(0.0..steps as f64), 1.0)
}

impl Strips {
    pub(super) fn markup(&self, sides: &[(&str, Ink); 2], counts_misses: bool) -> Markup {
        let (title, verb) = match counts_misses {
            true => ("Misses in colour, and hits in grey", "misses"),
            false => ("The steps that cost something, in colour", "pays for"),
        };
        let ticks = ticks_over(self.steps);
        html! {
            figure {
                figcaption { (title) }
                @for (side, (name, ink)) in sides.iter().enumerate() {
                    @let paid: usize = self.columns.iter().map(|column| column[side]).sum();
                    @let bars = html! { path.bars style=(ink.style()) d=(self.bars(side)) {} };
                    p.strip style=(ink.style()) { b { (name) } " " (verb) " " (paid) " of " (self.steps) }
                    (plot(title, STRIP, [if side == 0 { &[] } else { &ticks }, &[]], bars))
                }
                p.axis { "requests" @if self.width > 1 { ", " (self.width) " to a bar, whose height is their share" } }
            }
        }
    }

    fn bars(&self, side: usize) -> String {
        let (step, mut path) = (SIDE / self.steps as f64, String::new());
        let gap = if self.columns.len() <= MAX_APART { GAP } else { 0.0 };
        for (column, paid) in self.columns.iter().enumerate().filter(|(_, paid)| paid[side] > 0) {
            let (first, steps) =
                (column * self.width, self.width.min(self.steps - column * self.width) as f64);
            let top = SIDE * (1.0 - (paid[side] as f64 / steps).max(LEAST_BAR));
            let (left, right) = (first as f64 * step, (first as f64 + steps) * step - gap);
            path += &format!("M{left:.1} {SIDE}V{top:.0}H{right:.1}V{SIDE}z");
        }
        path
    }
}

impl Scatter {
    pub(super) fn markup(&self) -> Markup {
        const TITLE: &str = "The requests over time";
        let rows = self.rows.len();
        let names = Vec::from_iter(self.names.iter().map(|name| printable(name)));
        let ticks = match !names.is_empty() && names.iter().all(|name| name.chars().count() <= MAX_NAME) {
            true => (0..rows).map(|row| (row as f64 + 0.5) / rows as f64).zip(names).collect(),
            false => round_ticks(&(0.0..(rows * self.height) as f64), 1.0),
        };
        // In these units a step is one wide, and a row one high.
        let scale = format!("matrix({} 0 0 {} 0 {SIDE})", SIDE / self.length as f64, -SIDE / rows as f64);
        let cells = html! {
            g.cells transform=(scale) {
                @for (shade, (_, opacity)) in SHADES.iter().enumerate() { path opacity=(opacity) d=(self.cells(shade)) {} }
            }
        };
        html! {
            figure {
                figcaption { (TITLE) }
                (plot(TITLE, (rows * ROW).min(ALL_ROWS), [&ticks_over(self.length), &ticks], cells))
                p.axis {
                    "The " (self.distinct) " different requests go up in the order in which they first come."
                    @if self.width > 1 { " A column has " (self.width) " requests, and a darker cell more of them." }
                }
            }
        }
    }

    /// A stroke for each run of cells in a row that have this `shade`.
    fn cells(&self, shade: usize) -> String {
        let shade_of =
            |count: &usize| SHADES.iter().position(|(least, _)| *count as f64 > least * self.width as f64);
        let mut path = String::new();
        for (row, counts) in self.rows.iter().enumerate() {
            let mut left = 0;
            for run in counts.chunk_by(|a, b| shade_of(a) == shade_of(b)) {
                let right = (left + run.len() * self.width).min(self.length);
                if shade_of(&run[0]) == Some(shade) {
                    path += &format!("M{left} {row}.5H{right}");
                }
                left = right;
            }
        }
        path
    }
}
