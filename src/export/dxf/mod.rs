//! The plan for CAD, at full size in the job's unit: each pattern and run above the last.

use super::View;
use dxf::entities::{Entity, EntityType, Line, LwPolyline, Text};
use dxf::enums::{AcadVersion, DrawingUnits, Units};
use dxf::{Color, Drawing, LwPolylineVertex, Point, tables::Layer};
use offcut_solver::{Direction, Length, Rect, Unit};

const LAYERS: [(&str, u8); 6] = [("STOCK", 7), ("PARTS", 3), ("CUTS", 1), ("TEXT", 7), ("OFFCUTS", 4), ("DEFECTS", 6)];

struct Sheet<'a> {
    drawing: &'a mut Drawing,
    /// Where the stock's bottom edge lies.
    base: f64,
}

pub fn render(view: &View) -> anyhow::Result<Vec<u8>> {
    let mut drawing = Drawing::new();
    // From this version on, a DXF is UTF-8.
    drawing.header.version = AcadVersion::R2010;
    (drawing.header.default_drawing_units, drawing.header.drawing_units) = match view.job.unit() {
        Unit::In => (Units::Inches, DrawingUnits::English),
        Unit::Cm => (Units::Centimeters, DrawingUnits::Metric),
        Unit::M => (Units::Meters, DrawingUnits::Metric),
        _ => (Units::Millimeters, DrawingUnits::Metric),
    };
    for (name, colour) in LAYERS {
        drawing.add_layer(Layer { name: name.into(), color: Color::from_index(colour), ..Layer::default() });
    }
    let mut sheet = Sheet { drawing: &mut drawing, base: 0.0 };
    for (index, pattern) in view.plan.patterns.iter().enumerate() {
        let stock = view.stock(&pattern.stock);
        for piece in &pattern.placements {
            sheet.piece(corners(&piece.rect()), view.name(&piece.part), &view.size((piece.length, piece.width)));
        }
        for (layer, rects) in [("OFFCUTS", &pattern.offcuts), ("DEFECTS", &stock.defects)] {
            rects.iter().for_each(|rect| sheet.outline(layer, corners(rect)));
        }
        // A cut is drawn along the middle of its kerf.
        for cut in &pattern.cuts {
            let (at, from, to) = (cut.at.to_f64() + view.job.kerf().to_f64() / 2.0, cut.from.to_f64(), cut.to.to_f64());
            sheet.cut(if cut.direction == Direction::Rip { [from, at, to, at] } else { [at, from, at, to] });
        }
        sheet.finish(
            stock.length.unwrap_or_default(),
            stock.width,
            &format!("Pattern {}: {} x {}", index + 1, pattern.count, stock.id),
        );
    }
    for (index, run) in view.plan.runs.iter().enumerate() {
        for lane in &run.lanes {
            let (length, width) = view.part(&lane.part).placed_size(lane.rotated);
            let (kerf, top) = (view.job.kerf().to_f64(), (lane.y + width).to_f64());
            let end = lane.pieces as f64 * (length.to_f64() + kerf) - kerf;
            sheet.piece(
                [0.0, lane.y.to_f64(), end, top],
                view.name(&lane.part),
                &format!("{} x {}", lane.pieces, view.size((length, width))),
            );
            sheet.cut([0.0, top + kerf / 2.0, run.length.to_f64(), top + kerf / 2.0]);
        }
        sheet.finish(
            run.length,
            view.stock(&run.stock).width,
            &format!("Run {}: {} {} of {}", index + 1, run.length, view.unit(), run.stock),
        );
    }
    let mut file = Vec::new();
    drawing.save(&mut file)?;
    Ok(file)
}

fn corners(rect: &Rect) -> [f64; 4] {
    [rect.x, rect.y, rect.x + rect.length, rect.y + rect.width].map(Length::to_f64)
}

impl Sheet<'_> {
    fn add(&mut self, layer: &str, kind: EntityType) {
        let mut entity = Entity::new(kind);
        entity.common.layer = layer.into();
        self.drawing.add_entity(entity);
    }

    fn outline(&mut self, layer: &str, [left, bottom, right, top]: [f64; 4]) {
        let vertex = |(x, y)| LwPolylineVertex { x, y: self.base + y, ..LwPolylineVertex::default() };
        let mut outline = LwPolyline {
            vertices: [(left, bottom), (right, bottom), (right, top), (left, top)].map(vertex).into(),
            ..LwPolyline::default()
        };
        outline.set_is_closed(true);
        self.add(layer, EntityType::LwPolyline(outline));
    }

    fn cut(&mut self, [from_x, from_y, to_x, to_y]: [f64; 4]) {
        self.add(
            "CUTS",
            EntityType::Line(Line::new(
                Point::new(from_x, self.base + from_y, 0.0),
                Point::new(to_x, self.base + to_y, 0.0),
            )),
        );
    }

    fn text(&mut self, x: f64, y: f64, text_height: f64, text: &str) {
        // A line break would end the value, and CAD programs read %% and \U+ as codes.
        let text = text.replace(char::is_control, " ").replace('^', "^ ").replace("\\U+", "\\U+005CU+");
        let value = if text.contains("%%") { text.replace('%', "%%%") } else { text };
        self.add(
            "TEXT",
            EntityType::Text(Text {
                location: Point::new(x, self.base + y, 0.0),
                text_height,
                value,
                ..Text::default()
            }),
        );
    }

    fn piece(&mut self, corners: [f64; 4], name: &str, size: &str) {
        let ([left, bottom, right, top], letters) = (corners, name.chars().count().max(size.chars().count()));
        let height = ((top - bottom) / 6.0).min((right - left) / (letters + 2) as f64);
        self.outline("PARTS", corners);
        self.text(left + height, bottom + 2.5 * height, height, name);
        self.text(left + height, bottom + height, height, size);
    }

    /// Draws the stock and its title, and moves on above it.
    fn finish(&mut self, length: Length, width: Length, title: &str) {
        let width = width.to_f64();
        self.outline("STOCK", [0.0, 0.0, length.to_f64(), width]);
        self.text(0.0, 1.03 * width, 0.04 * width, title);
        self.base += (1.2 * width).ceil();
    }
}
