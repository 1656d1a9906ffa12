//! Reads the fields of a JSON object, noting each fault instead of stopping at the first.

use super::{Limits, json::pointer_segment};
use crate::model::{fault::Fault, length::*, size_text};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};
use std::ops::RangeInclusive;

pub const MOST_FAULTS: usize = 10_000;
const LONGEST_TEXT: usize = 500;
const LARGEST_AMOUNT: f64 = 1e15;
/// Names from other cutting programs, whose spelling is too far from ours to suggest the right field.
const SYNONYMS: [(&str, &str); 9] = [
    ("qty", "quantity"),
    ("count", "quantity"),
    ("height", "length"),
    ("name", "label"),
    ("price", "cost"),
    ("items", "parts"),
    ("sheets", "stock"),
    ("can_rotate", "rotate"),
    ("timeout", "time_limit"),
];

pub struct Reader<'a> {
    pub limits: &'a Limits,
    written_in: Unit,
    unit: Unit,
    faults: Vec<Fault>,
    reported: usize,
    warnings: Vec<Fault>,
}

impl<'a> Reader<'a> {
    pub fn new(limits: &'a Limits) -> Self {
        let (faults, warnings) = (Vec::new(), Vec::new());
        Reader { limits, written_in: Unit::Mm, unit: Unit::Mm, faults, reported: 0, warnings }
    }

    /// From now on, bare numbers are in `from`, and sizes come out in `to`.
    pub fn convert(&mut self, from: Unit, to: Unit) {
        (self.written_in, self.unit) = (from, to);
    }

    pub fn report(&mut self, fault: Fault) {
        self.reported += 1;
        if self.faults.len() < MOST_FAULTS {
            self.faults.push(fault);
        }
    }

    /// The faults and the warnings.
    pub fn finish(mut self) -> (Vec<Fault>, Vec<Fault>) {
        if self.reported > MOST_FAULTS {
            self.faults.push(Fault::new("", format!("and {} more faults", self.reported - MOST_FAULTS)));
        }
        (self.faults, self.warnings)
    }

    /// Runs `read` on an object, then reports the fields that it did not ask for.
    pub fn object<T>(&mut self, value: &Value, at: &str, read: impl FnOnce(&mut Fields) -> Option<T>) -> Option<T> {
        let Some(map) = value.as_object() else {
            self.report(Fault::new(at, format!("must be an object, not {}", describe(value))));
            return None;
        };
        let mut fields = Fields { reader: self, map, at, known: Vec::new() };
        let result = read(&mut fields);
        let known = fields.known;
        for key in map.keys().filter(|key| !known.contains(&key.as_str())) {
            let hint = if self.reported < MOST_FAULTS { suggestion(key, &known) } else { String::new() };
            self.report(Fault::new(format!("{at}/{}", pointer_segment(key)), format!("unknown field; {hint}")));
        }
        result
    }

    /// The entries that were read without a fault, each with its pointer.
    pub fn list<T>(
        &mut self,
        value: &Value,
        at: &str,
        sizes: RangeInclusive<usize>,
        read: impl Fn(&mut Fields) -> Option<T>,
    ) -> Vec<(T, String)> {
        let fault = match value.as_array() {
            None => format!("must be a list, not {}", describe(value)),
            Some(list) if list.len() < *sizes.start() => "must not be empty".into(),
            Some(list) if list.len() > *sizes.end() => {
                format!("has {} entries; the limit is {}", list.len(), sizes.end())
            }
            Some(list) => {
                let entries = list.iter().enumerate().map(|(index, entry)| (entry, format!("{at}/{index}")));
                return entries.filter_map(|(entry, at)| Some((self.sound(entry, &at, &read)?, at))).collect();
            }
        };
        self.report(Fault::new(at, fault));
        Vec::new()
    }

    fn sound<T>(&mut self, value: &Value, at: &str, read: impl FnOnce(&mut Fields) -> Option<T>) -> Option<T> {
        let before = self.reported;
        self.object(value, at, |fields| read(fields).filter(|_| fields.reader.reported == before))
    }
}

pub struct Fields<'r, 'a> {
    pub reader: &'r mut Reader<'a>,
    map: &'r Map<String, Value>,
    at: &'r str,
    known: Vec<&'static str>,
}

impl<'r> Fields<'r, '_> {
    pub fn pointer(&self, name: &str) -> String {
        format!("{}/{name}", self.at)
    }

    pub fn fault<T>(&mut self, name: &str, detail: impl Into<String>) -> Option<T> {
        self.reader.report(Fault::new(self.pointer(name), detail));
        None
    }

    /// The field's value. A null counts as absent, as generated clients send it for fields left unset.
    pub fn get(&mut self, name: &'static str) -> Option<&'r Value> {
        if !self.known.contains(&name) {
            self.known.push(name);
        }
        self.map.get(name).filter(|value| !value.is_null())
    }

    pub fn require(&mut self, names: &[&'static str]) {
        for name in names {
            if self.get(name).is_none() {
                self.fault::<()>(name, format!("{name} is required"));
            }
        }
    }

    pub fn section<T>(&mut self, name: &'static str, read: impl FnOnce(&mut Fields) -> Option<T>) -> Option<T> {
        let (value, at) = (self.get(name)?, self.pointer(name));
        self.reader.object(value, &at, read)
    }

    pub fn text(&mut self, name: &'static str) -> Option<String> {
        let value = self.get(name)?;
        let is_forbidden = |c: char| c.is_control() && !"\t\n\r".contains(c) || "\u{FFFE}\u{FFFF}".contains(c);
        match value.as_str() {
            None => self.fault(name, format!("must be text, not {}", describe(value))),
            Some(text) if text.chars().count() > LONGEST_TEXT => {
                self.fault(name, format!("is too long; the limit is {LONGEST_TEXT} characters"))
            }
            Some(text) if text.contains(is_forbidden) => self.fault(name, "holds a control character"),
            Some(text) => Some(text.into()),
        }
    }

    pub fn id(&mut self) -> Option<String> {
        let id = self.text("id")?;
        if id.trim().is_empty() { self.fault("id", "must not be empty") } else { Some(id) }
    }

    pub fn flag(&mut self, name: &'static str) -> bool {
        let Some(value) = self.get(name) else { return false };
        let flag = value.as_bool();
        flag.or_else(|| self.fault(name, format!("must be true or false, not {}", describe(value)))).unwrap_or(false)
    }

    pub fn count(&mut self, name: &'static str, range: RangeInclusive<u64>) -> Option<u64> {
        let value = self.get(name)?;
        let whole_float = || value.as_f64().filter(|n| n.fract() == 0.0 && (0.0..9e15).contains(n)).map(|n| n as u64);
        value.as_u64().or_else(whole_float).filter(|count| range.contains(count)).or_else(|| {
            let (least, most) = range.into_inner();
            self.fault(name, format!("must be a whole number from {least} to {most}, not {}", describe(value)))
        })
    }

    pub fn amount(&mut self, name: &'static str) -> Option<f64> {
        let value = self.get(name)?;
        let amount = value.as_f64().filter(|&amount| amount == 0.0 || (1e-15..=LARGEST_AMOUNT).contains(&amount));
        amount
            .or_else(|| self.fault(name, format!("must be 0, or a number from 1e-15 to 1e15, not {}", describe(value))))
    }

    pub fn choice<T: DeserializeOwned>(&mut self, name: &'static str, names: &[&str]) -> Option<T> {
        let value = self.get(name)?;
        let chosen = value.is_string().then(|| T::deserialize(value).ok()).flatten();
        chosen.or_else(|| self.fault(name, format!("must be one of {}, not {}", names.join(", "), describe(value))))
    }

    /// A size from 0 to `largest`.
    pub fn distance(&mut self, name: &'static str, largest: Length) -> Option<Length> {
        let text = match self.get(name)? {
            Value::Number(number) => number.as_str(),
            Value::String(text) => text,
            other => return self.fault(name, format!("must be a size, not {}", describe(other))),
        };
        let unit = self.reader.unit.symbol();
        match size_text::parse(text, self.reader.written_in, self.reader.unit) {
            Err(why) => self.fault(name, why),
            Ok(size) if size.length < Length::ZERO => self.fault(name, format!("must not be negative; it is {text}")),
            Ok(size) if size.length > largest => {
                self.fault(name, format!("{} {unit} is too large; the limit is {largest} {unit}", size.length))
            }
            Ok(size) => {
                if size.rounded {
                    let detail = format!("{text} has no exact form in {unit}; it is taken as {}", size.length);
                    self.reader.warnings.push(Fault::new(self.pointer(name), detail));
                }
                Some(size.length)
            }
        }
    }

    /// A size above 0, up to `largest`.
    pub fn size(&mut self, name: &'static str, largest: Length) -> Option<Length> {
        let size = self.distance(name, largest)?;
        if size == Length::ZERO { self.fault(name, "must be more than 0") } else { Some(size) }
    }
}

fn describe(value: &Value) -> String {
    match value {
        Value::Array(_) => "a list".into(),
        Value::Object(_) => "an object".into(),
        plain => plain.to_string().chars().take(40).collect(),
    }
}

fn suggestion(key: &str, known: &[&str]) -> String {
    let key: String = key.chars().take(40).flat_map(char::to_lowercase).collect();
    let synonym = SYNONYMS.iter().find(|(theirs, ours)| *theirs == key && known.contains(ours)).map(|pair| pair.1);
    let likeness = |name: &&str| strsim::jaro_winkler(&key, name);
    let nearest = known.iter().copied().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    match synonym.or(nearest.filter(|name| likeness(name) > 0.7)) {
        Some(name) => format!("did you mean \"{name}\"?"),
        None => format!("the fields here are {}", known.join(", ")),
    }
}
