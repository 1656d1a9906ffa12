//! What each table lists: parts, stock, or nothing to read.

use super::find::is_title;
use super::{NO_SIZES, Table};
use crate::import::columns::named::{Named, TableChoice};
use crate::import::grid::Row;
use crate::import::numbers::is_numeric;
use crate::import::vocabulary::{self, Field, SIZES, Topic};
use crate::import::{Kind, Notes, units};
use offcut_model::Fault;

/// What a table says of itself.
struct Sign {
    /// None if it is no list.
    kind: Option<Kind>,
    why: &'static str,
    /// A title or a header has said so.
    is_told: bool,
    is_alone: bool,
}

pub fn decide(tables: &mut [Table], named: &Named, wanted: Option<Kind>, notes: &mut Notes) {
    let signs: Vec<_> = (0..tables.len()).map(|index| sign(tables, index)).collect();
    let told_as_wanted = |(_, sign): &(&Table, &Sign)| sign.is_told && sign.kind == wanted;
    let grid_as_wanted = tables.iter().zip(&signs).find(told_as_wanted).map(|(table, _)| table.grid);
    let has_wanted = signs.iter().any(|sign| sign.kind == wanted);
    for (table, sign) in tables.iter_mut().zip(&signs) {
        let stands_apart = grid_as_wanted.is_some_and(|grid| !std::ptr::eq(grid, table.grid));
        let takes_wanted = if sign.is_told { sign.is_alone && !has_wanted } else { !stands_apart };
        table.kind = wanted.filter(|_| takes_wanted).or(sign.kind).unwrap_or(Kind::Parts);
        table.skipped = match sign.kind {
            None => Some(sign.why.into()),
            Some(_) => wanted.filter(|&wanted| wanted != table.kind).map(|_| format!("it lists {}", table.kind.name())),
        };
    }
    for &(number, choice) in &named.tables {
        let table = &mut tables[number - 1];
        match choice {
            TableChoice::Kind(kind) => {
                table.kind = kind;
                table.is_chosen = true;
                table.skipped = (!table.layout.has_size() && table.layout.doubts.is_empty()).then(|| NO_SIZES.into());
            }
            TableChoice::Skip => {
                table.is_chosen = true;
                table.skipped = Some(String::new());
            }
            TableChoice::Unit(_) => {}
        }
    }
    skip_beside_better(tables, "its worksheet is hidden", |table| table.grid.is_hidden);
    skip_beside_better(tables, "its worksheet's name calls it a summary", |table| {
        vocabulary::topic(&table.grid.name) == Some(Topic::Summary)
    });
    skip_beside_better(tables, "its title calls it a summary", |table| {
        title_of(table).is_some_and(vocabulary::says_summary)
    });
    skip_beside_better(tables, "its lengths are too long for parts", |table| {
        table.kind == Kind::Parts && units::has_running_lengths(table)
    });
    skip_beside_better(tables, "no header says that it lists sizes", |table| !table.layout.has_size());
    for (table, sign) in tables.iter().zip(&signs) {
        report(table, sign, notes);
    }
    ask_for_one_worksheet(tables, notes);
    refuse_rows_between_parts(tables, notes);
}

fn title_of<'a>(table: &'a Table) -> Option<&'a str> {
    table.above.last().filter(|row| is_title(row)).map(Row::first)
}

fn sign(tables: &[Table], index: usize) -> Sign {
    let table = &tables[index];
    let layout = &table.layout;
    let shares_grid = |other: Option<&Table>| other.is_some_and(|other| std::ptr::eq(other.grid, table.grid));
    let is_first = !shares_grid(tables[..index].last());
    let is_alone = is_first && !shares_grid(tables.get(index + 1)) && !table.grid.is_beside_another;
    let topic = title_of(table).and_then(vocabulary::topic);
    let mut sizes = SIZES.iter().filter_map(|&size| layout.source(size));
    let has_stock_headers = sizes.any(|place| vocabulary::is_of_stock(layout.title(place)));
    let is_list = layout.has_both_sizes()
        || layout.is_by_width
        || (layout.has_size() || !layout.doubts.is_empty())
            && (is_first || topic.is_some() || has_stock_headers || layout.column(Field::Quantity).is_some());
    let is_stock_worksheet = vocabulary::is_worksheet_of_stock(&table.grid.name);
    let usual = Some(if is_stock_worksheet { Kind::Stock } else { Kind::Parts });
    let (kind, why, is_told) = match topic {
        _ if !is_list => (None, NO_SIZES, false),
        Some(Topic::Summary) if !is_alone => (None, "its title calls it a summary", false),
        Some(Topic::Stock) => (Some(Kind::Stock), "its title says so", true),
        Some(Topic::Sheets) if !is_alone => (Some(Kind::Stock), "its title says so", true),
        Some(Topic::Parts) if !is_alone => (Some(Kind::Parts), "", true),
        _ if !is_alone && has_stock_headers => (Some(Kind::Stock), "its header says so", true),
        _ if is_first && !table.grid.is_beside_another => (usual, "", is_stock_worksheet),
        _ if index == 0 => (usual, "", false),
        _ => (usual, "nothing says otherwise; give it the title Stock, Parts or Summary to be sure", false),
    };
    Sign { kind, why, is_told, is_alone }
}

/// Skips the tables that are `suspect`, where the file has another list of their kind.
fn skip_beside_better(tables: &mut [Table], why: &str, suspect: impl Fn(&Table) -> bool) {
    for kind in [Kind::Parts, Kind::Stock] {
        let lists = tables.iter_mut().filter(|table| table.skipped.is_none() && table.kind == kind);
        let (suspects, better): (Vec<_>, Vec<_>) = lists.partition(|table| suspect(table));
        if !better.is_empty() {
            suspects.into_iter().filter(|table| !table.is_chosen).for_each(|table| table.skipped = Some(why.into()));
        }
    }
}

/// Where rows of another kind, such as holes to punch, stand under each part, the later parts would be skipped with them.
fn refuse_rows_between_parts(tables: &[Table], notes: &mut Notes) {
    let is_interrupted = |pair: &&[Table]| {
        let [list, next] = pair else { return false };
        let Some((part, header)) = list.body.last().zip(next.header.first()) else { return false };
        let is_like_the_part = |row: &Row| {
            let shape = |row: &Row| {
                row.cells.iter().map(|cell| (cell.text.is_empty(), is_numeric(&cell.text))).collect::<Vec<_>>()
            };
            shape(row) == shape(part)
        };
        let is_passed_over = list.skipped.is_none() && next.skipped.is_some() && !next.is_chosen;
        let is_mixed =
            next.body.first().is_some_and(|first| !is_like_the_part(first)) && next.body.iter().any(is_like_the_part);
        is_passed_over && std::ptr::eq(list.grid, next.grid) && part.number + 1 == header.number && is_mixed
    };
    if let Some([_, table]) = tables.windows(2).find(is_interrupted) {
        let detail = format!("{} mixes parts with rows of another kind; remove those rows", table.name());
        notes.report(table.placed(Fault::of("mixed_rows", "", detail)).with("row", table.header[0].number));
    }
}

fn report(table: &Table, sign: &Sign, notes: &mut Notes) {
    let name = table.name();
    match &table.skipped {
        Some(why) if why.is_empty() => {}
        Some(why) if why.starts_with("it lists") => notes.warn(format!("{name} is skipped: {why}")),
        Some(why) => notes.assume(format!("{name} is skipped: {why}")),
        None if table.grid.is_hidden => notes.assume(format!("{name} is read, though its worksheet is hidden")),
        None if table.is_chosen || sign.why.is_empty() || sign.kind != Some(table.kind) => {}
        None => notes.assume(format!("{name} is read as {}: {}", table.kind.name(), sign.why)),
    }
}

/// Two worksheets may be two orders, or two versions of one. A worksheet of bars may stand beside one of panels.
fn ask_for_one_worksheet(tables: &[Table], notes: &mut Notes) {
    for kind in [Kind::Parts, Kind::Stock] {
        let has_width = |table: &Table| table.layout.has_both_sizes() || table.layout.is_by_width;
        let is_list = |table: &&Table| table.kind == kind && table.skipped.is_none() && has_width(table);
        let lists: Vec<_> = tables.iter().filter(is_list).collect();
        let is_open = |table: &&&Table| table.grid.name != lists[0].grid.name && !table.is_chosen;
        let others: Vec<_> =
            lists.iter().filter(is_open).map(|table| format!("{}:{}", table.number, kind.name())).collect();
        if others.is_empty() {
            continue;
        }
        let mut names: Vec<_> = lists.iter().map(|table| table.grid.name.as_str()).collect();
        names.dedup();
        let doubt = format!(
            "the worksheets \"{}\" each hold a list; name the sheet to read, or to read them all add {}",
            names.join("\", \""),
            notes.spelling.of("tables", &others.join(","))
        );
        notes.report(Fault::of("several_worksheets", "", doubt).with("known", names));
    }
}
