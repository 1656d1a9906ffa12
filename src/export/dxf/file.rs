//! The structure of a DXF of AutoCAD 2010, which is UTF-8: its header, tables, blocks and objects, all with handles.

use offcut_model::Unit;
use std::fmt::{Display, Write};

/// The objects that others point to. Every other handle follows these.
#[derive(Clone, Copy)]
enum Fixed {
    Nobody,
    Root,
    Groups,
    Layouts,
    PlotStyles,
    NormalPlotStyle,
    ModelRecord,
    PaperRecord,
    ModelLayout,
    PaperLayout,
    Last,
}

struct Space {
    block: &'static str,
    layout: &'static str,
    record: Fixed,
    layout_handle: Fixed,
}

const SPACES: [Space; 2] = [
    Space { block: "*Model_Space", layout: "Model", record: Fixed::ModelRecord, layout_handle: Fixed::ModelLayout },
    Space { block: "*Paper_Space", layout: "Layout1", record: Fixed::PaperRecord, layout_handle: Fixed::PaperLayout },
];

/// Group codes and their values.
#[derive(Default)]
pub struct Tags {
    text: String,
    handles_given: u64,
}

impl Tags {
    pub fn tag(&mut self, code: u16, value: impl Display) -> &mut Tags {
        writeln!(self.text, "{code:>3}\n{value}").expect("writing to a string cannot fail");
        self
    }

    /// x under `code`, and y under the code that belongs to it.
    pub fn point(&mut self, code: u16, x: f64, y: f64) -> &mut Tags {
        self.tag(code, super::super::rounded(x, 7)).tag(code + 10, super::super::rounded(y, 7))
    }

    /// Starts an entity of the model.
    pub fn entity(&mut self, kind: &str, layer: &str, class: &str) -> &mut Tags {
        let handle = self.new_handle();
        self.object(kind, handle, Fixed::ModelRecord as u64).tag(100, "AcDbEntity").tag(8, layer).tag(100, class)
    }

    fn new_handle(&mut self) -> u64 {
        self.handles_given += 1;
        Fixed::Last as u64 + self.handles_given
    }

    fn handle(&mut self, code: u16, handle: u64) -> &mut Tags {
        self.tag(code, format_args!("{handle:X}"))
    }

    fn object(&mut self, kind: &str, handle: u64, owner: u64) -> &mut Tags {
        let code = if kind == "DIMSTYLE" { 105 } else { 5 };
        self.tag(0, kind).handle(code, handle).handle(330, owner)
    }

    fn section(&mut self, name: &str, contents: impl FnOnce(&mut Tags)) {
        self.tag(0, "SECTION").tag(2, name);
        contents(self);
        self.tag(0, "ENDSEC");
    }

    /// `records` gets the table's handle.
    fn table(&mut self, name: &str, count: usize, records: impl FnOnce(&mut Tags, u64)) {
        let handle = self.new_handle();
        self.tag(0, "TABLE").tag(2, name).handle(5, handle).handle(330, Fixed::Nobody as u64);
        self.tag(100, "AcDbSymbolTable").tag(70, count);
        if name == "DIMSTYLE" {
            self.tag(100, "AcDbDimStyleTable");
        }
        records(self, handle);
        self.tag(0, "ENDTAB");
    }

    fn record(&mut self, kind: &str, class: &str, name: &str, table: u64) -> &mut Tags {
        let handle = self.new_handle();
        self.object(kind, handle, table).tag(100, "AcDbSymbolTableRecord").tag(100, class).tag(2, name).tag(70, 0)
    }

    fn dictionary(&mut self, kind: &str, handle: Fixed, owner: Fixed, entries: &[(&str, Fixed)]) -> &mut Tags {
        self.object(kind, handle as u64, owner as u64).tag(100, "AcDbDictionary").tag(281, 1);
        for &(name, entry) in entries {
            self.tag(3, name).handle(350, entry as u64);
        }
        self
    }
}

/// The whole file around the entities. `layers` are names with colours, and `size` is the drawing's.
pub fn whole(entities: Tags, layers: &[(&str, u8)], unit: Unit, size: (f64, f64)) -> String {
    let mut body = Tags { handles_given: entities.handles_given, ..Tags::default() };
    body.section("CLASSES", classes);
    body.section("TABLES", |tags| tables(tags, layers, size));
    body.section("BLOCKS", blocks);
    body.section("ENTITIES", |tags| tags.text += &entities.text);
    body.section("OBJECTS", objects);
    body.tag(0, "EOF");
    let next_handle = body.new_handle();
    let mut head = Tags::default();
    head.section("HEADER", |tags| header(tags, unit, size, next_handle));
    body.text.insert_str(0, &head.text);
    body.text
}

fn header(tags: &mut Tags, unit: Unit, (width, height): (f64, f64), next_handle: u64) {
    let (units, measurement) = match unit {
        Unit::In => (1, 0),
        Unit::Cm => (5, 1),
        Unit::M => (6, 1),
        _ => (4, 1),
    };
    tags.tag(9, "$ACADVER").tag(1, "AC1024");
    tags.tag(9, "$DWGCODEPAGE").tag(3, "ANSI_1252");
    tags.tag(9, "$EXTMIN").point(10, 0.0, 0.0).tag(30, 0);
    tags.tag(9, "$EXTMAX").point(10, width, height).tag(30, 0);
    tags.tag(9, "$HANDSEED").handle(5, next_handle);
    tags.tag(9, "$MEASUREMENT").tag(70, measurement);
    tags.tag(9, "$INSUNITS").tag(70, units);
}

fn classes(tags: &mut Tags) {
    let used = [
        ("ACDBDICTIONARYWDFLT", "AcDbDictionaryWithDefault"),
        ("ACDBPLACEHOLDER", "AcDbPlaceHolder"),
        ("LAYOUT", "AcDbLayout"),
    ];
    for (name, class) in used {
        tags.tag(0, "CLASS")
            .tag(1, name)
            .tag(2, class)
            .tag(3, "ObjectDBX Classes")
            .tag(90, 0)
            .tag(91, 0)
            .tag(280, 0)
            .tag(281, 0);
    }
}

fn tables(tags: &mut Tags, layers: &[(&str, u8)], (width, height): (f64, f64)) {
    tags.table("VPORT", 1, |tags, table| {
        tags.record("VPORT", "AcDbViewportTableRecord", "*Active", table).point(10, 0.0, 0.0).point(11, 1.0, 1.0);
        tags.point(12, width / 2.0, height / 2.0).tag(40, height.max(width).max(1.0)).tag(41, 1);
    });
    let line_types = ["ByBlock", "ByLayer", "Continuous"];
    tags.table("LTYPE", line_types.len(), |tags, table| {
        for name in line_types {
            tags.record("LTYPE", "AcDbLinetypeTableRecord", name, table).tag(3, "").tag(72, 65).tag(73, 0).tag(40, 0);
        }
    });
    tags.table("LAYER", layers.len() + 1, |tags, table| {
        for &(name, colour) in [("0", 7)].iter().chain(layers) {
            tags.record("LAYER", "AcDbLayerTableRecord", name, table).tag(62, colour).tag(6, "Continuous");
            tags.tag(370, -3).handle(390, Fixed::NormalPlotStyle as u64);
        }
    });
    tags.table("STYLE", 1, |tags, table| {
        tags.record("STYLE", "AcDbTextStyleTableRecord", "Standard", table);
        tags.tag(40, 0).tag(41, 1).tag(50, 0).tag(71, 0).tag(42, 2.5).tag(3, "arial.ttf").tag(4, "");
    });
    tags.table("VIEW", 0, |_, _| {});
    tags.table("UCS", 0, |_, _| {});
    tags.table("APPID", 1, |tags, table| _ = tags.record("APPID", "AcDbRegAppTableRecord", "ACAD", table));
    tags.table("DIMSTYLE", 1, |tags, table| _ = tags.record("DIMSTYLE", "AcDbDimStyleTableRecord", "Standard", table));
    tags.table("BLOCK_RECORD", SPACES.len(), |tags, table| {
        for space in &SPACES {
            tags.object("BLOCK_RECORD", space.record as u64, table).tag(100, "AcDbSymbolTableRecord");
            tags.tag(100, "AcDbBlockTableRecord").tag(2, space.block).handle(340, space.layout_handle as u64);
            tags.tag(70, 0).tag(280, 1).tag(281, 0);
        }
    });
}

fn blocks(tags: &mut Tags) {
    for space in &SPACES {
        let begin = tags.new_handle();
        tags.object("BLOCK", begin, space.record as u64).tag(100, "AcDbEntity").tag(8, "0").tag(100, "AcDbBlockBegin");
        tags.tag(2, space.block).tag(70, 0).point(10, 0.0, 0.0).tag(30, 0).tag(3, space.block).tag(1, "");
        let end = tags.new_handle();
        tags.object("ENDBLK", end, space.record as u64).tag(100, "AcDbEntity").tag(8, "0").tag(100, "AcDbBlockEnd");
    }
}

fn objects(tags: &mut Tags) {
    const MODEL_LAYOUT_FLAG: u16 = 1024;
    let named =
        [("ACAD_GROUP", Fixed::Groups), ("ACAD_LAYOUT", Fixed::Layouts), ("ACAD_PLOTSTYLENAME", Fixed::PlotStyles)];
    tags.dictionary("DICTIONARY", Fixed::Root, Fixed::Nobody, &named);
    tags.dictionary("DICTIONARY", Fixed::Groups, Fixed::Root, &[]);
    tags.dictionary(
        "DICTIONARY",
        Fixed::Layouts,
        Fixed::Root,
        &SPACES.map(|space| (space.layout, space.layout_handle)),
    );
    tags.dictionary("ACDBDICTIONARYWDFLT", Fixed::PlotStyles, Fixed::Root, &[("Normal", Fixed::NormalPlotStyle)]);
    tags.tag(100, "AcDbDictionaryWithDefault").handle(340, Fixed::NormalPlotStyle as u64);
    tags.object("ACDBPLACEHOLDER", Fixed::NormalPlotStyle as u64, Fixed::PlotStyles as u64);
    for (tab, space) in SPACES.iter().enumerate() {
        tags.object("LAYOUT", space.layout_handle as u64, Fixed::Layouts as u64);
        tags.tag(100, "AcDbPlotSettings").tag(1, "").tag(70, if tab == 0 { MODEL_LAYOUT_FLAG } else { 0 });
        tags.tag(100, "AcDbLayout").tag(1, space.layout).tag(70, 1).tag(71, tab).handle(330, space.record as u64);
    }
}
