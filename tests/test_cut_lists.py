"""Cut lists as joiners, glaziers and ERPs write them. All are made up."""

import json

import pytest

from harness import offcut

# Each list, and what it holds: length x width * quantity, with the material, and a ~ for a part that may turn.
LISTS = {
    "joiner's notes": (
        "Alcove units,,,,\nClient: upstairs flat,,,,\n\nItem,No. off,Length,Width,Mat'l\nCarcass:,,,,\n"
        "Sides,4,2100,320,MR MDF\nShelves,10,864,300,MR MDF\n\nTOTAL,14,,,\n",
        "2100x320*4 MR MDF; 864x300*10 MR MDF",
    ),
    "thickness first, in inches": (
        'Key,Part,Qty.,T,W,L,Material\nA,Side,2,3/4",11 1/4",35 1/2",Maple ply\nB,Top,1,3/4",12",30",Maple ply\n',
        "35.5x11.25*2 Maple ply; 30x12*1 Maple ply",
    ),
    "one column of sizes": (
        "Description;Size (L x W x T);Pcs\nDoor;716 x 396 x 18;4\nPlinth;2400×150×18;1\n",
        "716x396*4; 2400x150*1",
    ),
    "glazier's order": (
        "Pos,Glass type,Width mm,Height mm,Panes,Area m2\n"
        "1,4mm toughened,845,1190,6,6.03\n2,6.4 laminated,600,1980,2,2.38\n",
        "845x1190*6 4mm toughened; 600x1980*2 6.4 laminated",
    ),
    "German glazier": (
        "Pos.;Anzahl;Breite [mm];Höhe [mm];Glasart;Kommission\n1;3;1.210;845,5;Float 4;Bad\n",
        "1210x845.5*3 Float 4",
    ),
    "ERP columns": (
        "ORDER_NO|ITEM_NO|ITEM_DESC|MATERIAL_CODE|CUT_LENGTH_MM|CUT_WIDTH_MM|QTY_ORDERED|UNIT_PRICE\n"
        "SO-1|0010|Side|MEL18W|720.000000|560.000000|12.000000|4.50\n",
        "720x560*12 MEL18W",
    ),
    "ERP in camel case": (
        "partId,partName,panelLength,panelWidth,requiredQty,materialName,canRotate\n7,Back,700,580,3,HDF,true\n",
        "700x580*3 HDF ~",
    ),
    "Portuguese": (
        "Peça;Quantidade;Comprimento;Largura;Materia Prima\nLateral;2;720;560;MDF Branco\n",
        "720x560*2 MDF Branco",
    ),
    "Dutch": ("Omschrijving;Aantal;Lengte;Breedte;Materiaal\nZijwand;2;720;560;Berken\n", "720x560*2 Berken"),
    "Polish": ("Lp.;Nazwa;Długość;Szerokość;Ilość sztuk;Materiał\n1;Bok;720;560;2;Dąb\n", "720x560*2 Dąb"),
    "Russian": ("№;Наименование;Длина, мм;Ширина, мм;Кол-во, шт;Материал\n1;Бок;720;560;2;ЛДСП\n", "720x560*2 ЛДСП"),
    "Turkish": ("Parça Adı;Boy;En;Adet;Malzeme\nYan;720;560;2;Suntalam\n", "720x560*2 Suntalam"),
    "Chinese": ("序号,部件名称,长度(mm),宽度(mm),数量,材质\n1,侧板,720,560,2,颗粒板\n", "720x560*2 颗粒板"),
    "French, finished and cut sizes": (
        "Repère;Nb;Longueur finie;Largeur finie;Longueur débit;Largeur débit;Matière\nA;2;720;560;718;558;Chêne\n",
        "718x558*2 Chêne",
    ),
    "grain as a direction": (
        "Part,Length,Width,Qty,Grain direction\nDoor,700,400,2,Length\nFront,800,200,1,Width\nBack,500,450,1,None\n",
        "700x400*2; 200x800*1; 500x450*1 ~",
    ),
    "MaxCut's rotation": (
        "Type,Name,Length,Width,Quantity,Can Rotate,Material\nInput Panel,Lid,600,300,1,AllowRotation,Ply\n"
        "Input Panel,Side,500,300,2,NoRotation,Ply\n",
        "600x300*1 Ply ~; 500x300*2 Ply",
    ),
    "a header of two rows": (
        "Part,Cut size,,Finished size,,Qty\n,Length,Width,Length,Width,\nSide,718,558,720,560,2\n",
        "718x558*2",
    ),
    "each cabinet under its own header": (
        "Base unit\nName,L,W,Qty\nSide,720,560,2\n\nWall unit\nName,L,W,Qty\nSide,720,300,2\n",
        "720x560*2; 720x300*2",
    ),
    "a summary below": (
        "Part,Qty,Length,Width\nTop,1,900,500\n\nBoard usage\nBoard,Sheets,Yield %,Price\nOak,1,62,120\n",
        "900x500*1",
    ),
    "hardware below": (
        "Part,Qty,Length,Width\nTop,1,900,500\n\nHardware,Qty,Supplier\nHinge,4,Depot\n",
        "900x500*1",
    ),
    "comments and blanks": (
        "# exported list\nName,Length,Width,Qty\n# Old top,900,500,1\nTop,950,500,1\nHandles,n/a,n/a,4\n",
        "950x500*1",
    ),
    "lengths alone": (
        "Profile,Cut length,Qty\nTube 40x40,1250,8\nTube 40x40,640,4\n",
        "1250*8 Tube 40x40; 640*4 Tube 40x40",
    ),
    "panels and rails": (
        "Name,Material,Length,Width,Qty\nSide,Oak,2100,580,2\nRail,Tube,858,,2\n",
        "2100x580*2 Oak; 858*2 Tube",
    ),
    "per cabinet and in all": (
        "Part,Length,Width,Qty per unit,Total qty\nSide,720,560,2,12\n",
        "720x560*12",
    ),
    "a type on every part": ("kind,length,width,quantity\nsheet,700,500,2\nsheet,600,400,1\n", "700x500*2; 600x400*1"),
    "exponents": ("Length,Width,Qty\n7.2E+02,5.6E+02,2\n", "720x560*2"),
}


def read(text, *flags):
    return offcut("import", "-", *flags, data=text if isinstance(text, bytes) else text.encode())


def described(part):
    size = "x".join(str(part[side]) for side in ("length", "width") if side in part)
    return " ".join(filter(None, [f"{size}*{part['quantity']}", part.get("material"), part.get("rotate") and "~"]))


@pytest.mark.parametrize("name", LISTS)
def test_a_list_is_read_as_it_is_meant(name):
    text, meant = LISTS[name]
    done = read(text)
    assert done.returncode == 0, done.stderr.decode()
    assert "; ".join(map(described, json.loads(done.stdout)["parts"])) == meant


def test_a_doubt_over_the_quantity_is_refused_until_it_is_settled():
    text = "Name,Length,Width,Lot\nSide,720,560,4\nTop,600,560,2\n"
    assert "column D (Lot)" in read(text).stderr.decode()
    for flags, quantity in ((("--columns", "quantity=Lot"), 4), (("--ignore", "Lot"), 1)):
        assert json.loads(read(text, *flags).stdout)["parts"][0]["quantity"] == quantity


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Name,Length,Width,Qty,Finish\nA,720,560,1,Oak\nB,600,560,1,Oak\nC,500,400,1,White\n", "column E (Finish)"),
        ("Type,Length,Width,Qty\npart,700,500,2\nstock,2800,2070,3\n", "stock"),
        ("Length,Width,Qty,Rotate,Grain\n700,500,2,yes,yes\n", "disagree"),
        ("Length,Width,Qty,Material\n700,500,2,Oak\n600,500,2,oak\n", "two materials"),
    ],
)
def test_what_may_change_the_meaning_is_the_first_warning(text, words):
    assert words in json.loads(read(text).stdout)["warnings"][0]


def test_sections_bands_priorities_and_trims():
    text = (
        "Stock\nId,Length,Width,Qty,Cost,Left trim,Top trim\nboard,2800,2070,5,6.15E+01,10,5\n\n"
        "Parts\nName,Length,Width,Qty,Priority,Edge band top,Edge band left\nDoor,716,396,2,1,ABS white,ABS oak\n"
    )
    result = json.loads(read(text).stdout)
    assert result["stock"][0].items() >= {"cost": 61.5, "quantity": 5, "trim": {"left": 10, "top": 5}}.items()
    assert result["parts"][0].items() >= {"priority": 1, "bands": {"top": "ABS white", "left": "ABS oak"}}.items()


def test_mostly_valid_utf8_stays_utf8():
    text = "Name,Length,Width\nTür,700,400\nRückwand,600,400\nFüße,100,90\n".encode() + b"Bad\xff,500,400\n"
    assert json.loads(read(text).stdout)["parts"][0]["label"] == "Tür"


def test_too_many_columns_are_named_as_the_cause():
    assert b"256 columns" in read("Length,Width" + ",x" * 300 + "\n5,4\n").stderr


def test_a_json_job_is_helped():
    def faults(part):
        job = {"stock": [{"id": "s", "length": 900, "width": 900, "material": "Oak 18"}], "parts": [part]}
        return offcut("check", "-", data=json.dumps(job).encode()).stderr.decode()

    part = {"id": "p", "label": "Door", "length": 591.8199999999999, "width": 400, "material": "Oak 18"}
    assert faults(part) == "" and "rotate" in faults(part | {"grain": True})
    assert all(words in faults(part | {"material": "Oak18"}) for words in ("Door", "Oak 18"))
    assert b"UTF-8" in offcut("check", "-", data='{"name": "Tür"}'.encode("latin-1")).stderr
