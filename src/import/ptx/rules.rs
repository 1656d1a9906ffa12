//! The saw's rules that a PTX file gives for each material.

use super::{Reader, Record, field, named};
use offcut_solver::Length;
use serde_json::{Map, Value, json};

/// As RULE1, it sets no limit.
const DEEPEST_PHASE: u64 = 9;
const FEWEST_STAGES: u64 = 2;

impl Reader<'_, '_> {
    fn kerfs_of(&mut self, material: &Record) -> Vec<Length> {
        field::KERFS.into_iter().filter_map(|field| self.size(material, field)).collect()
    }

    /// The broadest of the file. A material with a narrower one has that among its rules.
    pub(super) fn kerf(&mut self) -> Option<Length> {
        named(self.records, "MATERIALS").flat_map(|material| self.kerfs_of(material)).max()
    }

    /// As a job's `materials`. Of records with one code, the first counts.
    pub(super) fn rules(&mut self, kerf: Option<Length>) -> Map<String, Value> {
        let mut materials = Map::new();
        for material in named(self.records, "MATERIALS") {
            let code = material.text(field::CODE);
            if !code.is_empty() && !materials.contains_key(code) {
                let sections = [("cutting", self.cutting(material, kerf)), ("saw", self.saw(material))];
                let given = sections.into_iter().filter(|(_, fields)| !fields.is_empty());
                materials.insert(code.into(), given.map(|(name, fields)| (name, Value::from(fields))).collect());
            }
        }
        materials.retain(|_, rules| *rules != json!({}));
        materials
    }

    fn cutting(&mut self, material: &Record, broadest: Option<Length>) -> Map<String, Value> {
        let code = material.text(field::CODE);
        let mut cutting = Map::new();
        let kerfs = self.kerfs_of(material);
        if let Some(&kerf) = kerfs.iter().max() {
            if kerfs.iter().any(|&other| other != kerf) {
                self.notes
                    .assume(format!("the material {code} has two kerfs, and the broader, {kerf}, is taken for both"));
            }
            cutting.extend((Some(kerf) != broadest).then(|| ("kerf".into(), json!(kerf))));
        }
        // PTX counts the cut that trims a single piece as a phase.
        match self.number::<u64>(material, field::DEEPEST_PHASE) {
            Some(phases @ FEWEST_STAGES..DEEPEST_PHASE) => {
                cutting.extend([("stages".into(), json!(phases)), ("exact".into(), json!(true))]);
            }
            Some(1) => {
                self.notes.assume(format!("the material {code} allows only strips, and Offcut plans with two stages"));
                cutting.extend([("stages".into(), json!(FEWEST_STAGES)), ("exact".into(), json!(true))]);
            }
            _ => {}
        }
        // A head cut is the other way to cross a board first, and Offcut's plans have none.
        if material.text(field::MAY_TURN_BOARD) == "0" {
            cutting.insert("first_cut".into(), json!("rip"));
        }
        cutting
    }

    fn saw(&mut self, material: &Record) -> Map<String, Value> {
        let thickness = self.size(material, field::THICKNESS).filter(|&thickness| thickness > Length::ZERO);
        let sheets = self.number::<u16>(material, field::BOOK).filter(|&sheets| sheets > 1);
        let height = thickness.zip(sheets).map(|(thickness, sheets)| thickness.to_f64() * f64::from(sheets));
        let height = height.and_then(|height| Length::parse(&format!("{height:.6}"), self.unit).ok());
        height.map(|height| ("book_height".into(), json!(height))).into_iter().collect()
    }
}
