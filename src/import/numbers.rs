//! Numbers with either decimal mark, and with or without grouping.

use super::advice::Answer;
use super::notes::Trouble;
use super::{Mark, grid::Cell};
use offcut_model::{Fault, Length, Unit};
use std::borrow::Cow;

/// The ways to read a cell, each as plain text with a decimal point.
#[derive(Debug, PartialEq)]
pub enum Reading {
    /// With the mark that this shows the file to use, if it shows one.
    Sure(String, Option<char>),
    /// Such as "1,200": with the mark as the decimal mark, and as grouping.
    Either(char, String, String),
}

impl Mark {
    pub fn name(self) -> &'static str {
        if self == Mark::Point { "point" } else { "comma" }
    }

    pub fn symbol(self) -> char {
        if self == Mark::Point { '.' } else { ',' }
    }
}

pub fn reading(cell: &Cell) -> Reading {
    let text = without_spaced_groups(narrowed(&cell.text).trim_start_matches(['~', '≈']).trim());
    if let Some(number) = scientific(&text) {
        return Reading::Sure(number.to_string(), None);
    }
    let start = text.find(|c: char| c.is_ascii_digit() || c == ',' || c == '.').unwrap_or(0);
    let end =
        text[start..].find(|c: char| !c.is_ascii_digit() && c != ',' && c != '.').map_or(text.len(), |end| start + end);
    let (number, with) = (&text[start..end], |number: String| format!("{}{number}{}", &text[..start], &text[end..]));
    let Some(last) = number.rfind([',', '.']).filter(|_| !cell.is_number) else {
        // Such as 2' 3,5", where the mark comes later and groups nothing.
        return Reading::Sure(text.replace(',', "."), None);
    };
    let (whole, mark, places) = (&number[..last], char::from(number.as_bytes()[last]), &number[last + 1..]);
    if places.is_empty() && text[end..].contains(char::is_numeric) {
        // Such as "1200, 800", which is a list.
        return Reading::Sure(text, None);
    }
    let other = if mark == '.' { ',' } else { '.' };
    let ungrouped = |digits: &str, by: char| {
        let mut groups = digits.split(by);
        let first = groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && !first.starts_with('0'));
        (first && groups.all(|group| group.len() == 3)).then(|| digits.replace(by, ""))
    };
    match (whole.contains(mark), whole.contains(other), ungrouped(number, mark)) {
        (false, false, Some(grouped)) => Reading::Either(mark, with(format!("{whole}.{places}")), with(grouped)),
        (false, false, None) => Reading::Sure(with(format!("{whole}.{places}")), Some(mark)),
        (true, false, Some(grouped)) => Reading::Sure(with(grouped), Some(other)),
        (false, true, _) if let Some(whole) = ungrouped(whole, other) => {
            Reading::Sure(with(format!("{whole}.{places}")), Some(mark))
        }
        _ => Reading::Sure(text.clone(), None),
    }
}

/// Such as 6.15E+01.
fn scientific(text: &str) -> Option<f64> {
    text.starts_with(|c: char| c.is_ascii_digit()).then_some(())?;
    text.contains(['e', 'E'])
        .then(|| text.replace(',', ".").parse().ok())
        .flatten()
        .filter(|number: &f64| number.is_finite())
}

/// Whether the text is a number or a size, and not a word with a digit in it.
pub fn is_numeric(text: &str) -> bool {
    let Some(first) = text.trim_start_matches(['~', '≈', '.', ',', '-', ' ']).chars().next() else { return false };
    let is_of_a_number = |word: &str| {
        word.is_empty()
            || super::vocabulary::is_unit_alone(word)
            || super::vocabulary::is_count_word(word)
            || word.eq_ignore_ascii_case("e")
    };
    first.is_numeric() && text.split(|c: char| !c.is_alphabetic()).all(is_of_a_number)
}

/// The two or three sizes of a cell such as 700×500×18. A unit at the end holds for them all.
pub fn sizes_in(text: &str) -> Option<Vec<String>> {
    let sizes: Vec<_> = text.split(['x', 'X', '×', '*', 'х', 'Х']).map(str::trim).collect();
    if !(2..=3).contains(&sizes.len()) || !sizes.iter().all(|size| is_numeric(size)) {
        return None;
    }
    let unit = sizes[sizes.len() - 1].trim_start_matches(|c: char| !c.is_alphabetic() && c != '"');
    Some(
        sizes
            .iter()
            .map(|&size| if size.ends_with(char::is_numeric) { format!("{size}{unit}") } else { size.into() })
            .collect(),
    )
}

/// Truss plants write feet, inches and sixteenths as 12-04-08.
pub fn inches_of_truss(text: &str) -> Option<f64> {
    let figures: Vec<u8> = text.split('-').map(|figure| figure.parse().ok()).collect::<Option<_>>()?;
    let [feet, inches @ 0..12, sixteenths @ 0..16] = figures[..] else { return None };
    Some(12.0 * f64::from(feet) + f64::from(inches) + f64::from(sixteenths) / 16.0)
}

/// The one or two angles of a cell such as 22,5° or 45/90. No angle has thousands, so any mark is a decimal one.
pub fn angles_in(text: &str) -> Option<Vec<f64>> {
    let mut plain =
        narrowed(text).replace(',', ".").replace(['−', '–'], "-").replace("deg", "°").replace(['°', 'º'], "");
    // A dash straight after a digit parts two angles, and any other is a minus.
    let is_between = |&(place, _): &(usize, &str)| plain[..place].ends_with(|c: char| c.is_ascii_digit());
    if let Some((place, _)) = plain.match_indices('-').find(is_between) {
        plain.replace_range(place..=place, "/");
    }
    let words = plain.split(['/', '\\', '|', ';', 'x', 'X', '×', ' ']).filter(|word| !word.is_empty() && *word != "-");
    let angle = |word: &str| word.parse().ok().filter(|angle: &f64| angle.abs() < 180.0);
    words.map(angle).collect::<Option<Vec<_>>>().filter(|angles| (1..=2).contains(&angles.len()))
}

/// The full-width digits and signs of East Asian keyboards, as ASCII.
fn narrowed(text: &str) -> String {
    let narrow = |letter: char| match letter {
        '！'..='～' => char::from((letter as u32 - '！' as u32) as u8 + b'!'),
        other => other,
    };
    text.chars().map(narrow).collect()
}

/// "1 200" and "1'200" as 1200. In "23 5/8" and in "2' 100/128", the digits after the gap start a fraction.
fn without_spaced_groups(text: &str) -> String {
    let letters: Vec<_> = text.chars().collect();
    let is_digit = |place: usize| letters.get(place).is_some_and(char::is_ascii_digit);
    let is_gap = |place: usize| {
        (letters[place].is_whitespace() || "'’".contains(letters[place]))
            && place > 0
            && is_digit(place - 1)
            && (1..=3).all(|ahead| is_digit(place + ahead))
            && !is_digit(place + 4)
            && !matches!(letters.get(place + 4), Some('/' | '"'))
    };
    (0..letters.len()).filter(|&place| !is_gap(place)).map(|place| letters[place]).collect()
}

/// The decimal mark, where all cells that show one agree.
pub fn mark_of<'a>(cells: impl Iterator<Item = Cow<'a, Cell>>) -> Option<char> {
    let marked = cells.filter(|cell| cell.text.contains([',', '.', '，', '．']));
    let mut marks = marked.filter_map(|cell| if let Reading::Sure(_, mark) = reading(&cell) { mark } else { None });
    marks.next().filter(|&first| marks.all(|mark| mark == first))
}

/// The number in a cell, without its unit. It is good enough to compare columns, and is never used as a size.
pub fn roughly(cell: &Cell, mark: Option<char>) -> Option<f64> {
    /// With no other sign, 1.200 is more likely grouped, and 28.375 is not.
    const LARGEST_GROUPED: f64 = 10.0;
    let value = |text: &str| {
        let number = text.trim_end_matches(|c: char| !c.is_numeric());
        number.parse::<f64>().ok().or_else(|| Some(Length::parse(number, Unit::In).ok()?.to_f64()))
    };
    let value = match is_numeric(&cell.text).then(|| reading(cell))? {
        Reading::Sure(text, _) => value(&text),
        Reading::Either(own, decimal, grouped) => {
            let is_decimal = mark.map_or(value(&decimal)? >= LARGEST_GROUPED, |mark| mark == own);
            value(if is_decimal { &decimal } else { &grouped })
        }
    };
    value.filter(|value| value.is_finite()).map(f64::abs)
}

/// A size that a program has computed, such as 410.3333333333333, to `places` places. None if it is short enough.
pub fn rounded(text: &str, places: usize) -> Option<String> {
    const MOST_PLACES: usize = 6;
    let (number, unit) = text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(text.len()));
    let (_, fraction) = number.split_once('.')?;
    let value: f64 = number.parse().ok()?;
    (fraction.trim_end_matches('0').len() > MOST_PLACES).then(|| format!("{value:.places$}{unit}"))
}

/// `is_possible` rules out a reading that no workshop could mean, such as a part 28 m long.
pub fn plain(
    cell: &Cell,
    mark: Option<char>,
    named: bool,
    is_possible: impl Fn(&str) -> bool,
) -> Result<String, Trouble> {
    match reading(cell) {
        Reading::Sure(_, Some(shown)) if named && Some(shown) != mark => Err(Fault::of(
            "other_decimal_mark",
            "",
            format!("\"{}\" does not have the decimal mark that was named", cell.text),
        )
        .into()),
        Reading::Sure(text, _) => Ok(text),
        Reading::Either(own, decimal, grouped) => match (mark, is_possible(&decimal), is_possible(&grouped)) {
            (Some(mark), ..) if named => Ok(if mark == own { decimal } else { grouped }),
            (_, true, false) => Ok(decimal),
            (Some(mark), ..) => Ok(if mark == own { decimal } else { grouped }),
            (None, false, _) => Ok(grouped),
            (None, true, true) => {
                let why =
                    format!("\"{}\" is ambiguous: it may be {decimal} or {grouped}; name the decimal mark", cell.text);
                // Both are possible only where the smaller is a few millimetres, so the larger is the likely one.
                let likely = if own == ',' { Mark::Point } else { Mark::Comma };
                let fault = Fault::of("ambiguous_number", "", why).with("readings", [decimal, grouped]);
                Err(Trouble { fault, answer: Some(Answer::Decimal(likely).into()) })
            }
        },
    }
}
