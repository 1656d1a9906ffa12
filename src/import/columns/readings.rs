//! Judges whole readings of a table: which columns give the length, the width and the quantity.
//!
//! A reading gets points for its headers, for plausible values, and for each other column that follows from it.
//! Plausible values alone never make a reading clearly the best, so that a guess is always asked about.

use super::evidence::{Evidence, Numbers};
use super::{Layout, Origin};
use crate::import::vocabulary::{self, Field};

/// The lead in points that makes a reading clearly the best.
const CLEAR_LEAD: f64 = 5.0;
const TITLED: f64 = 20.0;
/// A lone width or height, as the length of bars or beside a column without a known header.
const LONE_AS_LENGTH: f64 = 5.0;
const LONE_IN_A_PAIR: f64 = 6.0;
const PLAUSIBLE_SIZE: f64 = 3.0;
const PLAUSIBLE_COUNT: f64 = 2.5;
const NEIGHBOURS: f64 = 1.0;
const UNLIKELY: f64 = -1.0;
const RULED_OUT: f64 = -30.0;
const SUMMED: f64 = 3.0;
const CONFIRMED: f64 = 8.0;
/// Between equals, the larger numbers are the sizes and the smaller ones the counts.
const TIE_BREAK: f64 = 0.01;

/// The evidence, as the logarithm of the odds against chance, that confirms a reading, and that rules out a width.
const SURE_MATCH: f64 = 8.0;
const LIKELY_MATCH: f64 = 3.0;
/// From millimetres, centimetres or inches to the units in which shops add up lengths, areas and volumes.
const TO_LENGTH: [f64; 4] = [1.0, 1e-2, 1e-3, 1.0 / 12.0];
const TO_AREA: [f64; 5] = [1.0, 1e-2, 1e-4, 1e-6, 1.0 / 144.0];
const TO_VOLUME: [f64; 5] = [1e-3, 1e-6, 1e-9, 1.0 / 144.0, 1.0 / 1728.0];

pub const LARGEST_SIZE: f64 = 30_000.0;
const MOST_PIECES: f64 = 9999.0;
/// Whole numbers up to the first are more likely counts than sizes, and beyond the second they are unlikely counts.
const USUAL_COUNT: f64 = 12.0;
const LARGE_COUNT: f64 = 100.0;
/// A length is seldom more than the first times its width, and never the second.
const SLENDER: f64 = 15.0;
const TOO_SLENDER: f64 = 400.0;
const SAME_SHAPE: f64 = 2.5;
/// Of the columns without a known header, only this many are tried.
const MOST_OPEN_COLUMNS: usize = 10;

#[derive(Clone, Copy, Default, PartialEq)]
pub struct Reading {
    pub length: Option<usize>,
    pub width: Option<usize>,
    pub quantity: Option<usize>,
}

impl Reading {
    pub fn uses(&self, place: usize) -> bool {
        [self.length, self.width, self.quantity].contains(&Some(place))
    }
}

pub struct Verdict {
    pub best: Reading,
    /// The readings that are nearly as good.
    pub rivals: Vec<Reading>,
    /// The columns that follow from the best.
    pub computed: Vec<usize>,
}

struct Judge<'a> {
    layout: &'a Layout,
    evidence: &'a Evidence<'a>,
    /// The one size with a header, where that is not the length.
    lone: Option<usize>,
    /// Columns of numbers of which nothing is known.
    open: Vec<usize>,
}

pub fn judge(layout: &Layout, evidence: &Evidence) -> Verdict {
    let is_open = |place: &usize| layout.is_open(*place) && vocabulary::says_nothing(layout.title(*place));
    let open = evidence.columns.keys().copied().filter(is_open).take(MOST_OPEN_COLUMNS).collect();
    let other_size = [Field::Width, Field::Height, Field::Depth].into_iter().find_map(|field| layout.column(field));
    let lone = other_size.filter(|_| layout.source(Field::Length).is_none());
    let judge = Judge { layout, evidence, lone, open };
    let readings = judge.readings();
    if let [best] = readings[..] {
        return Verdict { best, rivals: Vec::new(), computed: Vec::new() };
    }
    let mut scored: Vec<_> = readings.into_iter().map(|reading| (judge.points(reading), reading)).collect();
    scored.sort_by(|one, other| other.0.total_cmp(&one.0));
    let (most, best) = scored[0];
    let is_close = |(points, _): &&(f64, Reading)| most - points < CLEAR_LEAD - NEIGHBOURS / 2.0;
    let rivals = scored[1..].iter().take_while(is_close).map(|&(_, reading)| reading).collect();
    Verdict { best, rivals, computed: judge.computed(best) }
}

impl Judge<'_> {
    fn open_or_none(&self) -> impl Iterator<Item = Option<usize>> {
        self.open.iter().copied().map(Some).chain([None])
    }

    fn sizes(&self) -> Vec<(Option<usize>, Option<usize>)> {
        let layout = self.layout;
        let length = layout.source(Field::Length);
        let open = self.open.iter().copied();
        match (length, self.lone) {
            (Some(_), _) if layout.has_both_sizes() => vec![(length, layout.column(Field::Width))],
            (Some(_), _) => self.open_or_none().map(|width| (length, width)).collect(),
            (None, Some(_)) => {
                let may_be_length = layout.origin(Field::Width) != Some(Origin::Named);
                let as_length = may_be_length.then_some((self.lone, None));
                open.map(|length| (Some(length), self.lone)).chain(as_length).collect()
            }
            (None, None) => {
                let after = |length: usize| self.open_or_none().filter(move |width| width.is_none_or(|w| w > length));
                open.flat_map(|length| after(length).map(move |width| (Some(length), width))).collect()
            }
        }
    }

    fn quantities(&self) -> Vec<Option<usize>> {
        let titled = self.layout.column(Field::Quantity);
        let is_vague = self.layout.header(Field::Quantity).is_some_and(|header| !header.is_exact());
        let is_often_zero =
            titled.and_then(|place| self.evidence.columns.get(&place)).is_some_and(Numbers::is_often_zero);
        if titled.is_some() && !(is_vague && is_often_zero) {
            return vec![titled];
        }
        let others =
            titled.into_iter().chain(self.vague_id()).filter(|place| self.evidence.columns.contains_key(place));
        others.map(Some).chain(self.open_or_none()).collect()
    }

    /// A column called "No" or "Number" may count pieces as well as name them.
    fn vague_id(&self) -> Option<usize> {
        self.layout.header(Field::Id)?;
        self.layout.column(Field::Id).filter(|&place| vocabulary::may_count(self.layout.title(place)))
    }

    fn readings(&self) -> Vec<Reading> {
        let quantities = self.quantities();
        let mut readings = Vec::new();
        for (length, width) in self.sizes() {
            let free =
                quantities.iter().filter(|&&quantity| quantity.is_none() || ![length, width].contains(&quantity));
            readings.extend(free.map(|&quantity| Reading { length, width, quantity }));
        }
        if self.layout.source(Field::Length).is_none() {
            // The table may be no list at all.
            readings.push(Reading { quantity: self.layout.column(Field::Quantity), ..Reading::default() });
        }
        readings
    }

    fn points(&self, reading: Reading) -> f64 {
        let Some(length) = reading.length else { return 0.0 };
        let of_quantity = reading.quantity.map_or(0.0, |place| self.as_quantity(place));
        self.as_sizes(length, reading) + of_quantity + CONFIRMED * self.computed(reading).len() as f64
    }

    fn median(&self, place: usize) -> f64 {
        self.evidence.columns.get(&place).map_or(0.0, |column| column.median)
    }

    fn as_sizes(&self, length: usize, reading: Reading) -> f64 {
        let is_titled = self.layout.source(Field::Length).is_some();
        match reading.width {
            _ if self.layout.has_both_sizes() => TITLED,
            None if is_titled => TITLED,
            None if self.lone.is_some() && self.alone(length) > 0.0 => LONE_AS_LENGTH,
            None => self.alone(length),
            Some(width) if is_titled => TITLED + self.beside(length, width, reading),
            Some(width) if self.lone.is_some() => LONE_IN_A_PAIR + self.beside(width, length, reading),
            Some(width) if self.median(width) > self.median(length) => {
                self.alone(width) + self.beside(width, length, reading)
            }
            Some(width) => self.alone(length) + self.beside(length, width, reading),
        }
    }

    fn alone(&self, place: usize) -> f64 {
        let Some(column) = self.evidence.columns.get(&place) else { return RULED_OUT };
        let is_no_size = column.most > LARGEST_SIZE || column.is_often_zero() || column.is_sparse();
        if is_no_size || self.evidence.numbers_the_rows(place, false) {
            RULED_OUT
        } else if column.is_whole() && column.median <= USUAL_COUNT {
            UNLIKELY
        } else {
            PLAUSIBLE_SIZE + TIE_BREAK * column.median.ln()
        }
    }

    /// The points of a column as the second size beside a known one.
    fn beside(&self, known: usize, place: usize, reading: Reading) -> f64 {
        let column = &self.evidence.columns[&place];
        let slenderness = self.median(known) / column.median;
        let follows = |places: &[usize]| {
            self.evidence
                .product(places)
                .is_some_and(|product| self.evidence.proportion(place, &product) >= LIKELY_MATCH)
        };
        let is_a_rate = !column.is_whole() && slenderness > SLENDER;
        let is_computed =
            is_a_rate && (follows(&[known]) || reading.quantity.is_some_and(|count| follows(&[known, count])));
        let longest = self.evidence.columns.get(&known).map_or(0.0, |known| known.most);
        let is_stock_length = column.distinct == 1 && column.values.len() > 1 && column.median > longest;
        let has_unit = |place: usize| vocabulary::unit_of_header(self.layout.title(place)).is_some();
        let alone = self.alone(place);
        let is_net_size = self.layout.source(Field::Length).is_some()
            && self.evidence.columns.get(&known).is_some_and(|known| column.is_a_little_under(known));
        let is_in_another_measure = has_unit(known) && !has_unit(place);
        let has_other_meaning =
            is_stock_length || is_net_size || column.looks_like_mitres() || column.looks_like_thicknesses();
        if alone == RULED_OUT || is_computed || slenderness > TOO_SLENDER {
            RULED_OUT
        } else if slenderness > SLENDER || is_in_another_measure || has_other_meaning {
            UNLIKELY
        } else {
            alone + if known.abs_diff(place) == 1 { NEIGHBOURS } else { 0.0 }
        }
    }

    fn as_quantity(&self, place: usize) -> f64 {
        let is_titled = self.layout.column(Field::Quantity) == Some(place);
        let Some(column) = self.evidence.columns.get(&place).filter(|column| !is_titled || column.is_often_zero())
        else {
            return 0.0;
        };
        if is_titled && self.quantities().len() == 1 {
            return 0.0;
        }
        let title = self.layout.title(place);
        let is_called_a_number = self.vague_id() == Some(place) || ["#", "№"].contains(&title);
        let has_unit = vocabulary::unit_of_header(title).is_some();
        let least_telling = if is_titled { 1.0 } else { 2.0 };
        let could_count = column.is_whole() && (least_telling..=MOST_PIECES).contains(&column.most) && !has_unit;
        if !could_count || self.evidence.numbers_the_rows(place, is_called_a_number) {
            RULED_OUT
        } else if column.is_often_zero() || column.looks_like_thicknesses() || column.median > LARGE_COUNT {
            UNLIKELY
        } else {
            let summed = if self.evidence.is_the_one_count_summed(place) { SUMMED } else { 0.0 };
            let is_last = self.open.last() == Some(&place);
            PLAUSIBLE_COUNT + summed - TIE_BREAK * (column.median.ln() - f64::from(is_last))
        }
    }

    /// The columns that are a total length, an area, a volume, a weight or a price of the parts, as this reading has them.
    fn computed(&self, reading: Reading) -> Vec<usize> {
        let evidence = self.evidence;
        let Some(length) = reading.length else { return Vec::new() };
        // A volume must not make a quantity of the thickness.
        let is_count = |place: &usize| {
            self.layout.column(Field::Quantity) == Some(*place) || !evidence.columns[place].looks_like_thicknesses()
        };
        let count = reading.quantity.filter(is_count);
        let thickness = self.layout.column(Field::Thickness);
        let mut measures = vec![(vec![length], &TO_LENGTH[..])];
        if let Some(width) = reading.width {
            measures.push((vec![length, width], &TO_AREA));
            measures.extend(thickness.map(|thickness| (vec![length, width, thickness], &TO_VOLUME[..])));
        }
        let mut formulas = Vec::new();
        for (places, factors) in measures {
            // A copy of the length says nothing: it may be the width of square parts.
            let of_one = if places.len() == 1 { &[] } else { factors };
            formulas.extend(evidence.product(&places).map(|product| (product, of_one)));
            let of_all = count.and_then(|count| evidence.product(&[&places[..], &[count]].concat()));
            formulas.extend(of_all.map(|product| (product, factors)));
        }
        let is_free = |place: &usize| !reading.uses(*place) && self.layout.field(*place).is_none();
        let free: Vec<_> = evidence.columns.keys().copied().filter(is_free).take(2 * MOST_OPEN_COLUMNS).collect();
        let follows_sizes = |place: usize| {
            let column = &evidence.columns[&place];
            // Parts of one shape have widths in proportion to their lengths, but within a small factor.
            let is_near = (1.0 / SAME_SHAPE..=SAME_SHAPE).contains(&(column.median / self.median(length)));
            let is_a_rate = !column.is_whole() && !is_near;
            formulas.iter().any(|(product, factors)| {
                column.equals(product, factors) >= SURE_MATCH
                    || is_a_rate && evidence.proportion(place, product) >= SURE_MATCH
            })
        };
        let is_total_of_another = |place: usize| {
            let others = free.iter().filter(|&&other| other != place);
            let mut products = others.filter_map(|&other| evidence.product(&[other, count?]));
            products.any(|product| evidence.columns[&place].equals(&product, &[1.0]) >= SURE_MATCH)
        };
        let varies = count.and_then(|count| evidence.columns.get(&count)).is_some_and(|count| count.most > 1.0);
        free.iter().copied().filter(|&place| follows_sizes(place) || varies && is_total_of_another(place)).collect()
    }
}
