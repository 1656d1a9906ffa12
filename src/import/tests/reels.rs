use super::{each, first_fault, list, list_with, warns};
use serde_json::{Value, json};

fn stock(text: &str) -> Vec<Value> {
    list_with(text, json!({"kind": "stock"})).stock
}

#[test]
fn an_order_by_weight_reads_the_same_however_it_is_written() {
    for text in [
        "Width (mm),Ordered (t)\n2450,96.5\n",
        "Breite;Menge (t)\n2.450;96,5\n",
        "Laize (mm);Poids (kg)\n2450;96 500\n",
        "Width,Weight\n2450,96500\n",
        "Width,Qty\n2450,96.5 t\n",
        "Width,Qty,UOM\n2450,96.5,MT\n",
        "Breite;Menge;ME\n2450;96,5;TO\n",
        "Ancho (mm);Cantidad (Tm)\n2450;96,5\n",
        "Ship to,Width,Tonnes\n4711,2450,96.5\n",
        "Roll width (mm),Tonnes\n2450,96.500\n",
    ] {
        assert_eq!(list(text).parts, [json!({"id": "p1", "width": 2450, "weight": 96_500})], "{text}");
    }
}

#[test]
fn each_row_may_have_its_own_measure() {
    let parts = list("Width,Qty,UOM\n500,12,t\n600,8,rolls\n700,9000,m\n800,2500,kg\n").parts;
    assert_eq!(each(&parts, "width"), json!([500, 600, 700, 800]));
    assert_eq!(each(&parts, "weight"), json!([12_000, null, null, 2500]));
    assert_eq!(each(&parts, "quantity"), json!([null, 8, null, null]));
    assert_eq!(each(&parts, "total_length"), json!([null, null, 9_000_000, null]));
    assert_eq!(first_fault("Width,Qty,UOM\n500,12,t\n600,8,pallets\n"), "wrong_type /rows/3/C");
}

#[test]
fn a_length_is_that_of_one_roll_only_beside_a_count() {
    let counted = list("Width,Rolls,Length (m)\n500,12,6000\n").parts;
    assert_eq!(counted, [json!({"id": "p1", "width": 500, "length": 6_000_000, "quantity": 12})]);
    let in_all = list("Slit width (in),Length (ft)\n2 1/2,9000\n").parts;
    assert_eq!(in_all, [json!({"id": "p1", "width": 2.5, "total_length": 108_000})]);
}

#[test]
fn a_weight_whose_unit_is_not_shown_is_asked_about() {
    let light = "Width,Weight\n500,12\n";
    assert_eq!(first_fault(light), "ambiguous_weight /rows/2/B");
    assert_eq!(list_with(light, json!({"weight_unit": "t"})).parts[0]["weight"], 12_000);
    assert_eq!(first_fault("Width (in),Weight\n12,40000\n"), "ambiguous_weight /rows/2/B");

    let tons = "Width (in),Tons\n12,10\n";
    assert_eq!(list(tons).parts[0]["weight"], 9071.8474);
    assert!(warns(&list(tons), "2,000 lb"));
    assert_eq!(list_with(tons, json!({"weight_unit": "t"})).parts[0]["weight"], 10_000);
}

#[test]
fn a_missing_weight_is_a_fault_and_a_wrong_total_a_warning() {
    for gap in ["", "n/a"] {
        assert_eq!(first_fault(&format!("Order,Width,Weight (t)\nA,500,12\nB,600,{gap}\n")), "empty /rows/3/C");
    }
    let with_total = |total: &str| list(&format!("Width,Weight (t)\n500,1.2\n700,1.3\nTotal,{total}\n"));
    assert!(warns(&with_total("2.9"), "a total of 2.9, but the rows that are read have 2.5"));
    assert!(!warns(&with_total("2.5"), "gives a total"));
}

#[test]
fn a_tolerance_says_which_way_it_goes() {
    let with = |cell: &str| format!("Width (mm);Weight (kg);Tolerance\n500;1200;{cell}\n");
    for (cell, under, over) in [
        ("5", 5, 5),
        ("±5 %", 5, 5),
        ("+/-5%", 5, 5),
        ("+10/-5%", 5, 10),
        ("-5% +10%", 5, 10),
        ("+10%", 0, 10),
        ("0/+10", 0, 10),
        ("0/-10", 10, 0),
        ("0", 0, 0),
    ] {
        assert_eq!(list(&with(cell)).parts[0]["tolerance"], json!({"under": under, "over": over}), "{cell}");
    }
    for unclear in ["5/10", "0-10%", "0,05", "5 mm"] {
        assert_eq!(first_fault(&with(unclear)), "wrong_type /rows/2/C", "{unclear}");
    }
    let each_way = list("Width,Weight (kg),Over %,Under %\n500,1200,10,2\n").parts;
    assert_eq!(each_way[0]["tolerance"], json!({"under": 2, "over": 10}));
}

#[test]
fn grades_grammages_and_gauges_never_share_a_reel() {
    let materials = |text: &str| each(&list(text).parts, "material");
    assert_eq!(materials("Sorte;Breite;Menge (t)\nLiner;500;9\nWelle;500;9\n"), json!(["Liner", "Welle"]));
    assert_eq!(materials("Grade,GSM,Width,Tonnes\nKL,125,500,9\nKL,150,500,9\n"), json!(["KL 125", "KL 150"]));
    assert_eq!(materials("Grade,Gauge,Width,kg\nDC,16,50,900\nDC,18,50,900\n"), json!(["DC 16", "DC 18"]));
    assert_eq!(materials("Film,Micron,Width,kg\nPET,12,50,900\nPET,23,50,900\n"), json!(["PET 12", "PET 23"]));
    assert_eq!(materials("Grade,Thickness,Width,kg\nDC,1.5,50,900\nDC,2,50,900\n"), json!(["DC 1.5", "DC 2"]));
}

#[test]
fn the_weight_of_panels_does_not_make_them_rolls() {
    for text in ["Length,Width,Qty,Weight (kg)\n500,400,2,3.2\n", "Width,Height,Qty,Weight (kg)\n500,400,2,3.2\n"] {
        assert_eq!(list(text).parts, [json!({"id": "p1", "length": 500, "width": 400, "quantity": 2})], "{text}");
    }
}

#[test]
fn a_numbered_coil_is_one_reel() {
    let coil = json!({"id": "C1", "kind": "reel", "width": 1250, "weight": 18_400, "density": 7850, "quantity": 1,
        "thickness": 1.5});
    assert_eq!(stock("Coil no,Thickness,Width,Weight (t),Density\nC1,1.5,1250,18.4,7.85\n"), [coil]);
}

#[test]
fn a_coil_list_in_pounds_is_in_inches() {
    let coil = &stock("Tag #,Gauge,Width,Weight (lbs),ID,OD,$/CWT\nT1,0.0598,48.000,\"50,000\",24,68,48\n")[0];
    let read = ["id", "quantity", "thickness", "width", "core", "diameter", "cost"].map(|field| &coil[field]);
    assert_eq!(json!(read), json!(["T1", 1, 0.0598, 48, 24, 68, 24_000]));
    let orders = list("Slit Width,Order Lbs\n6.250,\"50,000\"\n");
    assert_eq!(
        json!([orders.unit, orders.parts[0]["width"], orders.parts[0]["weight"]]),
        json!(["in", 6.25, 22_679.618_5])
    );
}

#[test]
fn an_inner_diameter_is_the_core() {
    let coil = &stock("Coil-Nr.;Breite;Gewicht (kg);Innen-Ø;Außen-Ø\nC1;1250;19750;610;1720\n")[0];
    assert_eq!(json!([coil["core"], coil["diameter"]]), json!([610, 1720]));
}

#[test]
fn an_area_is_no_count_of_rolls_and_no_length() {
    for header in ["Quantity (m²)", "Qty (MSF)", "Qty (sq ft)"] {
        assert_eq!(first_fault(&format!("Slit width,{header}\n330,7200\n")), "wrong_type /rows/2/B", "{header}");
    }
}

#[test]
fn a_total_is_shared_among_the_reels_of_its_row() {
    let reels = stock("Reel width (mm),Reels,Total weight (kg),Total length (m)\n1000,4,8000,20000\n");
    assert_eq!(json!([reels[0]["weight"], reels[0]["length"]]), json!([2000, 5_000_000]));
}

#[test]
fn a_price_becomes_that_of_one_reel() {
    let cost = |header: &str, price: f64| {
        let reels = stock(&format!("Reel width (mm),Length (m),Grammage,{header}\n2000,5000,100,{price}\n"));
        reels[0]["cost"].as_f64()
    };
    for (header, price) in [
        ("Price", 600.0),
        ("Price per reel", 600.0),
        ("Price per t", 600.0),
        ("Price (EUR/kg)", 0.6),
        ("Preis €/100 kg", 60.0),
        ("Price per m", 0.12),
        ("Price per 1000 m", 120.0),
        ("Price per m²", 0.06),
    ] {
        assert_eq!(cost(header, price), Some(600.0), "{header}");
    }
    for (header, price) in [("Price per cwt", 45), ("Price per ton", 900)] {
        assert_eq!(stock(&format!("Coil,Width (in),Weight (lb),{header}\nC1,48,40000,{price}\n"))[0]["cost"], 18_000);
    }
    assert_eq!(first_fault("Stock\nReel width,Reels,Price per t\n1000,4,600\n"), "needs_field /rows/3/C");
}

#[test]
fn a_total_or_a_remark_leaves_rolls_their_width() {
    for last in ["Total,,900,2", "Counted in May"] {
        let stock = super::list(&format!("Name,Kind,Width,Cost\nFelt,roll,900,2\n{last}\n")).stock;
        assert_eq!(json!([stock[0]["width"], stock[0]["length"]]), json!([900, null]), "{last}");
    }
}
