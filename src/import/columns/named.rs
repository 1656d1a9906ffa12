//! The columns that the caller has named, or has said to ignore.

use crate::import::Options;
use crate::import::grid::{MOST_COLUMNS, letter};
use crate::import::vocabulary::Field;

#[derive(Default)]
pub struct Named {
    fields: Vec<(Field, String)>,
    ignored: Vec<String>,
}

type Places = (Vec<(Field, usize)>, Vec<usize>);

impl Named {
    /// `columns` is like `length=B,width=Breite`, or gives the fields in the order of their columns.
    pub fn of(options: &Options) -> Result<Named, String> {
        let entries = |list: &Option<String>| {
            list.iter().flat_map(|list| list.split(',')).map(|entry| entry.trim().to_string()).collect::<Vec<_>>()
        };
        let mut named = Named { fields: Vec::new(), ignored: entries(&options.ignore) };
        named.ignored.retain(|entry| !entry.is_empty());
        for (place, entry) in entries(&options.columns).into_iter().enumerate().filter(|(_, entry)| !entry.is_empty()) {
            let (field, column) = entry
                .split_once('=')
                .map_or((&*entry, (place + 1).to_string()), |(field, column)| (field, column.trim().into()));
            named.fields.push((Field::named(field)?, column));
        }
        Ok(named)
    }

    pub fn is_empty(&self) -> bool {
        self.fields.is_empty() && self.ignored.is_empty()
    }

    /// Whether the caller has placed the sizes, so that the file needs no header.
    pub fn gives_sizes(&self) -> bool {
        self.fields.iter().any(|(field, _)| field.is_dimension() || *field == Field::Size)
    }

    /// The places of the named columns, and of the ignored ones. None if one of them is not under these titles.
    pub fn places(&self, titles: &[String]) -> Option<Places> {
        let place = |name: &String| {
            let by_number = name
                .parse::<usize>()
                .ok()
                .filter(|number| (1..=MOST_COLUMNS).contains(number))
                .map(|number| number - 1);
            let by_title = || titles.iter().position(|title| title.to_lowercase() == name.to_lowercase());
            by_number
                .or_else(by_title)
                .or_else(|| (0..MOST_COLUMNS).find(|&column| letter(column).eq_ignore_ascii_case(name)))
        };
        let fields = self.fields.iter().map(|(field, name)| Some((*field, place(name)?)));
        Some((fields.collect::<Option<_>>()?, self.ignored.iter().map(place).collect::<Option<_>>()?))
    }
}
