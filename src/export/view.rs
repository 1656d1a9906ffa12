//! A plan together with its job, and the words that every export uses for them.

use offcut_solver::{Job, Length, Part, Plan, Stock};
use std::collections::HashMap;

pub struct View<'a> {
    pub job: &'a Job,
    pub plan: &'a Plan,
    parts: HashMap<&'a str, (usize, &'a Part)>,
    stock: HashMap<&'a str, &'a Stock>,
}

/// A number with at most this many decimal places.
pub fn rounded(number: f64, places: usize) -> String {
    let text = format!("{number:.places$}");
    if places == 0 { text } else { text.trim_end_matches('0').trim_end_matches('.').into() }
}

impl<'a> View<'a> {
    /// The plan must have passed the checker, so that all its ids are the job's.
    pub fn new(job: &'a Job, plan: &'a Plan) -> Self {
        let parts = job.parts().iter().enumerate().map(|(index, part)| (part.id.as_str(), (index + 1, part))).collect();
        View { job, plan, parts, stock: job.stock().iter().map(|stock| (stock.id.as_str(), stock)).collect() }
    }

    pub fn title(&self) -> &'a str {
        self.job.name().unwrap_or("Cutting plan")
    }

    pub fn part(&self, id: &str) -> &'a Part {
        self.parts[id].1
    }

    /// The part's line in the order, which stands for it where its name has no room.
    pub fn number(&self, id: &str) -> usize {
        self.parts[id].0
    }

    pub fn name(&self, id: &str) -> &'a str {
        self.part(id).label.as_deref().filter(|label| !label.trim().is_empty()).unwrap_or(&self.part(id).id)
    }

    pub fn stock(&self, id: &str) -> &'a Stock {
        self.stock[id]
    }

    pub fn unit(&self) -> &'static str {
        self.job.unit().symbol()
    }

    pub fn length(&self, length: Length) -> String {
        length.spoken(self.job.unit())
    }

    pub fn size(&self, (length, width): (Length, Length)) -> String {
        format!("{} × {}", self.length(length), self.length(width))
    }

    pub fn stock_size(&self, stock: &Stock) -> String {
        match stock.length.filter(|_| stock.kind == offcut_solver::StockKind::Sheet) {
            Some(length) => format!("{} {}", self.size((length, stock.width)), self.unit()),
            None => format!("{} {} wide", self.length(stock.width), self.unit()),
        }
    }

    /// Such as "3 sheets" or "140 m".
    pub fn amount_used(&self, usage: &offcut_solver::Usage) -> String {
        match usage.sheets {
            0 => format!("{} {}", rounded(usage.roll_length, 6), self.unit()),
            1 => "1 sheet".into(),
            sheets => format!("{sheets} sheets"),
        }
    }

    /// Such as "left 1, top 2".
    pub fn banding(&self, part: &Part) -> String {
        let sides = [
            ("left", part.edging.left),
            ("right", part.edging.right),
            ("bottom", part.edging.bottom),
            ("top", part.edging.top),
        ];
        if sides.iter().all(|side| side.1 == sides[0].1 && side.1 > Length::ZERO) {
            return format!("all round {}", self.length(sides[0].1));
        }
        let banded = sides
            .iter()
            .filter(|side| side.1 > Length::ZERO)
            .map(|(name, band)| format!("{name} {}", self.length(*band)));
        banded.collect::<Vec<_>>().join(", ")
    }

    pub fn verdict(&self) -> String {
        match self.plan.metrics.gap_percent {
            _ if self.plan.metrics.optimal => "proven the best possible".into(),
            Some(_) if !self.plan.unplaced.is_empty() => "the best found with the stock on hand".into(),
            Some(gap) => format!("at most {}% from the best possible", rounded((gap * 100.0).ceil() / 100.0, 2)),
            None => "not proven the best possible".into(),
        }
    }

    pub fn pieces_drawn(&self) -> u64 {
        let on_sheets = self.plan.patterns.iter().map(|pattern| pattern.placements.len());
        on_sheets.chain(self.plan.runs.iter().map(|run| run.lanes.len())).sum::<usize>() as u64
    }

    pub fn pieces_cut(&self) -> u64 {
        let on_sheets = self.plan.patterns.iter().map(|pattern| pattern.placements.len() as u64 * pattern.count);
        on_sheets.chain(self.plan.runs.iter().flat_map(|run| &run.lanes).map(|lane| lane.pieces)).sum()
    }
}
