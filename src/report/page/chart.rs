//! Line charts as SVG.

use maud::{Markup, PreEscaped, html};
use plotters::prelude::*;

/// Okabe and Ito's colours, which stay apart for colour-blind readers, and then a few more.
const COLOURS: [(u8, u8, u8); 10] = [
    (213, 94, 0),
    (0, 114, 178),
    (120, 120, 120),
    (0, 158, 115),
    (204, 121, 167),
    (230, 159, 0),
    (86, 180, 233),
    (0, 0, 0),
    (117, 77, 36),
    (106, 61, 154),
];

#[derive(Default)]
pub struct Chart {
    pub title: String,
    pub x_label: String,
    /// Whether the x of each point is the logarithm, to base 10, of what it stands for.
    pub is_logarithmic: bool,
    pub lines: Vec<(String, Vec<(f64, f64)>)>,
}

fn tick(value: f64) -> String {
    match value.abs() {
        size if size >= 1e12 => format!("{value:.1e}"),
        size if size >= 1e6 => format!("{}M", (value / 1e5).round() / 10.0),
        size if size >= 1e4 => format!("{}k", (value / 1e2).round() / 10.0),
        size if size >= 100.0 => value.round().to_string(),
        _ => ((value * 1000.0).round() / 1000.0).to_string(),
    }
}

impl Chart {
    /// Only numbers go into the drawing. All words are in the markup around it, where they are escaped.
    pub fn markup(&self) -> Markup {
        let mut svg = String::new();
        let is_drawn = self.draw(&mut svg).is_some();
        html! {
            figure {
                figcaption { (self.title) }
                @if is_drawn { (PreEscaped(svg)) } @else { p { "The numbers are too large to draw." } }
                p.axis { (self.x_label) }
                p.legend {
                    @for ((name, _), (r, g, b)) in self.lines.iter().zip(COLOURS.iter().cycle()) {
                        span { i style={ "background:rgb(" (r) "," (g) "," (b) ")" } {} (name) }
                    }
                }
            }
        }
    }

    fn draw(&self, svg: &mut String) -> Option<()> {
        let points = || self.lines.iter().flat_map(|line| &line.1);
        points().all(|(x, y)| x.is_finite() && y.abs() < 1e100).then_some(())?;
        let span = |values: &mut dyn Iterator<Item = f64>| {
            let (least, most) =
                values.fold((f64::MAX, f64::MIN), |(least, most), value| (least.min(value), most.max(value)));
            least..if most > least { most } else { least + 1.0 }
        };
        let (across, up) =
            (span(&mut points().map(|at| at.0)), span(&mut points().map(|at| at.1 * 1.03).chain([0.0])));
        let area = SVGBackend::with_string(svg, (520, 260)).into_drawing_area();
        let mut chart = ChartBuilder::on(&area)
            .margin(8)
            .margin_right(24)
            .x_label_area_size(22)
            .y_label_area_size(50)
            .build_cartesian_2d(across, up)
            .ok()?;
        chart
            .configure_mesh()
            .x_labels(8)
            .y_labels(6)
            .max_light_lines(0)
            .bold_line_style(RGBColor(230, 230, 230))
            .label_style(("sans-serif", 15))
            .x_label_formatter(&|x| tick(if self.is_logarithmic { 10f64.powf(*x).round() } else { *x }))
            .y_label_formatter(&|y| tick(*y))
            .draw()
            .ok()?;
        for ((_, line), &(r, g, b)) in self.lines.iter().zip(COLOURS.iter().cycle()) {
            let series = LineSeries::new(line.iter().copied(), RGBColor(r, g, b).filled().stroke_width(2));
            chart.draw_series(series.point_size(if line.len() < 15 { 3 } else { 0 })).ok()?;
        }
        area.present().ok()
    }
}
