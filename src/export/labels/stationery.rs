//! The sheets and rolls that labels are printed on.

use crate::export::Paper;

/// A sheet of labels, in millimetres.
pub struct Stationery {
    pub page: (f32, f32),
    pub corner: (f32, f32),
    pub label: (f32, f32),
    pub pitch: (f32, f32),
    pub grid: (usize, usize),
}

/// Avery L7160, Avery 5160, and a roll of 4 × 2 in labels.
pub fn stationery(paper: Paper) -> Stationery {
    match paper {
        Paper::A4 => Stationery {
            page: (210.0, 297.0),
            corner: (7.21, 15.15),
            label: (63.5, 38.1),
            pitch: (66.04, 38.1),
            grid: (3, 7),
        },
        Paper::Letter => Stationery {
            page: (215.9, 279.4),
            corner: (4.76, 12.7),
            label: (66.68, 25.4),
            pitch: (69.85, 25.4),
            grid: (3, 10),
        },
        Paper::Roll => Stationery {
            page: (101.6, 50.8),
            corner: (0.0, 0.0),
            label: (101.6, 50.8),
            pitch: (0.0, 0.0),
            grid: (1, 1),
        },
    }
}
