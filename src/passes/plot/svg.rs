//! Writes panels as SVG, side by side. Rows run down, as they do in an image.

use super::panel::{Axis, Panel, Patch};
use crate::machine::Interval;
use itertools::Itertools;

const PLOT: f64 = 384.0;
/// The height of the plot of a single loop.
const STRIP: f64 = 48.0;
const LEFT: f64 = 72.0;
const TOP: f64 = 32.0;
const PANEL_WIDTH: f64 = LEFT + PLOT + 28.0;
const PANEL_HEIGHT: f64 = TOP + PLOT + 52.0;
const HEADER: f64 = 52.0;
const COLUMNS: usize = 3;
/// The least size of a box that has room for its number.
const LABEL: f64 = 14.0;

/// Told apart by lightness as well as by hue.
const LEGEND: [(Option<bool>, &str, &str); 3] = [
    (Some(true), "true", "#5b9bd5"),
    (Some(false), "false", "#e9edf2"),
    (None, "unknown", "#f5b94f"),
];

pub fn draw(title: &str, panels: &[Panel]) -> String {
    let width = PANEL_WIDTH * panels.len().min(COLUMNS) as f64;
    let height = HEADER + PANEL_HEIGHT * panels.len().div_ceil(COLUMNS) as f64;
    let mut lines = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12">"#
        ),
        format!("<title>{}</title>", escape(title)),
        format!(r#"<rect width="{width}" height="{height}" fill="white"/>"#),
        text(LEFT, 22.0, r#"font-size="15" font-weight="bold""#, title),
    ];
    for (at, (_, name, colour)) in LEGEND.into_iter().enumerate() {
        let x = LEFT + 72.0 * at as f64;
        lines.push(format!(
            r#"<rect x="{x}" y="34" width="12" height="12" fill="{colour}" stroke="gray"/>"#
        ));
        lines.push(text(x + 17.0, 44.0, "", name));
    }
    for (at, panel) in panels.iter().enumerate() {
        let x = LEFT + PANEL_WIDTH * (at % COLUMNS) as f64;
        let y = HEADER + TOP + PANEL_HEIGHT * (at / COLUMNS) as f64;
        lines.push(format!(r#"<g transform="translate({x} {y})">"#));
        lines.extend(draw_panel(panel));
        lines.push("</g>".into());
    }
    lines.push("</svg>\n".into());
    lines.join("\n")
}

/// Maps the values of an axis to pixels.
#[derive(Clone, Copy)]
struct Scale {
    range: Interval,
    pixels: f64,
}

impl Scale {
    /// Where the cell of `value` starts.
    fn edge(self, value: i128) -> f64 {
        let share = (value - self.range.lo) as f64 / (self.range.hi - self.range.lo + 1) as f64;
        (100.0 * self.pixels * share).round() / 100.0
    }

    fn middle(self, side: Interval) -> f64 {
        (50.0 * (self.edge(side.lo) + self.edge(side.hi + 1))).round() / 100.0
    }

    fn length(self, side: Interval) -> f64 {
        (100.0 * (self.edge(side.hi + 1) - self.edge(side.lo))).round() / 100.0
    }

    /// Both ends, and round values between them that leave the ends room.
    fn ticks(self) -> impl Iterator<Item = i128> {
        let Interval { lo, hi } = self.range;
        let mut strides = (0..).flat_map(|power| [1, 2, 5].map(|digit| digit * 10i128.pow(power)));
        let stride = strides.find(|stride| (hi - lo) / stride < 6).expect("strides grow");
        let round = (lo.div_euclid(stride)..=hi.div_euclid(stride)).map(move |at| at * stride);
        let inner = round.filter(move |&tick| 2 * (tick - lo).min(hi - tick) >= stride);
        [lo].into_iter().chain(inner).chain([hi]).dedup()
    }
}

fn draw_panel(panel: &Panel) -> Vec<String> {
    let [Axis { name: across, range: xs }, Axis { name: down, range: ys }] = &panel.axes;
    let height = if down.is_empty() { STRIP } else { PLOT };
    let (x, y) = (Scale { range: *xs, pixels: PLOT }, Scale { range: *ys, pixels: height });
    let is_ordered = panel.regions.iter().any(|region| region.turn.is_some());
    let note = match (panel.is_boxed, is_ordered) {
        (true, true) => ": boxes run in the order of their numbers",
        (true, false) => ": boxes run in the original order",
        (false, _) => "",
    };
    let mut lines = vec![text(0.0, -10.0, "", &format!("{}{note}", panel.caption))];

    let outline = if panel.is_boxed { r#"stroke="slategray""# } else { "" };
    lines.push(format!(r#"<g shape-rendering="crispEdges" {outline}>"#));
    for Patch { sides: [xs, ys], value, .. } in &panel.regions {
        let (_, class, fill) =
            LEGEND.iter().find(|entry| entry.0 == *value).expect("all are listed");
        let (left, top, width, height) =
            (x.edge(xs.lo), y.edge(ys.lo), x.length(*xs), y.length(*ys));
        lines.push(format!(
            r#"<rect class="{class}" x="{left}" y="{top}" width="{width}" height="{height}" fill="{fill}"/>"#
        ));
    }
    lines.push("</g>".into());
    for Patch { sides: [xs, ys], turn, .. } in &panel.regions {
        if let Some(turn) = turn.filter(|_| x.length(*xs).min(y.length(*ys)) >= LABEL) {
            let style = r#"class="order" font-size="10" text-anchor="middle""#;
            lines.push(text(x.middle(*xs), y.middle(*ys) + 4.0, style, &turn.to_string()));
        }
    }

    lines.push(format!(r#"<rect width="{PLOT}" height="{height}" fill="none" stroke="black"/>"#));
    for tick in x.ticks() {
        let at = x.middle(Interval::point(tick));
        lines.push(format!(r#"<path d="M{at} {height}v4" stroke="black"/>"#));
        lines.push(text(at, height + 17.0, r#"text-anchor="middle""#, &tick.to_string()));
    }
    lines.push(text(
        PLOT / 2.0,
        height + 36.0,
        r#"text-anchor="middle" font-style="italic""#,
        across,
    ));
    if !down.is_empty() {
        for tick in y.ticks() {
            let at = y.middle(Interval::point(tick));
            lines.push(format!(r#"<path d="M0 {at}h-4" stroke="black"/>"#));
            lines.push(text(-7.0, at + 4.0, r#"text-anchor="end""#, &tick.to_string()));
        }
        let style = r#"text-anchor="middle" font-style="italic" transform="rotate(-90)""#;
        lines.push(text(-height / 2.0, -52.0, style, down));
    }
    lines
}

fn text(x: f64, y: f64, style: &str, content: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" {style}>{}</text>"#, escape(content))
}

/// XML has no way to write most control characters.
fn escape(text: &str) -> String {
    let escape = |c: char| match c {
        '&' => "&amp;".into(),
        '<' => "&lt;".into(),
        '>' => "&gt;".into(),
        _ if c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}') => {
            c.escape_default().to_string()
        }
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}
