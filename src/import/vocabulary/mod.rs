//! The words of cut lists in English, German, French, Spanish, Italian, Portuguese, Dutch, Polish, Russian, Turkish and
//! Chinese. Lists of words are in lower case and without accents.

mod angles;
mod cells;
mod dates;
mod headers;
mod hints;
mod reels;

pub use angles::*;
pub use cells::*;
pub use dates::{DatePart, date_parts, order_in_header};
pub use headers::{Header, count_of_edges, header};
pub use hints::*;
use offcut_model::Unit;
pub use reels::*;
use strum::IntoEnumIterator;
use unicode_normalization::{UnicodeNormalization, char::is_combining_mark};

/// No header is longer.
const MOST_LETTERS: usize = 200;

/// In snake case, each is its name in the `columns` option.
#[derive(Clone, Copy, Debug, PartialEq, strum::EnumIter, strum::IntoStaticStr)]
#[strum(serialize_all = "snake_case")]
pub enum Field {
    Length,
    Width,
    Height,
    Depth,
    Thickness,
    /// Several sizes in one cell.
    Size,
    Quantity,
    /// How many members or products there are, each with the row's quantity.
    Sets,
    MaxQuantity,
    Id,
    Label,
    Material,
    /// A bar's profile or diameter. Several columns may give it together.
    Section,
    Order,
    /// The day by which the row's order must be cut.
    Due,
    Priority,
    Stack,
    Sequence,
    Rotate,
    /// The opposite of `Rotate`, or a direction.
    Grain,
    Enabled,
    Cost,
    Value,
    /// These three are for all edges, or for one, by its name in a job.
    Trim(Option<&'static str>),
    Edging(Option<&'static str>),
    Band(Option<&'static str>),
    /// How many of the two long edges, and of the two short ones, have the band.
    LongEdges,
    ShortEdges,
    Oversize,
    Defects,
    UseFirst,
    CanBuy,
    Location,
    Unit,
    Type,
    /// Of both ends of a bar's piece, and of each.
    Angles,
    #[strum(serialize = "angle_left")]
    LeftAngle,
    #[strum(serialize = "angle_right")]
    RightAngle,
    /// What is ordered, or what a reel weighs where no column says so.
    Weight,
    ReelWeight,
    TotalLength,
    /// Of one roll or reel.
    RollLength,
    /// The unit of a row's quantity, such as t or rolls.
    AmountUnit,
    /// Both ways, and each way.
    Tolerance,
    #[strum(serialize = "tolerance_under")]
    Under,
    #[strum(serialize = "tolerance_over")]
    Over,
    Diameter,
    Core,
    Caliper,
    Grammage,
    Density,
    MinUsed,
}

pub const SIZES: [Field; 2] = [Field::Length, Field::Width];
pub const EDGES: [&str; 4] = ["left", "right", "bottom", "top"];

impl Field {
    pub fn all() -> impl Iterator<Item = Field> {
        let by_edge: [fn(_) -> _; 3] = [Field::Trim, Field::Edging, Field::Band];
        Field::iter().chain(by_edge.into_iter().flat_map(|field| EDGES.map(Some).map(field)))
    }

    pub fn name(self) -> String {
        let stem: &str = self.into();
        match self {
            Field::Trim(Some(edge)) | Field::Edging(Some(edge)) | Field::Band(Some(edge)) => format!("{stem}_{edge}"),
            _ => stem.into(),
        }
    }

    pub fn named(name: &str) -> Result<Field, String> {
        let known = Field::all().find(|field| field.name() == name.trim().to_lowercase());
        let names = || Field::all().map(Field::name).collect::<Vec<_>>().join(", ");
        known.ok_or_else(|| format!("columns names \"{name}\"; the fields are {}", names()))
    }

    pub fn is_dimension(self) -> bool {
        matches!(self, Field::Length | Field::Width | Field::Height | Field::Depth)
    }

    fn is_size(self) -> bool {
        self.is_dimension() || self == Field::Thickness
    }

    /// Whether only a list of widths has it.
    pub fn is_of_reels(self) -> bool {
        use Field::*;
        matches!(self, Weight | ReelWeight | TotalLength | RollLength | Tolerance | Under | Over | MinUsed)
    }
}

const UNITS: [(Unit, &str); 4] = [
    (Unit::Mm, "mm millimeter millimeters millimetre millimetres milimetros мм 毫米"),
    (Unit::Cm, "cm centimeter centimeters centimetre centimetres centimetros см 厘米"),
    (Unit::M, "m meter meters metre metres metros м 米"),
    (Unit::In, "in inch inches zoll pouce pouces pulgada pulgadas pollice pollici polegadas 英寸"),
];

fn has(list: &str, word: &str) -> bool {
    // The search for a part of the list is far quicker than splitting it, and nearly always fails.
    list.contains(word) && list.split(' ').any(|listed| listed == word)
}

fn is_chinese(letter: char) -> bool {
    ('\u{4E00}'..='\u{9FFF}').contains(&letter)
}

/// In lower case and without accents. A capital after a small letter starts a word, and so does a change of script.
fn words(text: &str) -> Vec<String> {
    let mut words = vec![String::new()];
    let mut before = ' ';
    for letter in text
        .chars()
        .take(MOST_LETTERS)
        .map(|c| if c == '°' { 'o' } else { c })
        .nfkd()
        .filter(|&c| !is_combining_mark(c))
    {
        let starts_word = before.is_lowercase() && letter.is_uppercase()
            || before.is_numeric() != letter.is_numeric()
            || is_chinese(before) != is_chinese(letter);
        if starts_word || !letter.is_alphanumeric() {
            words.push(String::new());
        }
        let word = words.last_mut().expect("there is always a word");
        match letter {
            'ß' => word.push_str("ss"),
            'ł' | 'Ł' => word.push('l'),
            'ı' => word.push('i'),
            _ if letter.is_alphanumeric() => word.extend(letter.to_lowercase()),
            _ => {}
        }
        before = letter;
    }
    words.retain(|word| !word.is_empty());
    words
}

/// Whether one of the words is in the list. Chinese has no spaces, so there a part of a word will do.
fn says(words: &[String], list: &str) -> bool {
    let is_within = |word: &str| list.split(' ').any(|listed| listed.starts_with(is_chinese) && word.contains(listed));
    words.iter().any(|word| has(list, word) || word.starts_with(is_chinese) && is_within(word))
}

pub fn unit(word: &str) -> Option<Unit> {
    UNITS.iter().find(|(_, names)| has(names, &word.to_lowercase())).map(|&(unit, _)| unit)
}

/// The unit that a header or a title ends with, as a size would spell it. In "Länge in mm", "in" is no unit.
pub fn trailing_unit(text: &str) -> Option<&'static str> {
    match words(text).last()?.as_str() {
        _ if text.contains(['"', '″']) => Some("in"),
        "ft" | "feet" => Some("ft"),
        word => unit(word).map(Unit::symbol),
    }
}

/// The unit that a title states for its list, as in "Sizes in cm" or "Kitchen (mm)". "Walk-in" and "Unit 60 cm" state none.
pub fn unit_of_title(text: &str) -> Option<&'static str> {
    let cues = "in en em w в unit units einheit unite unidad sizes dimensions measurements masse list liste cutlist";
    let before = text.trim_end_matches(|c: char| !c.is_alphanumeric()).trim_end_matches(char::is_alphabetic).trim_end();
    let is_set_apart =
        before.is_empty() || before.ends_with(['(', '[', '（', ':', '：', '=', ',', '–']) || before.ends_with(" -");
    let is_stated = is_set_apart || words(before).last().is_some_and(|word| has(cues, word));
    trailing_unit(text).filter(|_| is_stated && !text.contains(['"', '″']))
}

/// The unit that a header names anywhere, as in "Length (mm) finished". Only at the end is "in" one.
pub fn unit_of_header(text: &str) -> Option<&'static str> {
    let within = || words(text).iter().filter(|word| !has("in m", word)).find_map(|word| unit(word)).map(Unit::symbol);
    let bracketed = || trailing_unit(text.split_once(['(', '['])?.1.split([')', ']']).next()?);
    trailing_unit(text).or_else(bracketed).or_else(within)
}

/// Such as "mm" or "[in]", with no number.
pub fn is_unit_alone(text: &str) -> bool {
    trailing_unit(text).is_some() && !text.contains(char::is_numeric)
}

/// The places of the length, the width and the thickness in a cell under a header such as "Size (T×W×L)".
pub fn order_of_sizes(header: &str) -> Option<[usize; 3]> {
    let letters: Vec<_> = header.to_lowercase().chars().filter(|c| !c.is_whitespace()).collect();
    let is_times = |place: usize| letters.get(place).is_some_and(|c| "x×*х".contains(*c));
    let start = (0..letters.len()).find(|&place| "lwbhtdsдшвт".contains(letters[place]) && is_times(place + 1))?;
    let count = if is_times(start + 3) { 3 } else { 2 };
    let named: Vec<_> = letters[start..].iter().step_by(2).take(count).collect();
    let place = |names: &str| named.iter().position(|letter| names.contains(**letter));
    let thickness = place("tsт").unwrap_or(2);
    let mut others = (0..3).filter(|&place| place != thickness);
    let [first, second] = [others.next()?, others.next()?];
    Some(if place("lд") == Some(second) { [second, first, thickness] } else { [first, second, thickness] })
}
