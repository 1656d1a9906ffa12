//! Lists of widths: the rolls that a mill is to slit, or the reels that it has.

use super::evidence::Evidence;
use super::{Column, Layout, Origin, lacks_a_value, mostly, words};
use crate::import::grid::Row;
use crate::import::numbers::is_numeric;
use crate::import::vocabulary::{self, Field, RowType};
use offcut_model::Unit;

fn holds_figures(sample: &[Row], place: usize) -> bool {
    let is_empty = sample.iter().all(|row| vocabulary::is_nothing(row.text(place)));
    is_empty || lacks_a_value(sample, place) || mostly(sample, place, |text| text.contains(char::is_numeric))
}

impl Layout {
    /// Takes the columns of reels, if the headers or the cells show such a list, or `is_slit` says whether it is one.
    pub(super) fn settle_reels(&mut self, sample: &[Row], is_slit: Option<bool>) {
        let mut as_reels = self.clone();
        as_reels.take_reel_columns(sample);
        let type_of = |row: &Row| Some(vocabulary::row_type(row.text(self.column(Field::Type)?)));
        let is_entry = |row: &&Row| row.filled().count() > 1 && !row.says_total();
        let types: Vec<_> = sample.iter().filter(is_entry).filter_map(type_of).collect();
        let has_length = self.column(Field::Length).is_some();
        let is_web = |&kind: &RowType| kind == RowType::Reel || kind == RowType::Roll && !has_length;
        let are_all_webs = !types.is_empty() && types.iter().all(is_web);
        let is_shown = || are_all_webs || !types.contains(&RowType::Roll) && self.shows_reels(&as_reels, sample);
        let has_other_kinds = types.contains(&RowType::Sheet) || types.contains(&RowType::Bar);
        if as_reels.column(Field::Width).is_some() && !has_other_kinds && is_slit.unwrap_or_else(is_shown) {
            *self = Layout { is_by_width: true, ..as_reels };
        } else if types.contains(&RowType::Reel) {
            // Reels among other stock take the columns that nothing else has.
            as_reels.columns.retain(|column| column.field != Field::RollLength && self.is_open(column.place));
            self.columns.extend(as_reels.columns);
        }
    }

    fn shows_reels(&self, as_reels: &Layout, sample: &[Row]) -> bool {
        if self.columns.iter().any(|column| column.field.is_of_reels() && column.origin == Origin::Named) {
            return true;
        }
        let has = |field: Field| as_reels.column(field).is_some();
        let mut titles = as_reels.columns.iter().map(|column| self.title(column.place));
        if [Field::Height, Field::Depth, Field::Size].into_iter().any(has) {
            return false;
        }
        if titles.clone().any(vocabulary::is_of_reels) {
            return true;
        }
        // A column without a known header may be the length of panels, of which the list also gives the weight.
        let may_be_length = |place: usize| as_reels.is_unknown(place) && mostly(sample, place, is_numeric);
        let may_have_length = has(Field::RollLength) || (0..self.titles.len()).any(may_be_length);
        let is_weight = |text: &str| vocabulary::weight_unit(text).is_some();
        let mut with_units =
            [Field::Quantity, Field::AmountUnit].into_iter().filter_map(|field| as_reels.column(field));
        let names_weights = with_units.clone().any(|place| mostly(sample, place, is_weight));
        let is_of_a_mill = |text: &str| is_weight(text) || vocabulary::counts_rolls(text);
        let has_unit_of_a_mill = with_units.any(|place| sample.iter().any(|row| is_of_a_mill(row.text(place))));
        let has_amount =
            as_reels.columns.iter().any(|column| column.field.is_of_reels() && column.field != Field::RollLength);
        let is_ordered_by_it = has_amount && !has(Field::Quantity) && !has(Field::RollLength);
        let is_width_named = self.origin(Field::Width) == Some(Origin::Named);
        let is_told = has_amount || has_unit_of_a_mill || is_width_named || titles.any(vocabulary::is_of_rolls);
        names_weights || is_ordered_by_it || is_told && !may_have_length
    }

    fn take_reel_columns(&mut self, sample: &[Row]) {
        let is_free = |place: &usize| {
            let is_named = self.columns.iter().any(|column| column.place == *place && column.origin == Origin::Named);
            !is_named && !self.ignored.contains(place)
        };
        let told = (0..self.titles.len()).filter(is_free).filter_map(|place| {
            let is_inner = |other: usize| vocabulary::is_inner_diameter(self.title(place), self.title(other));
            let is_core = is_inner(place + 1) || place > 0 && is_inner(place - 1);
            let field = if is_core { Field::Core } else { vocabulary::reel_field(self.title(place))? };
            (matches!(field, Field::Id | Field::AmountUnit) || holds_figures(sample, place)).then_some((field, place))
        });
        for (field, place) in told.collect::<Vec<_>>() {
            let gives_way = field == Field::Id && self.header(field).is_some();
            if self.column(field).is_none() || gives_way {
                self.put(field, place, Origin::Contents);
            } else if self.column(field) != Some(place) {
                self.columns.retain(|column| column.place != place);
            }
        }
        let is_of_amounts = |text: &str| vocabulary::unit(text).is_none_or(|unit| unit == Unit::M);
        for column in &mut self.columns {
            column.field = match column.field {
                Field::Length => Field::RollLength,
                Field::Unit if mostly(sample, column.place, is_of_amounts) => Field::AmountUnit,
                field => field,
            };
        }
    }

    /// Papers of two grades, gauges or grammages never share a reel, whatever their material is called.
    pub(super) fn settle_grades(&mut self, evidence: &Evidence) {
        let is_grade = |place: &usize| self.is_open(*place) && vocabulary::is_of_grade(self.title(*place));
        if let Some(place) = (0..evidence.width).find(is_grade) {
            let field = if self.column(Field::Material).is_none() { Field::Material } else { Field::Section };
            self.add(field, place, Origin::Contents);
        }
        let is_gauge = |place: &usize| self.is_open(*place) && vocabulary::is_a_gauge(self.title(*place));
        if let Some(place) = (0..evidence.width).find(is_gauge) {
            let is_decimal = |text: &str| is_numeric(text) && text.contains(['.', ',']);
            let is_size = self.column(Field::Thickness).is_none() && evidence.mostly(place, is_decimal);
            self.add(if is_size { Field::Thickness } else { Field::Section }, place, Origin::Contents);
        }
        if let Some(place) = self.column(Field::Grammage) {
            let has_name = self.column(Field::Material).is_some() || evidence.distinct(place) > 1;
            self.columns.extend(has_name.then_some(Column { place, field: Field::Section, origin: Origin::Contents }));
        }
        words::report(self, evidence);
    }
}
