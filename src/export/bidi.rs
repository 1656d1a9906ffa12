//! Keeps a user's text from reordering the words and sizes around it.

use std::borrow::Cow;
use unicode_bidi::format_chars::{FSI, PDI};
use unicode_bidi::{BidiClass, bidi_class};

/// Whether the character only steers the direction of others, and has no shape.
pub fn is_control(sign: char) -> bool {
    use BidiClass::{FSI, LRE, LRI, LRO, PDF, PDI, RLE, RLI, RLO};
    !sign.is_ascii() && matches!(bidi_class(sign), FSI | LRE | LRI | LRO | PDF | PDI | RLE | RLI | RLO)
}

/// After a Hebrew or Arabic word, `2440 × 1220` would read `1220 × 2440`. Other text needs no marks, and gets none.
pub fn isolated(text: &str) -> Cow<'_, str> {
    let reorders = |sign| is_control(sign) || matches!(bidi_class(sign), BidiClass::R | BidiClass::AL | BidiClass::AN);
    if text.is_ascii() || !text.chars().any(reorders) {
        return text.into();
    }
    // A control of the text's own could end the isolation early.
    format!("{FSI}{}{PDI}", text.replace(is_control, "")).into()
}

/// Each line is set by itself, so a text that runs over a line's end is isolated again on the next.
pub fn carry_over(lines: &mut [String]) {
    let mut is_open = false;
    for line in lines {
        if is_open {
            line.insert(0, FSI);
        }
        is_open = line.chars().rfind(|sign| [FSI, PDI].contains(sign)) == Some(FSI);
    }
}
