//! The frame of a picture: its axes and their ticks.
//!
//! The drawing stretches with the page and the labels do not, so that they can be read at any width.

use std::ops::Range;

use maud::{Markup, html};

/// The width and the height of a drawing, in its own units.
pub const SIDE: f64 = 1000.0;
/// About the most steps between round ticks.
const STEPS: f64 = 6.0;
/// On how many lines the labels under a plot may stand.
const LINES: usize = 4;
/// The share of the narrowest plot that one character of a label takes.
const CHARACTER: f64 = 0.027;

/// A label, and its place along an axis from 0 to 1.
pub type Tick = (f64, String);

/// Where `value` is along an axis that covers `range`.
pub fn share(range: &Range<f64>, value: f64) -> f64 {
    (value - range.start) / (range.end - range.start)
}

/// Ticks at round numbers, which are at least `least_step` apart.
pub fn round_ticks(range: &Range<f64>, least_step: f64) -> Vec<Tick> {
    let rough = ((range.end - range.start) / STEPS).max(least_step);
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power).find(|step| *step >= rough);
    let step = step.unwrap_or(10.0 * power);
    let multiples = (range.start / step).ceil() as i64..=(range.end / step).floor() as i64;
    multiples
        .map(|multiple| multiple as f64 * step)
        .map(|value| (share(range, value), short(value)))
        .collect()
}

/// A round number in a few characters.
fn short(value: f64) -> String {
    let rounded = |value: f64| (value * 1e4).round() / 1e4;
    match value.abs() {
        size if size >= 1e12 || size > 0.0 && size < 1e-4 => format!("{value:.1e}").replace(".0e", "e"),
        size if size >= 1e9 => format!("{}G", rounded(value / 1e9)),
        size if size >= 1e6 => format!("{}M", rounded(value / 1e6)),
        size if size >= 1e4 => format!("{}k", rounded(value / 1e3)),
        _ => rounded(value).to_string(),
    }
}

/// The labels that fit, each on the first of a few lines where it does not touch the one before.
fn staggered(ticks: &[Tick]) -> Vec<(&Tick, usize)> {
    let (mut ends, mut placed) = ([f64::MIN; LINES], Vec::new());
    for tick @ (at, label) in ticks {
        let half = (label.len() as f64 + 0.5) * CHARACTER / 2.0;
        if let Some(line) = ends.iter().position(|end| *end <= at - half) {
            ends[line] = at + half;
            placed.push((tick, line));
        }
    }
    placed
}

/// A `drawing` that is `height` pixels tall, over a line for each tick `across`. Its own y grows downwards.
pub fn plot(title: &str, height: usize, [across, up]: [&[Tick]; 2], drawing: Markup) -> Markup {
    let labels = staggered(across);
    let lines = labels.iter().map(|(_, line)| line + 1).max().unwrap_or(0);
    let grid = String::from_iter(across.iter().map(|(at, _)| format!("M{:.1} 0V{SIDE}", at * SIDE)));
    html! {
        .plot style={ "height:" (height) "px;--lines:" (lines) } {
            svg viewBox={ "0 0 " (SIDE) " " (SIDE) } preserveAspectRatio="none" role="img" aria-label=(title) {
                path.grid d=(grid) {}
                (drawing)
            }
            @for ((at, label), line) in labels { span.x style=(format!("left:{:.2}%;--line:{line}", 100.0 * at)) { (label) } }
            @for (at, label) in up { span.y style=(format!("bottom:{:.2}%", 100.0 * at)) { (label) } }
        }
    }
}
