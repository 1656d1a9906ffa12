//! Bounding boxes, as CAD programs export them: the thickness may lie along any of the three axes.

use super::Reader;
use crate::import::grid::Row;
use crate::import::vocabulary::Field;
use offcut_model::Length;
use std::collections::BTreeSet;

const AXES: [Field; 3] = [Field::Length, Field::Width, Field::Thickness];

impl Reader<'_, '_> {
    fn box_of(&self, row: &Row) -> Option<[Length; 3]> {
        let [length, width, thickness] = AXES.map(|field| self.size_if_any(row, field));
        Some([length?, width?, thickness?])
    }

    /// The thicknesses of the rows in which the third size is the smallest. None if that is so in all rows.
    pub fn usual_thicknesses(&self) -> Option<BTreeSet<Length>> {
        let boxes = self.table.body.iter().filter_map(|row| self.box_of(row));
        let (flat, others): (Vec<_>, Vec<_>) =
            boxes.partition(|&[length, width, thickness]| thickness <= length.min(width));
        (!others.is_empty()).then(|| flat.into_iter().map(|[.., thickness]| thickness).collect())
    }

    /// The field whose column holds this size in this row.
    pub fn axis(&self, row: &Row, field: Field) -> Field {
        /// A rail may be thicker than it is wide, but not by this much.
        const FAR_THICKER: f64 = 4.0;
        let Some(usual) = &self.thicknesses else { return field };
        let Some(place) = AXES.iter().position(|&axis| axis == field) else { return field };
        let Some([length, width, thickness]) = self.box_of(row) else { return field };
        let least = length.min(width);
        let is_called_thickness =
            self.layout.header(Field::Thickness).is_some_and(|header| header.field == Field::Thickness);
        let is_far_thicker = thickness.to_f64() > FAR_THICKER * least.to_f64();
        let is_a_board = usual.contains(&least);
        let is_turned = if is_called_thickness { is_a_board && is_far_thicker } else { is_a_board || is_far_thicker };
        match () {
            () if thickness <= least || !is_turned => field,
            () if least == length => [Field::Width, Field::Thickness, Field::Length][place],
            () => [Field::Length, Field::Thickness, Field::Width][place],
        }
    }

    pub fn warn_of_axes(&mut self, row: &Row) {
        if self.axis(row, Field::Thickness) != Field::Thickness {
            let column = self.column_name(Field::Thickness);
            self.notes.assume(format!(
                "{column} is not the smallest size in every row, so the smallest of the three is taken as the thickness"
            ));
        }
    }
}
