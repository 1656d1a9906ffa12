//! Finds the length, the width and the thickness where the headers do not name them one by one.

use super::{Layout, Origin, mostly};
use crate::import::grid::{Row, width_of};
use crate::import::numbers::{is_numeric, sizes_in};
use crate::import::vocabulary::{self, Field};

impl Layout {
    /// Sizes in cells of their own: with × between them, under one header such as "Size", or under X, Y and Z.
    pub(super) fn settle_spread_sizes(&mut self, sample: &[Row]) {
        let width = width_of(sample);
        let is_number = |place: usize| self.is_open(place) && mostly(sample, place, is_numeric);
        let is_sign = |place: usize| mostly(sample, place, |text| ["x", "X", "×", "*", "х"].contains(&text));
        if self.columns.iter().any(|column| column.field.is_dimension() || column.field == Field::Size) {
            return;
        }
        let next = |&place: &usize| match () {
            () if is_sign(place + 1) && is_number(place + 2) => Some(place + 2),
            () => (self.title(place + 1).is_empty() && is_number(place + 1)).then_some(place + 1),
        };
        let starts_sizes = |&place: &usize| {
            let is_called_so = vocabulary::header(self.title(place)).is_some_and(|header| header.field == Field::Size);
            let has_sign = !self.titles.is_empty() && next(&place) == Some(place + 2);
            is_number(place) && next(&place).is_some() && (is_called_so || has_sign)
        };
        let axis =
            |name: &str| (0..width).find(|&place| vocabulary::is_axis(self.title(place), name) && is_number(place));
        let axes: Option<Vec<_>> = ["x", "y", "z"].into_iter().map(axis).collect();
        let chain = || std::iter::successors((0..width).find(starts_sizes), next).take(3).collect();
        let places: Vec<_> = axes.unwrap_or_else(chain);
        self.signs = places.windows(2).map(|pair| pair[0] + 1).filter(|&place| is_sign(place)).collect();
        for (place, field) in places.into_iter().zip([Field::Length, Field::Width, Field::Thickness]) {
            if self.column(field).is_none() {
                self.add(field, place, Origin::Contents);
            }
        }
    }

    /// Screen conventions: beside a width alone, a height is our width, and that width our length.
    pub(super) fn settle_sizes(&mut self, sample: &[Row]) {
        let has = |field| self.column(field).is_some();
        let third = if has(Field::Height) { Field::Height } else { Field::Depth };
        let is_width_named = self.origin(Field::Width) == Some(Origin::Named);
        let changes: &[_] = match [Field::Length, Field::Width, third].map(has) {
            [false, true, true] if is_width_named => &[(third, Field::Length)],
            [false, true, true] => &[(Field::Width, Field::Length), (third, Field::Width)],
            [true, false, true] if third == Field::Height && self.has_height_of_bars(sample) => &[],
            [true, false, true] => &[(third, Field::Width)],
            [true, true, true] if self.is_height_only_of_bars(sample) => &[],
            [true, true, true] if !has(Field::Thickness) => &[(third, Field::Thickness)],
            [false, false, true] if has(Field::Height) && has(Field::Depth) => {
                &[(Field::Height, Field::Length), (Field::Depth, Field::Width)]
            }
            _ => &[],
        };
        for column in &mut self.columns {
            column.field =
                changes.iter().find(|change| change.0 == column.field).map_or(column.field, |change| change.1);
        }
    }

    pub(super) fn settle_joint_sizes(&mut self, sample: &[Row]) {
        if self.column(Field::Length).is_some() {
            return self.columns.retain(|column| column.field != Field::Size);
        }
        let is_open = |&place: &usize| self.is_open(place) && (self.titles.is_empty() || !self.title(place).is_empty());
        let width = sample.first().map_or(0, |row| row.cells.len()).max(self.titles.len());
        let by_contents =
            || (0..width).filter(is_open).find(|&place| mostly(sample, place, |text| sizes_in(text).is_some()));
        let Some(place) = self.column(Field::Size).or_else(by_contents) else { return };
        if self.field(place).is_none() {
            self.add(Field::Size, place, Origin::Contents);
        }
        let starts_with_thickness = |text: &str| {
            let leading = |size: &String| {
                size.split(|c: char| !c.is_ascii_digit()).next().and_then(|digits| digits.parse::<u32>().ok())
            };
            let sizes: Vec<_> = sizes_in(text).unwrap_or_default().iter().map(leading).collect();
            matches!(sizes[..], [first, second, third] if first < second && first < third)
        };
        let by_values = mostly(sample, place, starts_with_thickness).then_some([2, 1, 0]);
        self.size_order = vocabulary::order_of_sizes(self.title(place)).or(by_values).unwrap_or(self.size_order);
    }
}
