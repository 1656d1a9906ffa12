//! Why a part fits no stock, in a planner's words.

use crate::model::{fault::Fault, job::*};

pub(super) fn fault(job: &Job, part: &Part, at: &str) -> Option<Fault> {
    if job.stock.iter().any(|stock| stock.takes(part)) {
        return None;
    }
    let (id, (length, width)) = (&part.id, part.cut_size());
    let stock: Vec<_> = job.stock.iter().filter(|stock| stock.material == part.material).collect();
    let longest = stock.iter().map(|stock| stock.usable().length).max();
    let widest = stock.iter().map(|stock| stock.usable().width).max();
    let Some((longest, widest)) = longest.zip(widest) else {
        let detail = match &part.material {
            Some(material) => format!("{id} is of \"{material}\", and no stock is"),
            None => format!("{id} has no material, and all stock has one"),
        };
        return Some(Fault::new(format!("{at}/material"), detail));
    };
    let has_room = |(length, width)| stock.iter().any(|s| s.usable().length >= length && s.usable().width >= width);
    let (field, mut detail) = if has_room((length, width)) || part.rotate && has_room((width, length)) {
        ("", format!("{id} is {length} × {width}, and would lie on a defect of every sheet that is large enough"))
    } else if length > longest {
        ("/length", format!("{id} is {length} long; the longest usable stock is {longest}"))
    } else if width > widest {
        ("/width", format!("{id} is {width} wide; the widest usable stock is {widest}"))
    } else {
        ("", format!("{id} is {length} × {width}; no stock is both that long and that wide"))
    };
    if part.rotate {
        detail += ", and it does not fit rotated either";
    } else if stock.iter().any(|stock| stock.holds((width, length))) {
        detail += "; it would fit if rotated";
    }
    Some(Fault::new(format!("{at}{field}"), detail))
}
