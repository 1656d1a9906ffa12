use super::{advised, each, list, list_with, refusal, warns};
use serde_json::json;

#[test]
fn profiles_of_two_colours_never_share_a_bar() {
    let parts = list("Profil;Farbe;Länge;Stück\nR68;weiß;1340;2\nR68;grau;1210;2\n").parts;
    assert_eq!(each(&parts, "material"), json!(["R68 weiß", "R68 grau"]));
    let parts = list("Mark,Extrusion,Finish,Length,Qty\nA,E4,Bronze,1340,2\nB,E4,Clear,1210,2\n").parts;
    assert_eq!(each(&parts, "material"), json!(["E4 Bronze", "E4 Clear"]));
    assert_eq!(each(&parts, "label"), json!(["A", "B"]));
}

#[test]
fn mitres_under_w1_and_w2_are_no_bands() {
    let parts = list("Länge;W1;W2;Anzahl\n1340;45;45;2\n1210;90;45;2\n").parts;
    assert_eq!(each(&parts, "angles"), json!([{"left": 45, "right": 45}, {"right": 45}]));
}

#[test]
fn a_mitred_beam_is_a_bar_of_its_section() {
    let beams = list("Breite;Höhe;Länge;Winkel 1;Winkel 2;Anzahl\n60;160;5400;65;90;12\n80;160;1800;45;65;12\n");
    assert_eq!(each(&beams.parts, "material"), json!(["60 160", "80 160"]));
    assert_eq!(each(&beams.parts, "width"), json!([null, null]));
    assert_eq!(json!(beams.heights)[0]["height"], 160);
    assert_eq!(list("Length,Width,Height,Angles,Qty\n900,400,18,45/45,2\n").parts[0]["width"], 400);
}

#[test]
fn a_truss_plant_writes_feet_inches_and_sixteenths() {
    let parts = list("Size,Length,Qty\n2x4,12-04-08,24\n2x6,10-00-00,24\n").parts;
    assert_eq!(each(&parts, "length"), json!([148.5, 120]));
}

#[test]
fn the_legs_and_the_shape_of_a_bent_bar_are_no_sizes() {
    let header = "Type and size,No. of bars in each,Total no.,Length (mm),Shape code,A,B,C";
    let parts = advised(&format!("{header}\nH16,6,24,7400,21,400,6600,400\nH16,30,120,1420,51,400,250,115\n")).parts;
    assert_eq!(each(&parts, "quantity"), json!([24, 120]));
    assert_eq!(each(&parts, "width"), json!([null, null]));
    assert_eq!(each(&parts, "material"), json!(["H16", "H16"]));
}

#[test]
fn a_rebar_schedule_reads_without_a_question() {
    for text in [
        "Anzahl;Ø (mm);Einzellänge (mm);Gesamtlänge (m)\n24;16;7400;177,6\n120;10;1420;170,4\n",
        "Diámetro;Nº barras;Longitud (mm)\n16;24;7400\n10;120;1420\n",
        "Qty,Bar Size,Length,Grade\n24,#5,7400,60\n120,#4,1420,60\n",
    ] {
        let parts = list(text).parts;
        assert_eq!(
            [each(&parts, "length"), each(&parts, "quantity")],
            [json!([7400, 1420]), json!([24, 120])],
            "{text}"
        );
    }
}

#[test]
fn members_are_multiplied_by_the_bars_in_each() {
    for header in ["No. of members,No. of bars in each", "No. of mbrs,No. in each", "Members,Bars per member"] {
        let schedule = list(&format!("Size,{header},Length\nH16,4,6,7400\nH10,3,30,1420\n"));
        assert_eq!(each(&schedule.parts, "quantity"), json!([24, 90]), "{header}");
        assert!(warns(&schedule, ") times column C"), "{header}");
        let totalled = list(&format!("Size,{header},Total no.,Length\nH16,4,6,24,7400\nH10,3,30,90,1420\n"));
        assert_eq!(totalled.parts, schedule.parts, "{header}");
    }
    let open = "No. of members,No. of bars,Length\n4,8,7400\n3,30,1420\n";
    assert!(refusal(open).contains("add --columns sets=A or --ignore A"));
    assert_eq!(each(&list_with(open, json!({"columns": "sets=A"})).parts, "quantity"), json!([32, 90]));
}

#[test]
fn only_what_the_stock_differs_in_makes_a_material() {
    for (text, materials) in [
        ("Gauge,Color,Length,Qty\n4 AWG,red,300,2\n8 AWG,red,450,2\n8 AWG,black,450,2\n", ["4 AWG red", "8 AWG red"]),
        ("Shape,Dia,Length,Qty\nA,20,6880,4\nE,20,1200,9\n", ["Ø20", "Ø20"]),
        ("Shape,Dia,Length,Qty\nround,20,6880,4\nhex,20,1200,9\n", ["round Ø20", "hex Ø20"]),
        (
            "| Dia | Qty | Length | A | B | Bending |\n|---|--:|---|---|---|---|\n| 8 | 3 | 3270 | – | – | none |\n| 12 | 8 | 900 | – | – | none |\n",
            ["Ø8", "Ø12"],
        ),
        (
            "Material,Length,Outline,Qty\nTube,740,740 x 75 x 50,2\nTube,150,150 x 75 x 50,1\nTube,90,,1\n",
            ["Tube", "Tube"],
        ),
    ] {
        assert_eq!(each(&list(text).parts[..2], "material"), json!(materials), "{text}");
    }
}

#[test]
fn a_bare_size_takes_the_unit_of_the_others_only_if_it_can() {
    assert_eq!(super::sizes(&list("Length,Qty\n96 in,2\n48,3\n")), "in 96xnull*2 48xnull*3");
    let mixed = "Length,Qty\n100 in,2\n1500,3\n";
    assert_eq!(super::first_fault(mixed), "ambiguous_unit /rows/3/A");
    assert_eq!(super::sizes(&list_with(mixed, json!({"unit": "mm"}))), "mm 2540xnull*2 1500xnull*3");
}

#[test]
fn stock_that_is_named_for_a_material_is_of_it() {
    let read = list("[STOCK]\nname,length\nAsh 40,3000\nSpare,2000\n\n[PARTS]\nlength,qty,material\n900,2,Ash 40\n");
    assert_eq!(each(&read.stock, "material"), json!(["Ash 40", null]));
}
