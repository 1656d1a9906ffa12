//! What a header suggests about a column that it does not name outright.

use super::headers::{BAND, BOARDS, BY_SIDE, FINISHED, TO_SAW, TOTAL, has_a_word_for_quantity};
use super::{Field, header, names_stock, says, unit_of_header, words};

const OTHER_NUMBERS: &str = "cabinet carcass korpus room page line row zeile sheet board layer colour color index seq sequence step group batch year week \
    angle winkel angulo angolo угол kat deg mitre miter radius holes kerf price cost note notes comment comments barcode drawing";
/// What follows from a part's sizes, and the units of that.
const MEASURES: &str = "area flache flaeche surface superficie oppervlakte powierzchnia площадь 面积 volume volumen объем weight gewicht poids pds peso \
    waga masa вес масса agirlik 重量 kg кг lb lbs qm sqm sqft sq bf";
const LOOKS: &str = "colour color farbe couleur cor kleur kolor цвет renk 颜色 finish sheet panel grade product core";
const SECTIONS: &str = "section extrusion profile profil perfil profilo profiel querschnitt seccion sezione secao przekroj профиль сечение kesit 截面 型号 规格 size shape gauge awg";
const DIAMETERS: &str =
    "diameter dia diam durchmesser diametre diametro bitola srednica диаметр cap 直径 ø φ ф od dn ha";
const GRADES: &str = "grade quality qualite qualitat gute guete calidad qualita gatunek марка сталь kalite alloy species sorte papiersorte \
    nuance film folie pelicula";

pub fn hints_at_material(header: &str) -> bool {
    let words = words(header);
    says(&words, BOARDS) || says(&words, LOOKS) || words.iter().any(|word| word.starts_with("mat"))
}

/// Such as "Cut", "Stick (mm)" or "Tube 40x40". An empty header says nothing against a length.
pub fn hints_at_length(header: &str) -> bool {
    let names_a_size = [TO_SAW, FINISHED, SECTIONS].iter().any(|list| says(&words(header), list));
    header.is_empty()
        || unit_of_header(header).is_some()
        || names_a_size
        || names_stock(header)
        || hints_at_material(header)
}

/// Whether the header leaves it open that its numbers are a size or a count of pieces.
pub fn says_nothing(title: &str) -> bool {
    let words = words(title);
    let is_a_power = words.windows(2).any(|pair| super::unit(&pair[0]).is_some() && says(&pair[1..], "2 3"));
    let is_other_number = is_a_power
        || [OTHER_NUMBERS, MEASURES, BAND, DIAMETERS, GRADES].iter().any(|list| says(&words, list))
        || says(&words, TOTAL) && words.len() > 1
        || title.contains(['€', '$', '£', '%', '⌀']);
    let is_vague = header(title)
        .is_none_or(|header| matches!(header.field, Field::Id | Field::Size | Field::Due) || header.is_guess());
    is_vague && (!is_other_number || has_a_word_for_quantity(&words))
}

/// Whether a header that names ids may as well count pieces.
pub fn may_count(header: &str) -> bool {
    matches!(&words(header)[..], word @ [_] if says(word, "no nr number num numero"))
}

/// Whether two headers differ only by a number or by their sides, as "Qty" and "Qty 2", or "Qty left" and "Qty right".
pub fn are_twins(header: &str, other: &str) -> bool {
    let stem = |header: &str| -> Vec<_> {
        let unnumbered = words(header).into_iter().filter(|word| !word.starts_with(char::is_numeric));
        unnumbered.map(|word| Some(word).filter(|word| !BY_SIDE.iter().any(|side| super::has(side, word)))).collect()
    };
    header != other && stem(header) == stem(other)
}

/// Such as "No. of members".
pub fn counts_sets(header: &str) -> bool {
    says(&words(header), "members mbrs assemblies sets") && !counts_each_set(header)
}

/// Such as "No. of bars in each" or "Qty per set".
pub fn counts_each_set(header: &str) -> bool {
    let words = words(header);
    let is_a_count = has_a_word_for_quantity(&words) || says(&words, "no nr number bars");
    is_a_count
        && !says(&words, TOTAL)
        && (says(&words, "each per") || header.contains('/') && says(&words, "member mbr set"))
}

/// Such as "holeCount", which counts something, though perhaps not the pieces.
pub fn is_a_counter(header: &str) -> bool {
    let words = words(header);
    words.len() > 1 && says(&words, "count") && !says(&words, "part parts piece pieces item items panel total")
}

/// Whether the header is one that a list of stock would have.
pub fn is_of_stock(header: &str) -> bool {
    says(&words(header), "stock sheet sheets board boards lager")
}

/// Such as "Job no." or "SO_NUM".
pub fn may_name_orders(header: &str) -> bool {
    let mut words = words(header);
    words.retain(|word| !super::has("no nr n num number nummer id ref name", word));
    words.len() == 1 && says(&words, "so po wo job project projekt projet proyecto progetto komm bestellung")
}

pub fn is_about_bands(header: &str) -> bool {
    says(&words(header), BAND)
}

pub fn is_of_diameter(header: &str) -> bool {
    header.contains('⌀') || says(&words(header), DIAMETERS)
}

pub fn is_of_section(header: &str) -> bool {
    let words = words(header);
    (says(&words, SECTIONS) || is_of_diameter(header)) && !says(&words, MEASURES) && !says(&words, "hole holes")
}

pub fn is_of_grade(header: &str) -> bool {
    says(&words(header), GRADES)
}

/// "Finish date" is none.
pub fn is_of_colour(header: &str) -> bool {
    let words = words(header);
    says(&words, "colour color farbe couleur colore cor kleur kolor цвет renk 颜色 ral") || words == ["finish"]
}

/// Such as "Shape code" in a schedule of bent bars.
pub fn is_of_bending(header: &str) -> bool {
    says(&words(header), "shape bend bending biegeform faconnage")
}

/// The letter of a header such as "A" or "B (mm)".
pub fn lone_letter(header: &str) -> Option<String> {
    let mut words = words(header);
    words.retain(|word| super::unit(word).is_none());
    Some(words.concat()).filter(|letter| letter.len() == 1)
}

/// Whether the header is that of one side of a bounding box, such as "X" or "Size X (mm)".
pub fn is_axis(header: &str, axis: &str) -> bool {
    let words = words(header);
    words.iter().any(|word| word.strip_prefix('d').unwrap_or(word) == axis)
        && !says(&words, "pos position origin centre center")
}
