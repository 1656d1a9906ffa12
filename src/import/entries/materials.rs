//! The materials of a whole file. Boards of two thicknesses, or bars of two sections, must not share their stock.

use super::Reader;
use crate::import::grid::Row;
use crate::import::vocabulary::{self, Field};
use crate::import::{CutList, Notes};
use offcut_model::{Length, Unit};
use std::collections::{BTreeMap, BTreeSet};

/// Thicknesses that differ by less, in metres, may be meant as one.
const NEARLY_THE_SAME: f64 = 0.00035;

#[derive(Default)]
pub struct Materials(BTreeMap<String, Material>);

#[derive(Default)]
struct Material {
    /// Each as it was first written, by its size or, where it is none, by its text.
    thicknesses: BTreeMap<Result<Length, String>, String>,
    sections: BTreeSet<String>,
    has_width: bool,
}

/// A material in one thickness.
#[derive(Debug)]
pub struct Board {
    /// As the file writes it.
    pub material: String,
    pub thickness: Length,
    /// The `material` of its parts and its stock.
    pub name: String,
}

/// A material in one section.
#[derive(Debug)]
pub struct Profile {
    /// As the file writes them.
    pub material: String,
    pub section: String,
    /// The `material` of its parts and its stock.
    pub name: String,
}

fn section(reader: &Reader, row: &Row) -> String {
    let word = |place: usize| match row.text(place) {
        text if vocabulary::is_nothing(text) => None,
        text if text.starts_with(char::is_numeric) && vocabulary::is_of_diameter(reader.layout.title(place)) => {
            Some(format!("Ø{text}"))
        }
        text => Some(text.into()),
    };
    reader.layout.sections().into_iter().filter_map(word).collect::<Vec<_>>().join(" ")
}

/// The row's material, or else its section.
pub(super) fn base_name<'a>(reader: &Reader<'a, '_>, row: &'a Row) -> String {
    match reader.text(row, Field::Material) {
        "" => section(reader, row),
        name => name.into(),
    }
}

fn with_thickness(material: &str, thickness: &str) -> String {
    format!("{material} {thickness}").trim().into()
}

fn thickness(reader: &Reader, row: &Row) -> Option<(Result<Length, String>, String)> {
    let text = reader.layout.cell(row, reader.axis(row, Field::Thickness))?.text.clone();
    Some((reader.thickness(row).ok_or_else(|| text.clone()), text))
}

/// Some programs name each sheet for its material, and have no other column for that.
pub(super) fn take_from_names_of_stock(list: &mut CutList, notes: &mut Notes) {
    let of_parts: BTreeSet<_> = list.parts.iter().filter_map(|part| part["material"].as_str()).collect();
    for stock in list.stock.iter_mut().filter(|stock| stock["material"].is_null()) {
        if stock["id"].as_str().is_some_and(|name| of_parts.contains(name)) {
            stock["material"] = stock["id"].clone();
            notes.assume("stock that has the name of a part's material is taken to be of that material".into());
        }
    }
}

impl Material {
    fn with_section(&self, name: &str, section: &str) -> String {
        if self.sections.len() > 1 { format!("{name} {section}").trim().into() } else { name.into() }
    }
}

impl Materials {
    pub(super) fn note<'a>(&mut self, reader: &Reader<'a, '_>, row: &'a Row) {
        let material = self.0.entry(base_name(reader, row)).or_default();
        material.sections.extend(Some(section(reader, row)).filter(|section| !section.is_empty()));
        material.has_width |= reader.has_width(row);
        if let Some((size, text)) = thickness(reader, row) {
            material.thicknesses.entry(size).or_insert(text);
        }
    }

    pub fn is_split(&self) -> bool {
        self.0.values().any(|material| material.thicknesses.len() > 1)
    }

    pub fn has_width(&self, material: &str) -> bool {
        self.0.get(material).is_some_and(|material| material.has_width)
    }

    pub(super) fn name<'a>(&self, reader: &Reader<'a, '_>, row: &'a Row) -> String {
        let base = base_name(reader, row);
        let Some(material) = self.0.get(&base) else { return base };
        let name = material.with_section(&base, &section(reader, row));
        let thicknesses = Some(&material.thicknesses).filter(|all| all.len() > 1);
        let written = thicknesses.and_then(|all| all.get(&thickness(reader, row)?.0));
        written.map_or(name.clone(), |thickness| with_thickness(&name, thickness))
    }

    pub fn profiles(&self) -> Vec<Profile> {
        let mut profiles = Vec::new();
        for (name, material) in &self.0 {
            profiles.extend(material.sections.iter().map(|section| Profile {
                material: name.clone(),
                section: section.clone(),
                name: material.with_section(name, section),
            }));
        }
        profiles
    }

    pub fn boards(&self) -> Vec<Board> {
        let mut boards = Vec::new();
        for (material, Material { thicknesses, .. }) in &self.0 {
            for (thickness, written) in thicknesses {
                let name = if thicknesses.len() > 1 { with_thickness(material, written) } else { material.clone() };
                boards.extend(thickness.iter().map(|&thickness| Board {
                    material: material.clone(),
                    thickness,
                    name: name.clone(),
                }));
            }
        }
        boards
    }

    /// Strip is sold in far finer steps of thickness than boards are.
    pub fn warn(&self, unit: Unit, is_of_strip: bool, notes: &mut Notes) {
        for (name, material) in &self.0 {
            if material.sections.len() > 1 {
                let what = if material.has_width { "grade or grammage" } else { "section" };
                let several = if material.has_width { "grades or grammages" } else { "sections" };
                notes.warn_once(format!(
                    "a material comes in several {several}, so each {what} is made a material of its own"
                ));
            }
            let sizes: Vec<_> = material.thicknesses.keys().flatten().collect();
            let is_near = |pair: &&[&Length]| (*pair[1] - *pair[0]).to_f64() * unit.metres() < NEARLY_THE_SAME;
            for pair in sizes.windows(2).filter(is_near).filter(|_| !is_of_strip) {
                let of = if name.is_empty() { String::new() } else { format!(" of \"{name}\"") };
                notes.assume(format!(
                    "the thicknesses {} and {}{of} nearly match, but are taken as two materials",
                    pair[0], pair[1]
                ));
            }
        }
        if self.is_split() {
            notes.warn(
                "a material comes in several thicknesses, so each thickness is made a material of its own".into(),
            );
        }
        let plain = |name: &str| name.to_lowercase().split_whitespace().collect::<String>();
        let mut spellings: Vec<_> = self.0.keys().map(|name| (plain(name), name)).collect();
        spellings.sort();
        for pair in spellings.windows(2).filter(|pair| pair[0].0 == pair[1].0) {
            notes.assume(format!("\"{}\" and \"{}\" are taken as two materials", pair[0].1, pair[1].1));
        }
    }
}
