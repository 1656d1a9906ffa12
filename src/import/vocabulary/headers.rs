//! What a column's header says that it holds: as a whole if it can, and else by its words.

use super::dates::{names_a_date, rank_of_due};
use super::{EDGES, Field, has, says, unit, words};

/// Each field's headers, the surest first. Where a header names several fields, the one that is listed first wins.
const HEADERS: [(Field, &str); 27] = [
    (
        Field::Thickness,
        "thickness starke staerke dicke epaisseur espesor grosor spessore espessura dikte grubosc толщина kalinlik 厚度 厚 thick thk esp ep t",
    ),
    (
        Field::Grain,
        "grain oriented norotation norotate graindirection maserung faserrichtung fil sensdufil veta venatura veio nerf nerfrichting sloj sloje uslojenie текстура волокна damar suyonu 纹理 纹路 木纹",
    ),
    (
        Field::Rotate,
        "rotate canrotate rotatable rotation allowrotation drehbar drehen pivoter rotar girar rotacion ruota ruotare rotazione rotacao draaien draaibaar obrot obracac вращение вращать поворот dondur 旋转",
    ),
    (
        Field::Cost,
        "cost price unitprice preis kosten prix cout precio coste costo prezzo preco custo prijs cena koszt цена стоимость fiyat 单价 价格",
    ),
    (
        Field::Priority,
        "priority prio prioritat prioritaet priorite prioridad priorita prioridade prioriteit priorytet приоритет oncelik 优先级",
    ),
    (Field::MaxQuantity, "maxquantity maxqty"),
    (
        Field::Length,
        "length lange laenge longueur longitud largo lunghezza comprimento lengte dlugosc длина uzunluk boy 长度 长 len lgth lng long lang lung compr comp dl дл l д",
    ),
    (
        Field::Width,
        "width breite largeur anchura ancho larghezza largura breedte szerokosc ширина genislik 宽度 宽 wid wdth wide breit larg szer шир w b ш en",
    ),
    (
        Field::Height,
        "height hohe hoehe profilhohe profilhoehe hauteur altura alto altezza hoogte wysokosc высота yukseklik 高度 高 hgt h",
    ),
    (
        Field::Depth,
        "depth tiefe profondeur profundidad fondo profondita profundidade diepte glebokosc глубина derinlik 深度",
    ),
    (
        Field::Quantity,
        "quantity qty copies count anzahl menge stuck stueck stuckzahl stueckzahl stk anz quantite qte cantidad cant quantita qta \
        quantidade qtd qtde aantal stuks ilosc sztuk szt количество колво кол шт adet miktar 数量 片数 件数 块数 quant qnty quan \
        pcs pieces panes lites scheiben piezas pezzi unidades uds amount demand nooff numberoff off nb nbre q onhand",
    ),
    (
        Field::Size,
        "size sizes dimensions dimension dims masse mass abmessung abmessungen format medidas medida misure dimensioni dimensoes afmeting afmetingen maat wymiar wymiary размер размеры olcu ebat 尺寸 规格",
    ),
    (
        Field::Type,
        "type kind typ tipo materialtype materialtyp materialart typedemateriau tipodematerial tipomateriale",
    ),
    (
        Field::Material,
        "materialname material werkstoff materiau matiere materiale nomdumateriau nombredelmaterial nomemateriale materials materia materiaprima materiaal материал malzeme 材料 材质 板材 mat matl",
    ),
    (
        Field::Order,
        "order orderno ordernumber auftrag auftragsnummer auftragsnr kommission commande pedido ordine commessa opdracht zamowienie zlecenie заказ siparis 订单",
    ),
    (
        Field::Id,
        "id partid no nr pos position number num numero nummer code codigo codice ref reference lp kod код номер артикул 编号 序号",
    ),
    (
        Field::Label,
        "label name partname designation bezeichnung benennung bauteil nom libelle etiquette nombre etiqueta nome etichetta denominacion \
        naam nazwa наименование название 名称 part teil piece pieza pezzo peca onderdeel element formatka деталь parca 部件 零件 component item \
        description beschreibung descripcion descrizione descricao omschrijving opis описание aciklama names desc member mark barmark repere",
    ),
    (Field::Enabled, "enabled active aktiv actif activo attivo ativo actief"),
    (Field::Value, "value wert valeur valor valore"),
    (Field::Trim(None), "trim besaumung"),
    (Field::Edging(None), "edging"),
    (Field::Oversize, "oversize"),
    (Field::Defects, "defects"),
    (Field::UseFirst, "usefirst remnant reststuck"),
    (
        Field::CanBuy,
        "canbuy canbebought buyable purchasable orderable bestellbar nachbestellbar nachkaufbar achetable comprable acquistabile ordinabile bestelbaar",
    ),
    (Field::Location, "location lagerort lagerplatz emplacement ubicacion ubicazione locatie"),
    (Field::Unit, "unit units einheit unite unidad unita"),
];
/// These say too little unless they are the whole header.
const ONLY_ALONE: &str = "t l w b h q en ep off long comp amount pieces no type kind typ tipo format value wert valeur valor valore unit units \
    active remnant fil д ш item part piece position fondo stuck mass trim oversize defects edging location mark repere";
/// Of two columns for one size, the one with such a word is the size to saw.
pub(super) const TO_SAW: &str = "raw cut cutting rough sawn saw over blank gross brutto заготовка заготовки распил roh rohmass zuschnitt brut brute debit bruto bruta corte grezza grezzo taglio zaagmaat 开料";
pub(super) const FINISHED: &str = "finished finish final net fertig fertigmass fini finie finita finito neto netta netto acabado готовая готовый чистовая чистовой 成品";
const NUMBER: &str = "no nr number num numero nombre nb liczba";
const FILLER: &str = "part panel sheet piece of de di du en ft feet";
pub(super) const TOTAL: &str = "total totals totale gesamt sum summe razem totaal всего итого общее toplam 总";
pub(super) const BAND: &str = "edge edges edging edgeband edgebanding band bands banding eb kante kanten umleimer chant canto cantos bordo fita borda kant \
    kantenband obrzeze okleina кромка кромки chants bordi bordas oklejanie kenar bant 封边";
/// With one of these, a size or a count is of something other than the part.
const OTHER_THINGS: &str = "area flache surface volume weight gewicht kerf offcut waste cabinet carcass korpus room hole holes groove min max minimum \
    maximum linear perimeter bbox per pro used left remaining stock lager board sheets 面积";
/// A column with one of these may name the material.
pub(super) const BOARDS: &str = "stock board species wood timber lumber substrate decor dekor platte holz holzart panneau essence tablero chapa plaat plyta \
    плита levha glass glas glasart glastyp verre vidrio vetro vidro szklo стекло plattenart plattentyp profile profil";
const STACKS: &str = "stack rack pile trolley cart stillage stapel gestell bock wagen facherwagen chariot chevalet agres pila carro caballete \
    cavalletto carrello pilha cavalete carrinho bok stojak stos стопка пирамида sehpa 架号 堆号";
const SEQUENCES: &str =
    "sequence seq sequenz secuencia sequenza sequencia volgorde kolejnosc очередность последовательность 顺序";
/// With a word for a stack, these mean the place on it.
const PLACES: &str = "position pos place platz slot order ordre orden";
const BESIDE_STACKS: &str =
    "no nr number num numero nummer id name code in on im auf dans sur le la el target delivery production harp";
/// With a word for a place, these mean the sequence too.
const LOADING: &str = "load loading unload unloading chargement dechargement carga descarga carico scarico";
/// Headers that are often misspelt.
const HARD_TO_SPELL: [&str; 6] = ["length", "width", "height", "thickness", "quantity", "material"];
const LONG_EDGES: &str = "l length long lang lange langs laenge longueur largo lungo c comprimento д длина длине dl 长";
const SHORT_EDGES: &str =
    "w b s width short breite kurz quer largeur court ancho corto largura ш ширина ширине szer 宽 短";

/// In the order of the edges.
pub(super) const BY_SIDE: [&str; 4] = [
    "left links gauche izquierdo izquierda izq sinistra sinistro sx esquerda esquerdo lewa lewy лев лево левая слева sol 左",
    "right rechts droite droit derecho derecha der destra destro dx direita direito prawa prawy прав право правая справа sag 右",
    "bottom front vorne vorn unten avant bas abajo inferior frente sotto davanti onder voor dol przod низ нижняя снизу перед alt 下 前",
    "top back rear hinten oben arriere haut arriba superior atras sopra dietro boven achter gora tyl верх верхняя сверху зад ust 上 后",
];

/// Of two columns for one field, the lower rank wins.
const CLASS: usize = 1000;
const BY_WORDS: usize = 3 * CLASS;
const BY_HINT: usize = 6 * CLASS;

#[derive(Clone, Copy, PartialEq)]
pub struct Header {
    pub field: Field,
    pub rank: usize,
    /// It counts over several products or sheets.
    pub is_total: bool,
    /// It calls its size the one to saw, or the finished one.
    pub is_to_saw: bool,
    pub is_finished: bool,
}

impl Header {
    pub fn is_exact(&self) -> bool {
        self.rank < BY_WORDS
    }

    /// It was taken for the material only since nothing else says so.
    pub fn is_guess(&self) -> bool {
        self.rank >= BY_HINT
    }
}

pub fn header(text: &str) -> Option<Header> {
    let all = words(text);
    let before_remark = words(text.split(['(', '[', '（']).next().unwrap_or_default());
    let unprefixed = |word: &String| {
        ["roh", "zuschnitt", "fertig"].iter().find_map(|prefix| word.strip_prefix(prefix)).unwrap_or(word).to_string()
    };
    let is_extra =
        |word: &&String| [TO_SAW, FINISHED, FILLER].iter().any(|list| has(list, word)) || unit(word).is_some();
    let core: Vec<_> = before_remark.iter().filter(|word| !is_extra(word)).map(unprefixed).collect();
    let is_total = says(&all, TOTAL);
    // "Cut (mm)" names a size without saying which, as a list of bars may.
    let is_bare_cut = core.is_empty() && says(&all, TO_SAW) && all.iter().any(|word| unit(word).is_some());
    if is_bare_cut {
        return Some(Header {
            field: Field::Length,
            rank: BY_WORDS + 2 * CLASS,
            is_total,
            is_to_saw: true,
            is_finished: false,
        });
    }
    let due = rank_of_due(&before_remark).map(|rank| (Field::Due, CLASS + rank));
    let whole = due.or_else(|| as_a_whole(&before_remark)).or_else(|| as_a_whole(&core)).or_else(|| of_order(&core));
    let found = whole.or_else(|| of_an_edge(&all).map(|field| (field, CLASS))).or_else(|| by_words(&core, &all));
    let (field, rank) = found
        .or_else(|| misspelt(&core))
        .or_else(|| (core.len() <= 2 && says(&core, BOARDS)).then_some((Field::Material, BY_HINT)))?;
    let starts_with = |prefixes: &[&str]| all.iter().any(|word| prefixes.iter().any(|prefix| word.starts_with(prefix)));
    let is_to_saw = says(&all, TO_SAW) || starts_with(&["roh", "zuschnitt"]);
    let is_finished = !is_to_saw && (says(&all, FINISHED) || starts_with(&["fertig"]));
    let rank = if is_to_saw { rank % CLASS } else { rank + if is_finished { CLASS } else { 0 } };
    // Beside "Einzellänge", "Gesamtlänge" is that of all pieces together.
    let rank = rank + usize::from(field == Field::Length && starts_with(&["gesamt"]));
    Some(Header { field, rank, is_total, is_to_saw, is_finished })
}

/// Such as "Lenght" or "Hight".
fn misspelt(words: &[String]) -> Option<(Field, usize)> {
    let [word] = words else { return None };
    let is_meant = |name: &&str| word.get(..1) == name.get(..1) && strsim::damerau_levenshtein(word, name) == 1;
    let (field, _) = as_a_whole(&[HARD_TO_SPELL.into_iter().find(is_meant)?.into()])?;
    Some((field, BY_WORDS))
}

/// Such as "Rack", "Stack no." or "Sequence in rack". "Stack height" is neither.
fn of_order(words: &[String]) -> Option<(Field, usize)> {
    let is_stack = |word: &String| {
        has(STACKS, word)
            || ["nr", "nummer"].iter().any(|end| word.strip_suffix(end).is_some_and(|stem| has(STACKS, stem)))
    };
    let is_sequence = |word: &String| has(SEQUENCES, word) || word.ends_with("folge");
    let is_known = |word: &String| {
        is_stack(word) || is_sequence(word) || [PLACES, LOADING, BESIDE_STACKS].iter().any(|list| has(list, word))
    };
    let names_stack = words.iter().any(is_stack);
    let names_place = says(words, PLACES) && (names_stack || says(words, LOADING));
    match words.iter().all(is_known) {
        true if names_place || words.iter().any(is_sequence) => Some((Field::Sequence, CLASS)),
        true if names_stack => Some((Field::Stack, CLASS)),
        _ => None,
    }
}

fn as_a_whole(words: &[String]) -> Option<(Field, usize)> {
    let joined = words.concat();
    let &(field, names) = HEADERS.iter().find(|(_, names)| has(names, &joined))?;
    Some((field, CLASS + names.split(' ').position(|name| name == joined)?))
}

fn by_words(core: &[String], all: &[String]) -> Option<(Field, usize)> {
    const MOST_WORDS: usize = 5;
    /// A compound such as "Teilelänge" is known by an ending of at least this many letters.
    const SHORTEST_ENDING: usize = 5;
    let telling: Vec<_> =
        core.iter().filter(|word| !(has(ONLY_ALONE, word) || word.len() < 3 && has("dl", word))).cloned().collect();
    let ends_with = |names: &str| {
        let mut compounds = telling.iter().filter(|word| word.len() > SHORTEST_ENDING);
        compounds.any(|word| names.split(' ').any(|name| name.len() >= SHORTEST_ENDING && word.ends_with(name)))
    };
    let is_named = |(field, names): &&(Field, &str)| {
        says(&telling, names)
            || (field.is_dimension() || matches!(field, Field::Quantity | Field::Thickness)) && ends_with(names)
    };
    let starts_with_number = all.first().is_some_and(|first| has(NUMBER, first));
    let names_pieces = says(all, "parts pieces pcs panels items bars barres barras cuts piezas pezzi pecas");
    let is_number_of = starts_with_number || says(all, NUMBER) && says(all, "of de di");
    let is_total_number = all.len() == 2 && says(all, TOTAL) && says(all, NUMBER);
    let counts_pieces = is_number_of && names_pieces || is_total_number;
    let field = match HEADERS.iter().find(is_named).map(|&(field, _)| field) {
        _ if counts_pieces => Field::Quantity,
        None if all.iter().any(|word| word.starts_with("material")) => Field::Material,
        None if says(all, "part item piece") && says(all, "no") => Field::Id,
        other => other.filter(|_| core.len() <= MOST_WORDS)?,
    };
    let is_of_other_thing = says(all, OTHER_THINGS) || says(all, BAND);
    let is_of_the_part =
        core.len() == 1 || says(all, "part parts item piece panel teil bauteil component 部件 零件 板件");
    match field {
        Field::Quantity if says(all, "max maximum") => Some((Field::MaxQuantity, BY_WORDS)),
        Field::Quantity if says(all, "stock") && core.len() == 2 => Some((field, BY_WORDS + CLASS)),
        Field::Quantity => (!is_of_other_thing).then_some((field, BY_WORDS)),
        Field::Length | Field::Width if says(all, "stock board") && !says(all, BAND) => {
            Some((field, BY_WORDS + 2 * CLASS))
        }
        Field::Length | Field::Width | Field::Height | Field::Depth | Field::Size | Field::Cost => {
            (!says(all, TOTAL) && (!is_of_other_thing || field == Field::Cost)).then_some((field, BY_WORDS))
        }
        Field::Order if names_a_date(all) => None,
        Field::Id | Field::Label if says(all, BOARDS) => Some((Field::Material, BY_HINT)),
        Field::Id | Field::Label => is_of_the_part.then_some((field, BY_WORDS)),
        _ => (!says(all, BAND)).then_some((field, BY_WORDS)),
    }
}

/// A trim, a band's thickness or a band's name, for one edge or for all. The first long edge is the bottom one.
fn of_an_edge(words: &[String]) -> Option<Field> {
    let is_second = says(words, "2");
    let numbered = |first: usize| says(words, "1 2").then(|| EDGES[if is_second { first + 1 } else { first }]);
    let edge = match BY_SIDE.iter().position(|names| says(words, names)) {
        Some(place) => Some(EDGES[place]),
        None if says(words, LONG_EDGES) => numbered(2),
        None if says(words, SHORT_EDGES) => numbered(0),
        None => None,
    };
    if says(words, "trim besaumung") {
        return edge.map(|edge| Field::Trim(Some(edge)));
    }
    let is_only_an_edge = words.len() == 2 && says(words, "l w") && edge.is_some();
    let is_thickness = words.len() == 2 && says(words, "edging") && says(words, "left right bottom top");
    match edge {
        Some(_) if is_thickness => Some(Field::Edging(edge)),
        Some(_) if says(words, BAND) || is_only_an_edge => Some(Field::Band(edge)),
        None if words == ["band"] || words == ["bands"] => Some(Field::Band(None)),
        _ => None,
    }
}

/// The field of a header such as "Long edges", if its cells count edges.
pub fn count_of_edges(header: &str) -> Option<Field> {
    let words = words(header);
    match (says(&words, LONG_EDGES), says(&words, SHORT_EDGES)) {
        (true, false) => Some(Field::LongEdges),
        (false, true) => Some(Field::ShortEdges),
        _ => None,
    }
}

pub(super) fn has_a_word_for_quantity(words: &[String]) -> bool {
    HEADERS.iter().any(|(field, names)| *field == Field::Quantity && says(words, names))
}
