//! The words of cut lists in English, German, French, Spanish and Italian.

use super::Kind;
use offcut_solver::Unit;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Field {
    Length,
    Width,
    Height,
    Thickness,
    Quantity,
    MaxQuantity,
    Id,
    Label,
    Material,
    Order,
    Rotate,
    /// The opposite of `Rotate`.
    Grain,
    Enabled,
    Cost,
    Value,
    Trim,
    Edging,
    /// The band on one edge, by its name in a job.
    Band(&'static str),
    UseFirst,
    Unit,
    Type,
}

pub const SIZES: [Field; 2] = [Field::Length, Field::Width];
pub const BANDS: [Field; 4] = [Field::Band("left"), Field::Band("right"), Field::Band("bottom"), Field::Band("top")];

/// Each field's name in the `columns` option, and its headers, the surest first.
const HEADERS: [(Field, &str, &str); 24] = [
    (Field::Length, "length", "length lange laenge longueur longitud largo lunghezza len long lang lung l"),
    (Field::Width, "width", "width breite largeur anchura ancho larghezza wid wide breit larg w b"),
    (Field::Height, "height", "height hohe hoehe hauteur altura alto altezza h"),
    (Field::Thickness, "thickness", "thickness starke staerke dicke epaisseur espesor grosor spessore thick t"),
    (
        Field::Quantity,
        "quantity",
        "quantity qty copies count anzahl menge stuck stueck stuckzahl stueckzahl stk anz quantite qte cantidad cant \
         quantita qta pcs pieces piezas pezzi unidades uds amount demand nb q",
    ),
    (Field::MaxQuantity, "max_quantity", "maxquantity maxqty"),
    (Field::Id, "id", "id partid no nr pos position number num numero nummer code codigo codice ref reference"),
    (
        Field::Label,
        "label",
        "label name partname designation bezeichnung benennung bauteil nom libelle etiquette nombre etiqueta nome \
         etichetta denominacion part teil piece pieza pezzo item description beschreibung descripcion descrizione",
    ),
    (
        Field::Material,
        "material",
        "materialname material werkstoff materiau matiere materiale nomdumateriau nombredelmaterial nomemateriale",
    ),
    (
        Field::Order,
        "order",
        "order orderno ordernumber auftrag auftragsnummer kommission commande pedido ordine commessa",
    ),
    (
        Field::Rotate,
        "rotate",
        "rotate canrotate rotatable rotation allowrotation drehbar drehen pivoter rotar girar rotacion ruota ruotare rotazione",
    ),
    (Field::Grain, "grain", "grain oriented graindirection maserung faserrichtung fil sensdufil veta venatura"),
    (Field::Enabled, "enabled", "enabled active aktiv actif activo attivo"),
    (Field::Cost, "cost", "cost price unitprice preis kosten prix cout precio coste costo prezzo"),
    (Field::Value, "value", "value wert valeur valor valore"),
    (Field::Trim, "trim", "trim besaumung"),
    (Field::Edging, "edging", "edging"),
    (BANDS[0], "edging_left", "edgingleft"),
    (BANDS[1], "edging_right", "edgingright"),
    (BANDS[2], "edging_bottom", "edgingbottom"),
    (BANDS[3], "edging_top", "edgingtop"),
    (Field::UseFirst, "use_first", "usefirst remnant reststuck"),
    (Field::Unit, "unit", "unit units einheit unite unidad unita"),
    (
        Field::Type,
        "type",
        "type kind typ tipo materialtype materialtyp materialart typedemateriau tipodematerial tipomateriale",
    ),
];
/// Of two columns for one size, the one with such a word is the size to saw.
const TO_SAW: &str =
    "raw cut cutting rough roh rohmass zuschnitt brut brute debit bruto bruta corte grezza grezzo taglio";
const FINISHED: &str = "finished finish final net fertig fertigmass fini finie finita finito neto netta";
const FILLER: &str = "part panel sheet piece of de di du in en";
const UNITS: [(Unit, &str); 4] = [
    (Unit::Mm, "mm millimeter millimeters millimetre millimetres"),
    (Unit::Cm, "cm centimeter centimeters centimetre centimetres"),
    (Unit::M, "m meter meters metre metres"),
    (Unit::In, "in inch inches zoll pouce pouces pulgada pulgadas pollice pollici"),
];

pub struct Header {
    pub field: Field,
    /// Of two columns for one field, the lower wins.
    pub rank: usize,
}

fn has(list: &str, word: &str) -> bool {
    list.split(' ').any(|listed| listed == word)
}

/// In lower case and without accents.
fn words(text: &str) -> Vec<String> {
    let plain = |letter: char| match letter {
        'à' | 'á' | 'â' | 'ä' => 'a',
        'è' | 'é' | 'ê' | 'ë' => 'e',
        'ì' | 'í' | 'î' | 'ï' => 'i',
        'ò' | 'ó' | 'ô' | 'ö' | '°' | 'º' => 'o',
        'ù' | 'ú' | 'û' | 'ü' => 'u',
        other => other,
    };
    let letters = text.chars().take(200).flat_map(char::to_lowercase).filter(|c| !('\u{300}'..='\u{36F}').contains(c));
    let text = letters.map(plain).collect::<String>().replace('ß', "ss");
    text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).map(String::from).collect()
}

pub fn field_named(name: &str) -> Result<Field, String> {
    let known = HEADERS.iter().find(|(_, own, _)| *own == name.trim().to_lowercase()).map(|entry| entry.0);
    known.ok_or_else(|| format!("columns names \"{name}\"; the fields are {}", HEADERS.map(|entry| entry.1).join(", ")))
}

pub fn header(text: &str) -> Option<Header> {
    let lookup = |words: &[String]| {
        let joined = words.concat();
        HEADERS.iter().find_map(|&(field, _, names)| {
            Some(Header { field, rank: 1000 + names.split(' ').position(|name| name == joined)? })
        })
    };
    let (all, before_remark) = (words(text), words(text.split(['(', '[', '（']).next().unwrap_or_default()));
    let is_extra = |word: &String| {
        [TO_SAW, FINISHED, FILLER, "ft feet"].iter().any(|list| has(list, word)) || unit(word).is_some()
    };
    let unprefixed = |word: &String| {
        ["roh", "zuschnitt", "fertig"].iter().find_map(|prefix| word.strip_prefix(prefix)).unwrap_or(word).to_string()
    };
    let core: Vec<_> = before_remark.iter().filter(|word| !is_extra(word)).map(unprefixed).collect();
    let header = lookup(&before_remark).or_else(|| lookup(&core))?;
    let says = |list: &str, prefixes: &[&str]| {
        all.iter().any(|word| has(list, word) || prefixes.iter().any(|prefix| word.starts_with(prefix)))
    };
    let rank = match (says(TO_SAW, &["roh", "zuschnitt"]), says(FINISHED, &["fertig"])) {
        (true, _) => header.rank - 1000,
        (_, true) => header.rank + 1000,
        _ => header.rank,
    };
    Some(Header { rank, ..header })
}

pub fn unit(word: &str) -> Option<Unit> {
    UNITS.iter().find(|(_, names)| has(names, &word.to_lowercase())).map(|&(unit, _)| unit)
}

/// The unit that a header or a title ends with, as a size would spell it. In "Länge in mm", "in" is no unit.
pub fn trailing_unit(text: &str) -> Option<&'static str> {
    match words(text).last()?.as_str() {
        _ if text.contains(['"', '″']) => Some("in"),
        "ft" | "feet" => Some("ft"),
        word => unit(word).map(Unit::symbol),
    }
}

/// Such as "mm" or "[in]", with no number.
pub fn is_unit_alone(text: &str) -> bool {
    trailing_unit(text).is_some() && !text.contains(char::is_numeric)
}

pub fn flag(text: &str) -> Option<bool> {
    let word = words(text.trim_end_matches(".0")).concat();
    let yes = "1 true yes y x ja j wahr oui o vrai si s verdadero vero on";
    let no = "0 false no n nein falsch non faux falso off none keine";
    if has(yes, &word) { Some(true) } else { (has(no, &word) || text == "-").then_some(false) }
}

/// A grain that runs along the length, by a name other than "yes".
pub fn is_lengthwise(text: &str) -> bool {
    has("l length lengthwise long along langs laengs longueur largo lunghezza", &words(text).concat())
}

pub fn is_total(text: &str) -> bool {
    let totals = "total totals totale totales totaux totali subtotal sum summe gesamt gesamtsumme zwischensumme somme suma somma";
    words(text).iter().take(2).any(|word| has(totals, word))
}

pub fn kind_of_worksheet(name: &str) -> Kind {
    let stock = "stock stocks inventory lager bestand rohplatten existencias magazzino giacenze";
    if words(name).iter().any(|word| has(stock, word)) { Kind::Stock } else { Kind::Parts }
}

/// What a type column says of its row.
#[derive(PartialEq)]
pub enum RowType {
    Stock,
    Roll,
    /// Hardware, banding, or timber that is not cut from sheets.
    NotFromSheets,
    Other,
}

pub fn row_type(text: &str) -> RowType {
    let words = words(text);
    let says = |list: &str| words.iter().any(|word| has(list, word));
    match () {
        () if says("roll rolle rouleau rollo rotolo") => RowType::Roll,
        () if says("stock") || words == ["sheet"] => RowType::Stock,
        () if says(
            "hardware edge banding veneer solid dimensional beschlag kante massivholz accessoire chant massif",
        ) =>
        {
            RowType::NotFromSheets
        }
        () => RowType::Other,
    }
}
