//! Searching in any case. Postgres folds only ASCII in the C locale, so the pattern spells out each letter's forms.

use std::collections::BTreeSet;
use unicode_normalization::UnicodeNormalization;

/// No name or order is this long, so the rest of a text cannot change what is found.
const MOST_LETTERS: usize = 501;
/// Small letters that no capital turns into.
const OTHER_FORMS: [(&str, &str); 3] = [("σ", "ς"), ("i", "İ"), ("i", "ı")];

/// A regular expression for this text, in any case, and with its accents composed or not.
pub fn pattern(text: &str) -> String {
    text.nfc().take(MOST_LETTERS).map(any_form_of).collect()
}

fn any_form_of(letter: char) -> String {
    let capital = letter.to_uppercase().to_string();
    let small = capital.to_lowercase();
    let others = OTHER_FORMS.iter().filter(|(usual, _)| *usual == small).map(|(_, other)| other.to_string());
    let mut forms: BTreeSet<_> = others.collect();
    forms.extend([letter.to_string(), letter.to_lowercase().to_string(), capital, small]);
    let decomposed: Vec<String> = forms.iter().map(|form| form.nfd().collect()).collect();
    forms.extend(decomposed);
    let forms: Vec<_> = forms.iter().map(|form| escaped(form)).collect();
    format!("(?:{})", forms.join("|"))
}

fn escaped(text: &str) -> String {
    text.chars().map(|sign| if sign.is_ascii_punctuation() { format!("\\{sign}") } else { sign.into() }).collect()
}
