//! The words in cells and in titles.

use super::{Field, has, says, words};

const STOCK: &str = "stock stocks inventory lager bestand rohplatten existencias magazzino giacenze estoque voorraad magazyn склад stok 库存";

pub fn flag(text: &str) -> Option<bool> {
    let word = words(text.trim_end_matches(".0")).concat();
    let yes = "1 true yes y x ja j wahr oui o vrai si s verdadero vero on sim waar tak да evet 是";
    let no = "0 false no n nein falsch non faux falso off none keine nao nee onwaar nie нет hayir 否";
    if has(yes, &word) || matches!(text, "✓" | "✔" | "+") {
        Some(true)
    } else {
        (has(no, &word) || text == "-").then_some(false)
    }
}

/// Such as "n/a", which stands for an empty cell.
pub fn is_nothing(text: &str) -> bool {
    matches!(text.to_lowercase().as_str(), "" | "n/a" | "na" | "n.a." | "-" | "--" | "–" | "—" | "k.a." | "null")
}

/// Such as "pcs", after a number.
pub fn is_count_word(word: &str) -> bool {
    has("x pc pcs stk st stuck ea off nos szt шт adet un uds 片 块 件", &words(word).concat())
}

/// What a column of rotation says.
#[derive(PartialEq)]
pub enum Rotation {
    Allowed(bool),
    AsMaterial,
}

pub fn rotation(text: &str) -> Option<Rotation> {
    match words(text).concat().as_str() {
        "2" | "sameasmaterial" | "usematerial" | "usematerialsetting" => Some(Rotation::AsMaterial),
        "allowrotation" | "canrotate" | "rotate" | "allow" | "allowed" | "free" => Some(Rotation::Allowed(true)),
        "norotation" | "norotate" | "fixed" | "locked" => Some(Rotation::Allowed(false)),
        _ => flag(text).map(Rotation::Allowed),
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Grain {
    None,
    /// Along our length, whatever its column is called.
    Kept,
    /// Along the size that the file calls so.
    Along(Field),
    /// Across our length.
    Across,
    /// As on a screen.
    Horizontal,
    Vertical,
}

pub fn grain(text: &str) -> Option<Grain> {
    let words = words(text);
    Some(match () {
        () if says(
            &words,
            "across cross crossgrain crosswise quer travers transversal dwars poprzek поперек enine 横纹",
        ) =>
        {
            Grain::Across
        }
        () if says(
            &words,
            "w b width widthwise short breite largeur ancho larghezza largura breedte szerokosc ширине ширина 宽",
        ) =>
        {
            Grain::Along(Field::Width)
        }
        () if says(&words, "height hohe hauteur alto altura") => Grain::Along(Field::Height),
        () if says(
            &words,
            "l length lengthwise long along langs laengs lange longueur largo lunghezza comprimento lengte wzdluz вдоль длине длина boyuna 顺纹 长",
        ) =>
        {
            Grain::Kept
        }
        () if says(&words, "h horizontal waagerecht") => Grain::Horizontal,
        () if says(&words, "v vertical senkrecht 竖纹") => Grain::Vertical,
        () if is_nothing(text) || says(&words, "any either free none no ohne egal sans sin geen brak 无") => {
            Grain::None
        }
        () if flag(text)? => Grain::Kept,
        () => Grain::None,
    })
}

pub fn is_total(text: &str) -> bool {
    let totals = "total totals totale totales totaux totali subtotal sum summe gesamt gesamtsumme zwischensumme somme suma somma totaal \
        razem итого всего toplam 合计 总计";
    says(&words(text).into_iter().take(2).collect::<Vec<_>>(), totals)
}

/// Whether a cell names a board, as "18 mm oak ply" does.
pub fn names_a_board(text: &str) -> bool {
    says(
        &words(text),
        "mm ply plywood mdf hdf osb mfc oak birch maple walnut pine beech ash melamine chipboard eiche buche birke span acrylic float",
    )
}

/// Whether a cell names a bar's section, as "IPE160", "SHS 40x40x2", "2x4" and "Ø12" do.
pub fn names_a_section(text: &str) -> bool {
    let shapes = "ipe ipn hea heb hem upn upe unp shs rhs chs hss pfc ub uc tube pipe flat rohr ø φ dn";
    let letters: Vec<_> = text.chars().filter(|letter| !letter.is_whitespace()).collect();
    let has_two_sizes =
        letters.windows(3).any(|three| three[0].is_numeric() && "xX×*х".contains(three[1]) && three[2].is_numeric());
    has_two_sizes || text.contains(char::is_numeric) && (text.contains('⌀') || says(&words(text), shapes))
}

pub fn names_stock(text: &str) -> bool {
    names_a_board(text) || names_a_section(text)
}

/// Whether a title has a word of the list, and besides only such as may go with it. "Stock room shelves" is not about stock.
fn is_about(words: &[String], list: &str) -> bool {
    let beside = "list liste lista of on in to de en the our my hand available current raw material materials size sizes length lengths \
        sheet sheets board boards panel panels bar bars profile profiles tube tubes roll rolls reel reels coil coils glass timber steel \
        offcuts remnants platten stangen edge and items";
    let fits = |word: &[String]| {
        let is_a_size = word[0].starts_with(char::is_numeric) || super::unit(&word[0]).is_some();
        says(word, list) || says(word, beside) || is_a_size || names_a_board(&word[0])
    };
    says(words, list) && words.chunks(1).all(fits)
}

fn ends_with(words: &[String], list: &str) -> bool {
    words.last().is_some_and(|last| has(list, last))
}

pub fn is_worksheet_of_stock(name: &str) -> bool {
    let words = words(name);
    is_about(&words, STOCK) || ends_with(&words, STOCK)
}

pub fn says_summary(title: &str) -> bool {
    says(
        &words(title),
        "summary totals summe zusammenfassung resume resumen resumo riepilogo overzicht podsumowanie итого ozet 汇总 сводка",
    )
}

/// What a title says of the table under it.
#[derive(Clone, Copy, PartialEq)]
pub enum Topic {
    Parts,
    Stock,
    /// Such as "Boards" or "Workshop stock", which is the stock only beside another table.
    Sheets,
    Summary,
}

pub fn topic(title: &str) -> Option<Topic> {
    let words = words(title);
    let to_buy = "total required needed shopping purchase buy hardware banding edging edgebanding beschlage kanten кромка кромки фурнитура \
        chants cantos quincaillerie herrajes";
    let sheets = "sheets boards bins platten offcuts remnants chapas tableros platen plyty листы";
    let parts = "parts part pieces panels cutlist cut items teile zuschnitt piezas pecas pezzi onderdelen formatki детали parcalar 零件 bars rails profiles tubes";
    match () {
        () if is_about(&words, STOCK) => Some(Topic::Stock),
        () if says(&words, parts) => Some(Topic::Parts),
        () if says_summary(title) || is_about(&words, to_buy) || ends_with(&words, to_buy) => Some(Topic::Summary),
        () => (is_about(&words, sheets) || ends_with(&words, STOCK)).then_some(Topic::Sheets),
    }
}

/// What a type column says of its row.
#[derive(Clone, Copy, PartialEq)]
pub enum RowType {
    Part,
    Stock,
    /// Stock where other rows say that they are parts, and else only the form of a part.
    Sheet,
    Roll,
    Reel,
    Bar,
    /// Hardware, banding, or timber that is not cut from sheets.
    NotFromSheets,
    Other,
}

pub fn row_type(text: &str) -> RowType {
    let words = words(text);
    match () {
        () if super::is_a_reel(text) => RowType::Reel,
        () if says(&words, "roll rolle rouleau rollo rotolo") => RowType::Roll,
        () if says(&words, STOCK) || says(&words, "remnant offcut") => RowType::Stock,
        () if words == ["sheet"] => RowType::Sheet,
        () if says(&words, "bar stange barre barra") => RowType::Bar,
        () if says(
            &words,
            "hardware edge banding veneer solid dimensional beschlag kante massivholz accessoire chant massif",
        ) =>
        {
            RowType::NotFromSheets
        }
        () if says(&words, "part piece panel item cut teil") => RowType::Part,
        () => RowType::Other,
    }
}
