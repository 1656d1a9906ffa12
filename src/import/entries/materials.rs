//! The materials of a whole file. Boards of different thickness must not share a sheet.

use super::Reader;
use crate::import::Notes;
use crate::import::grid::Row;
use crate::import::vocabulary::Field;
use offcut_solver::Length;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Materials(BTreeMap<String, Material>);

#[derive(Default)]
struct Material {
    /// Each as it was first written, by its size or, where it is none, by its text.
    thicknesses: BTreeMap<Result<Length, String>, String>,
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

fn with_thickness(material: &str, thickness: &str) -> String {
    format!("{material} {thickness}").trim().into()
}

fn thickness(reader: &Reader, row: &Row) -> Option<(Result<Length, String>, String)> {
    let text = reader.layout.cell(row, Field::Thickness)?.text.clone();
    Some((reader.thickness(row).ok_or_else(|| text.clone()), text))
}

impl Materials {
    pub(super) fn note<'a>(&mut self, reader: &Reader<'a, '_>, row: &'a Row) {
        let material = self.0.entry(reader.text(row, Field::Material).into()).or_default();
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
        let name = reader.text(row, Field::Material);
        let thicknesses = self.0.get(name).map(|material| &material.thicknesses).filter(|all| all.len() > 1);
        let written = thicknesses.and_then(|all| all.get(&thickness(reader, row)?.0));
        written.map_or(name.into(), |thickness| with_thickness(name, thickness))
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

    pub fn warn(&self, notes: &mut Notes) {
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
