//! The README's chart, as SVG.

use crate::flush::Outcome;

const SERIES: [(&str, &str); 3] = [
    ("st7920 0.4.1", "#b4b9c2"),
    ("This driver", "#1e46dc"),
    ("This driver, FAST", "#22a5c4"),
];
const LEFT: usize = 90;
const TOP: usize = 62;
const BAR: usize = 12;
const GROUP: usize = 46;
const PIXELS_PER_MS: f64 = 6.4;

pub fn draw(scenes: &[Outcome]) -> String {
    let height = TOP + GROUP * scenes.len();
    let mut parts = vec![
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="640" height="{height}" font-family="sans-serif" font-size="12">"#
        ),
        bar(0, 0, 640.0, height, "#fff"),
        text(
            LEFT,
            22,
            r#" font-size="15""#,
            "Milliseconds for one update (simulated; less is better)",
        ),
    ];
    for (index, (label, color)) in SERIES.into_iter().enumerate() {
        let x = LEFT + 120 * index;
        parts.extend([bar(x, 35, 11.0, BAR, color), text(x + 16, 45, "", label)]);
    }
    for (index, scene) in scenes.iter().enumerate() {
        let top = TOP + GROUP * index;
        parts.push(text(
            LEFT - 8,
            top + 22,
            r#" text-anchor="end""#,
            scene.name,
        ));
        for (series, mean) in [scene.peer, scene.datasheet, scene.fast]
            .into_iter()
            .enumerate()
        {
            let (y, width) = (top + BAR * series, mean.ms * PIXELS_PER_MS);
            parts.push(bar(LEFT, y, width, BAR - 1, SERIES[series].1));
            let figure = format!("{:.1}", mean.ms);
            parts.push(text(
                LEFT + width as usize + 4,
                y + 9,
                r#" font-size="10""#,
                &figure,
            ));
        }
    }
    parts.join("\n") + "\n</svg>\n"
}

fn bar(x: usize, y: usize, width: f64, height: usize, color: &str) -> String {
    format!(r#"<rect x="{x}" y="{y}" width="{width:.1}" height="{height}" fill="{color}"/>"#)
}

fn text(x: usize, y: usize, attributes: &str, text: &str) -> String {
    format!(r#"<text x="{x}" y="{y}"{attributes}>{text}</text>"#)
}
