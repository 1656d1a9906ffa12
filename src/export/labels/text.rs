//! Fits a label's lines into its room.

use crate::export::scene::{Area, Page, Style};

const LEADING: f32 = 1.15;
/// A line shrinks to this share of its size, where that saves it from wrapping.
const MOST_SQUEEZED: f32 = 0.8;
const ROUNDING_MARGIN: f32 = 0.999;
/// The shares of its size at which the text is tried, whole.
const WHOLE_SHARES: [f32; 4] = [1.0, 0.92, 0.84, 0.75];
/// After those, only what the workshop cannot do without is kept whole.
const ESSENTIAL_SHARES: [f32; 5] = [0.75, 0.68, 0.6, 0.52, 0.45];

pub struct Line {
    pub text: String,
    pub style: Style,
    /// Such as a size or the bands, where a name may be cut short.
    pub is_essential: bool,
}

fn wrapped(lines: &[Line], area: Area, share: f32, most_rows: impl Fn(&Line) -> usize) -> Vec<(String, Style)> {
    let rows_of = |line: &Line| {
        let size = share * line.style.size;
        let in_one_row = ROUNDING_MARGIN * area.width / Style { size: 1.0, ..line.style }.width(&line.text);
        let size = if (MOST_SQUEEZED * size..size).contains(&in_one_row) { in_one_row } else { size };
        let style = Style { size, ..line.style };
        style.wrapped(&line.text, area.width, most_rows(line)).into_iter().map(move |row| (row, style))
    };
    lines.iter().flat_map(rows_of).collect()
}

pub fn write(page: &mut Page, area: Area, lines: &[Line]) {
    let fits =
        |rows: &Vec<(String, Style)>| rows.iter().map(|(_, style)| LEADING * style.size).sum::<f32>() <= area.height;
    let essentials_within = |rows: usize| move |line: &Line| if line.is_essential { rows } else { 1 };
    let whole = WHOLE_SHARES.into_iter().map(|share| wrapped(lines, area, share, |_| usize::MAX));
    let essential =
        ESSENTIAL_SHARES.into_iter().map(|share| wrapped(lines, area, share, essentials_within(usize::MAX)));
    // Names of hundreds of letters fit no label at any size.
    let smallest = ESSENTIAL_SHARES[ESSENTIAL_SHARES.len() - 1];
    let cut_short = (1..=lines.len()).rev().map(|rows| wrapped(lines, area, smallest, essentials_within(rows)));
    let mut baseline = area.y;
    for (index, (row, style)) in whole.chain(essential).chain(cut_short).find(fits).into_iter().flatten().enumerate() {
        baseline += if index == 0 { style.size * 0.9 } else { style.size * LEADING };
        page.text(area.x, baseline, &row, style);
    }
}
