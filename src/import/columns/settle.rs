//! Completes a layout from the table's contents, and notes what was assumed and what must be asked.

use super::evidence::{Evidence, Numbers};
use super::readings::{Judge, LARGE_COUNT, Reading};
use super::{Layout, Origin, bands, mostly, words};
use crate::import::grid::{Row, width_of};
use crate::import::vocabulary::{self, Field, Header, SIZES};
use crate::import::{numbers, units};
use std::collections::BTreeSet;

/// A size to saw is within this share of the finished one.
const MOST_ALLOWANCE: f64 = 0.35;
/// The longest of a list's lengths is at least this many times the shortest. Serial numbers lie closer together.
const SPREAD_OF_LENGTHS: f64 = 1.5;
const LONGER_THAN_ITS_SECTION: f64 = 2.0;

impl Layout {
    pub fn settle(&mut self, body: &[Row]) {
        let evidence = Evidence::of(body);
        if self.is_by_width {
            return self.settle_grades(&evidence);
        }
        for field in SIZES {
            self.choose_size_to_saw(field, &evidence);
        }
        self.find_sets(&evidence);
        self.compare_quantities(&evidence);
        self.doubt_joint_sizes(&evidence);
        let judge = Judge::new(self, &evidence);
        let readings = judge.best();
        let computed = judge.computed(readings[0]);
        self.take(&readings, &computed, &evidence);
        self.find_thickness(&computed, &evidence);
        bands::settle(self, &evidence);
        self.warn_of_unnamed_parts(body);
        words::settle(self, &evidence);
        self.doubt_single_angles(body);
    }

    /// The unread columns whose header names the same field as this one's, and whose numbers are other ones.
    fn namesakes(&self, field: Field, evidence: &Evidence) -> Vec<(usize, Header)> {
        let Some((read, own)) = self.column(field).zip(self.header(field)) else { return Vec::new() };
        let numbers = |place: usize| evidence.columns.get(&place).map(|column| &column.by_row);
        let differs = |place: &usize| self.is_open(*place) && numbers(*place) != numbers(read);
        let headers = evidence.columns.keys().copied().filter(differs);
        let headers = headers.filter_map(|place| Some((place, vocabulary::header(self.title(place))?)));
        headers.filter(|(_, header)| header.field == own.field).collect()
    }

    /// Of two columns for one size, the one to saw is the one that is not called finished, or else the larger.
    fn choose_size_to_saw(&mut self, field: Field, evidence: &Evidence) {
        let Some((read, own)) = self.column(field).zip(self.header(field)) else { return };
        for (place, header) in self.namesakes(field, evidence) {
            let empty = Vec::new();
            let sizes = evidence.columns.get(&read).map_or(&empty, |column| &column.by_row);
            let pairs =
                || sizes.iter().zip(&evidence.columns[&place].by_row).filter_map(|(own, other)| own.zip(*other));
            let is_near = pairs().all(|(own, other)| (other - own).abs() <= MOST_ALLOWANCE * own.max(other));
            let is_larger = is_near && pairs().all(|(own, other)| other >= own);
            let [first, second] = [read, place].map(|place| self.name(place));
            if header.rank == own.rank {
                self.doubt(field, [read, place], format!("{first} and {second} both give the {}", field.name()));
            } else if own.is_finished && !header.is_finished && is_near {
                self.assumptions.push(format!("{second} is taken as the size to saw, and {first} as the finished one"));
                self.put(field, place, Origin::Header(header));
            } else if is_larger && !own.is_to_saw && !header.is_finished {
                self.assumptions.push(format!(
                    "{first} is taken as the size to saw, though {second} is a little larger; if that is the one, add the option columns {}",
                    self.option(field, place)
                ));
            } else {
                continue;
            }
            return;
        }
    }

    /// A schedule may count its members, and the bars in each. Their product is the quantity.
    fn find_sets(&mut self, evidence: &Evidence) {
        let is_named = |field: Field| self.origin(field) == Some(Origin::Named);
        let is_free = |place: &usize| self.is_open(*place) || self.column(Field::Quantity) == Some(*place);
        let free = || evidence.columns.keys().copied().filter(is_free);
        let titled = |says: fn(&str) -> bool| free().find(|&place| says(self.title(place)));
        let Some(sets) = titled(vocabulary::counts_sets).filter(|_| !is_named(Field::Sets)) else { return };
        let Some(each) = titled(vocabulary::counts_each_set) else {
            let is_of_all = self.header(Field::Quantity).is_some_and(|header| header.is_total);
            if self.column(Field::Quantity).is_some_and(|place| place != sets)
                && !is_of_all
                && !is_named(Field::Quantity)
            {
                let why = format!("the quantity may be that of each in {}, or of them all", self.name(sets));
                self.doubt(Field::Sets, [sets], why).may_be_none = true;
            }
            return;
        };
        let product = evidence.product(&[sets, each]).unwrap_or_default();
        let is_product =
            |place: &usize| ![sets, each].contains(place) && evidence.columns[place].by_row.starts_with(&product);
        let total = free().find(is_product).filter(|_| !is_named(Field::Quantity));
        if let Some(total) = total {
            self.put(Field::Quantity, total, Origin::Contents);
            self.ignored.extend([sets, each]);
        } else if !is_named(Field::Quantity) || self.column(Field::Quantity) == Some(each) {
            self.put(Field::Quantity, each, Origin::Contents);
            self.put(Field::Sets, sets, Origin::Contents);
            self.assumptions.push(format!("the quantity is {} times {}", self.name(sets), self.name(each)));
        }
    }

    fn compare_quantities(&mut self, evidence: &Evidence) {
        let Some((read, own)) = self.column(Field::Quantity).zip(self.header(Field::Quantity)) else { return };
        let rivals = self.namesakes(Field::Quantity, evidence);
        // "Qty cut" may count the pieces to cut, or those that are done.
        let is_rival = |header: Header| header.is_total || header.rank == own.rank || own.is_to_saw;
        let Some(&(place, header)) = rivals.iter().find(|&&(_, header)| is_rival(header)) else {
            return self.doubt_twin_quantity(read, evidence);
        };
        let [first, second] = [read, place].map(|place| self.name(place));
        let is_multiple = evidence.columns.get(&read).is_some_and(|each| {
            let pairs = each.by_row.iter().zip(&evidence.columns[&place].by_row);
            pairs.filter_map(|(each, all)| each.zip(*all)).all(|(each, all)| all % each == 0.0)
        });
        let why = format!("{second} differs from {first}, and either could give the quantity");
        self.doubt(Field::Quantity, [read, place], why).supported = (header.is_total && is_multiple).then_some(place);
    }

    /// It counts further pieces, even where its numbers are the same.
    fn doubt_twin_quantity(&mut self, read: usize, evidence: &Evidence) {
        let is_twin =
            |&place: &usize| self.is_open(place) && vocabulary::are_twins(self.title(read), self.title(place));
        if let Some(twin) = evidence.columns.keys().copied().find(is_twin) {
            let why = format!("{} and {} both give a quantity", self.name(read), self.name(twin));
            self.doubt(Field::Quantity, [read, twin], why);
        }
    }

    /// Cells such as 40x40 are a section and no part, where another column is long enough to hold the lengths.
    fn doubt_joint_sizes(&mut self, evidence: &Evidence) {
        let Some(origin) = self.origin(Field::Size).filter(|&origin| origin != Origin::Named) else { return };
        let largest = |row: &Row| {
            let sizes = self.cells(std::slice::from_ref(row), &SIZES);
            sizes.filter_map(|cell| numbers::roughly(&cell, None)).reduce(f64::max)
        };
        let factor = if origin == Origin::Contents { 1.0 } else { LONGER_THAN_ITS_SECTION };
        let holds_lengths = |(&place, column): (&usize, &Numbers)| {
            let mut pairs = evidence.rows.iter().zip(&column.by_row).filter_map(|(row, own)| own.zip(largest(row)));
            self.is_unknown(place) && evidence.may_be_sizes(place) && pairs.all(|(own, joint)| own >= factor * joint)
        };
        if evidence.columns.iter().any(holds_lengths) {
            self.columns.retain(|column| column.field != Field::Size);
        }
    }

    /// Takes what all the readings agree on, and raises a doubt for each other field.
    fn take(&mut self, readings: &[Reading], computed: &[usize], evidence: &Evidence) {
        let all = |of: fn(&Reading) -> Option<usize>| readings.iter().map(of).collect::<BTreeSet<_>>();
        let [lengths, widths, quantities] = [all(|one| one.length), all(|one| one.width), all(|one| one.quantity)];
        if lengths.len() > 1 {
            let open_widths = widths.into_iter().flatten().filter(|&place| self.is_open(place));
            let places = lengths.into_iter().flatten().chain(open_widths).collect();
            return self.doubt_length(places, evidence);
        } else if lengths.contains(&None) {
            return;
        }
        for (field, places) in [(Field::Length, lengths), (Field::Width, widths), (Field::Quantity, quantities)] {
            let place = places.first().copied().flatten();
            if field == Field::Quantity && place.is_none() {
                self.columns.retain(|column| column.field != field);
            }
            if places.len() > 1 {
                self.doubt_missing(field, places.into_iter().flatten().collect());
            } else if let Some(place) = place.filter(|&place| self.source(field) != Some(place)) {
                self.put(field, place, Origin::Guess);
                let proof = computed
                    .first()
                    .map(|&proof| format!(", as {} follows from the columns that are read", self.name(proof)));
                self.tell_taken_as(place, &format!("the {}{}", field.name(), proof.unwrap_or_default()));
            }
        }
    }

    /// A cut list has a length. So where just one column of numbers is left, and they vary as lengths do, that must be it.
    /// But a list of invoices has such a column too, so something must show that things are cut.
    fn doubt_length(&mut self, places: BTreeSet<usize>, evidence: &Evidence) {
        let is_left = |place: &usize| self.is_open(*place) && !evidence.numbers_the_rows(*place, false);
        let left: Vec<_> = evidence.columns.keys().copied().filter(is_left).collect();
        let has_material = self.column(Field::Material).is_some()
            || (0..evidence.width).any(|place| evidence.mostly(place, vocabulary::names_stock));
        let is_to_cut = |place: usize| {
            let has_unit = evidence.mostly(place, |text| units::unit_in(text).is_some());
            has_unit || has_material || vocabulary::hints_at_length(self.title(place))
        };
        let is_only = |place: &usize| places.len() == 1 && left == [*place] && is_to_cut(*place);
        let are_lengths = |column: &Numbers| {
            column.median > LARGE_COUNT && column.values.iter().any(|value| value * SPREAD_OF_LENGTHS <= column.most)
        };
        let supported = places.iter().copied().find(is_only).filter(|only| are_lengths(&evidence.columns[only]));
        self.doubt_missing(Field::Length, places).supported = supported;
    }

    /// Beside the repeated columns, another one of numbers is more likely a further part than a width.
    fn warn_of_unnamed_parts(&mut self, body: &[Row]) {
        if self.repeated_columns().is_empty() {
            return;
        }
        self.doubts.retain(|doubt| doubt.field != Field::Width || !doubt.may_be_none);
        for place in 0..width_of(body) {
            // "Dia" heads the row's section, but "Ø16" the counts of one, and "Shape" the codes of bends.
            let title = self.title(place);
            let is_section =
                (vocabulary::is_of_section(title) || vocabulary::is_of_grade(title) || vocabulary::is_of_colour(title))
                    && !title.contains(char::is_numeric)
                    && !vocabulary::is_of_bending(title);
            if self.is_open(place) && !is_section && mostly(body, place, numbers::is_numeric) {
                self.ignored.push(place);
                self.assumptions.push(format!(
                    "{} holds numbers that are not read; if they are parts, those are missing until the option columns names it too",
                    self.name(place)
                ));
            }
        }
    }

    /// Boards of two thicknesses must not pass for one material because the header is unknown.
    fn find_thickness(&mut self, computed: &[usize], evidence: &Evidence) {
        if self.source(Field::Thickness).is_some() || !self.has_both_sizes() || !self.doubts.is_empty() {
            return;
        }
        let found = evidence.columns.iter().find(|&(&place, column)| {
            self.is_unknown(place)
                && column.distinct > 1
                && column.looks_like_thicknesses()
                && !computed.contains(&place)
        });
        if let Some((&place, _)) = found {
            self.put(Field::Thickness, place, Origin::Guess);
            self.tell_taken_as(place, "the thickness, by its values");
        }
    }

    /// Stock without a quantity is unlimited, which is no reason to refuse a list.
    pub fn drop_doubtful_quantity(&mut self) {
        if let [doubt] = &self.doubts[..]
            && doubt.field == Field::Quantity
            && doubt.may_be_none
        {
            self.assumptions.push(format!("{}; the stock is taken as unlimited", doubt.why));
            self.doubts.clear();
        }
    }
}
