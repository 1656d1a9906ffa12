//! Advice rests on the file's own numbers. Without them, a refusal says what is missing and shows the columns.

use super::{advised, first_fault, list_with, refusal, sizes};
use crate::import::{Options, read};
use serde_json::json;

#[test]
fn what_is_only_plausible_is_not_advised() {
    for (text, missing) in [
        ("Tag,Length,Qty\n240,1500,4\n255,2200,9\n", "add --columns width=A or --ignore A"),
        ("Name,Length,Width,Lot\nLid,700,400,4\nTop,650,300,2\n", "add --columns quantity=D or --ignore D"),
        ("905,3,1200\n910,12,640\n", "--columns length=_,width=_,quantity=_"),
        ("Height,Qty,Tag\n1500,4,240\n2200,9,255\n", "column A (Height) or column C (Tag) could"),
        ("Length,T8,T10\n1500,4,7\n900,3,\n", "\"repeat materials\" if each column's header"),
        ("Dia,Length,Piers,Nos\n16,5200,3,4\n8,1350,6,25\n", "--columns quantity=_,sets=_"),
        ("Length 1,Qty 1,Length 2,Qty 2\n1100,2,800,3\n", "in one option, as in --columns length=_,quantity=_"),
        ("Post length,Rail length,Qty\n1500,1420,2\n900,860,4\n", "add the option repeat"),
        ("Qty,4,9,2\nLength,1500,900,640\n", "add the option transpose"),
        ("Text,Qty\nRod L=1500,4\n", "column A (Text): Rod L=1500"),
    ] {
        let said = refusal(text);
        assert!(said.contains(missing) && !said.contains("likely"), "{said}");
    }
}

#[test]
fn a_second_count_is_not_dropped() {
    for header in ["Qty,Qty cut", "Qty cut,Qty ordered", "Qty left,Qty right", "Qty,Qty 2"] {
        let said = refusal(&format!("Length,Width,{header}\n900,400,10,4\n700,300,3,5\n"));
        let asks = ["C", "D"].iter().all(|column| said.contains(&format!("--columns quantity={column}")));
        assert!(asks && !said.contains("likely"), "{said}");
    }
    assert!(refusal("Length,Qty 1,Qty 2\n900,2,2\n700,3,3\n").contains("repeat parts"));
    for header in ["Qty,Qty left", "Cut qty,Price"] {
        let list = super::list(&format!("Length,Width,{header}\n900,400,10,4\n"));
        assert_eq!(sizes(&list), "mm 900x400*10");
    }
}

#[test]
fn several_sizes_in_a_cell_are_quoted_as_they_stand() {
    assert!(refusal("Length;Qty\n1200, 800, 450;2\n").contains("\"1200, 800, 450\" is not a size"));
}

#[test]
fn a_doubt_names_its_columns_and_shows_them_all() {
    let faults = read(b"Tag,Length,Qty\n240,1500,4\n255,2200,9\n", &Options::default()).unwrap_err().faults;
    let [doubt] = &faults[..] else { panic!("{faults:?}") };
    assert_eq!(json!(doubt.figures), json!({"field": "width", "columns": ["A"], "may_be_none": true, "table": 1}));
    assert!(doubt.detail.contains("column A (Tag): 240 | 255\n    column B (Length), the length: 1500 | 2200"));
}

#[test]
fn one_line_settles_all_the_doubts_that_the_numbers_answer() {
    let text = "Length;Qty;Total qty\n1,250;2;12\n2,400;3;9\n";
    assert!(refusal(text).ends_with("settle it all: --columns quantity=C --decimal point"));
    assert_eq!(sizes(&advised(text)), "mm 1250xnull*12 2400xnull*9");
}

#[test]
fn advice_that_would_leave_a_fault_is_not_given() {
    for text in ["Length;Qty;Total qty\n1250;2;12\nlong;3;9\n", "Length;Width;Lot\n1,250;300;4\n2,400;200;2\n"] {
        assert!(!refusal(text).contains("settle it all"), "{text}");
    }
}

#[test]
fn rows_of_another_kind_between_the_parts_are_refused() {
    let text = "Name,Length,Qty\nPost,2400,6\n,Code,Position\n,7,150\nRail,1800,4\n";
    assert_eq!(first_fault(text), "mixed_rows ");
    assert_eq!(sizes(&list_with(text, json!({"tables": "2:skip"}))), "mm 2400xnull*6");
}

#[test]
fn serial_numbers_are_not_called_the_length() {
    for text in ["Ticket,Material,Qty\n2041,Oak,5\n2057,Ash,3\n", "Receipt,Buyer,Qty\n1204,Ames,5\n8757,Bell,3\n"] {
        let said = refusal(text);
        assert!(said.contains("no column is known to give the length") && !said.contains("length=A"), "{said}");
    }
}

#[test]
fn the_only_numbers_are_advised_as_lengths_where_the_list_shows_that_it_is_cut() {
    for text in [
        "Stick (mm),Qty\n1204,5\n2757,3\n",
        "Stick,Qty\n1204 mm,5\n2757 mm,3\n",
        "Tube 40x40,Qty\n1204,5\n2757,3\n",
        "Stick,Qty,Material\n1204,5,Oak\n2757,3,Oak\n",
    ] {
        assert_eq!(sizes(&advised(text)), "mm 1204xnull*5 2757xnull*3", "{text}");
    }
}

#[test]
fn numbered_lengths_are_no_bands_and_do_not_lie_on_their_side() {
    let three = "Profile,Qty,L1,L2,L3\nFlat,3,1100,800,350\nTube,5,1400,700,\n";
    for text in [three, "Mark,Qty,L1,L2\nA,3,1100,800\nB,5,1400,700\n"] {
        let said = refusal(text);
        assert!(said.contains("repeat parts"), "{said}");
        assert!(["band", "likely", "transpose"].iter().all(|word| !said.contains(word)), "{said}");
    }
    let first = list_with(three, json!({"columns": "length=C", "ignore": "E"}));
    assert!(first.parts[0]["bands"].is_null() && super::warns(&first, "column D (L2) is skipped"));
    let panel = super::list("Length,Width,L1\n900,400,3025\n");
    assert_eq!(panel.parts[0]["bands"], json!({"bottom": "3025"}));
}
