//! Numbers as a sawyer reads them.

/// A number with at most this many decimal places.
pub fn rounded(number: f64, places: usize) -> String {
    let text = format!("{number:.places$}");
    if places == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

/// Such as "1 sheet" or "3 sheets".
pub fn counted(count: u64, thing: &str) -> String {
    format!("{count} {thing}{}", if count == 1 { "" } else { "s" })
}

/// Such as "45 s", "12 min 5 s" or "3 h 20 min".
pub fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        seconds @ ..60 => format!("{seconds} s"),
        seconds @ ..3600 => format!("{} min {} s", seconds / 60, seconds % 60),
        seconds => format!("{} h {} min", seconds / 3600, seconds % 3600 / 60),
    }
}

/// How `count` sheets go on the saw in books of at most `book`, such as "5 sheets at once, 3 times, then 2".
pub fn books(count: u64, book: u64) -> String {
    let height = book.min(count);
    if height <= 1 {
        return counted(count, "sheet");
    }
    let mut words = format!("{height} sheets at once");
    if count / height > 1 {
        words += &format!(", {} times", count / height);
    }
    if !count.is_multiple_of(height) {
        words += &format!(", then {}", count % height);
    }
    words
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn books_add_up_to_the_count() {
        assert_eq!(books(15, 5), "5 sheets at once, 3 times");
        assert_eq!(books(7, 5), "5 sheets at once, then 2");
        assert_eq!(books(3, 5), "3 sheets at once");
        assert_eq!(books(3, 1), "3 sheets");
        assert_eq!(duration(3725.0), "1 h 2 min");
    }
}
