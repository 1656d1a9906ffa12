// What the preview's menus offer: the importer's name for each choice, and the planner's.

type Offers = readonly (readonly [string, string])[];

const SIDES = ["left", "right", "bottom", "top"];
const eachSide = (field: string, title: string): Offers => [
  [field, title],
  ...SIDES.map((side) => [`${field}_${side}`, `${title}, ${side}`] as const),
];

export const FIELDS: Offers = [
  ["", "(not read)"],
  ["label", "Name"],
  ["length", "Length"],
  ["width", "Width"],
  ["thickness", "Thickness"],
  ["size", "Length × width"],
  ["quantity", "Quantity"],
  ["sets", "Number of sets"],
  ["material", "Material"],
  ["id", "Id"],
  ["section", "Section of a bar"],
  ["height", "Height"],
  ["depth", "Depth"],
  ["angle_left", "Angle, left"],
  ["angle_right", "Angle, right"],
  ["angles", "Both angles"],
  ["weight", "Weight"],
  ["total_length", "Total length"],
  ["amount_unit", "Unit of the amount"],
  ["tolerance", "Tolerance"],
  ["tolerance_under", "Tolerance under"],
  ["tolerance_over", "Tolerance over"],
  ["reel_weight", "Weight of one reel"],
  ["roll_length", "Roll or reel length"],
  ["min_used", "Least width"],
  ["diameter", "Diameter"],
  ["core", "Core"],
  ["caliper", "Caliper"],
  ["grammage", "Grammage"],
  ["density", "Density"],
  ["rotate", "May turn"],
  ["grain", "Grain"],
  ["order", "Order"],
  ["due", "Due date"],
  ["priority", "Priority"],
  ["stack", "Stack or rack"],
  ["sequence", "Sequence"],
  ["max_quantity", "Keep up to"],
  ["value", "Value"],
  ["cost", "Cost"],
  ["oversize", "Oversize"],
  ["enabled", "Row is on"],
  ["type", "Kind"],
  ["unit", "Unit"],
  ["use_first", "Use first"],
  ["can_buy", "Can be bought"],
  ["location", "Location"],
  ["defects", "Defects"],
  ["long_edges", "Banded long edges"],
  ["short_edges", "Banded short edges"],
  ...eachSide("band", "Band"),
  ...eachSide("edging", "Band thickness"),
  ...eachSide("trim", "Trim"),
];

export const titleOf = (field: string): string => FIELDS.find(([name]) => name === field)?.[1] ?? field;

export const UNITS = [
  ["mm", "mm"],
  ["cm", "cm"],
  ["m", "m"],
  ["in", "inches"],
] as const;

export const MARKS: Offers = [
  ["", "Automatic"],
  ["point", "1,234.5"],
  ["comma", "1.234,5"],
];

export const DATE_ORDERS: Offers = [
  ["", "Automatic"],
  ["dmy", "Day, month, year"],
  ["mdy", "Month, day, year"],
  ["ymd", "Year, month, day"],
];

export const SLIT: Offers = [
  ["true", "Reels and their rolls"],
  ["", "What its headers say"],
];

export const DIRECTIONS: Offers = [
  ["", "Rows"],
  ["true", "Columns"],
];

export const REPEATS: Offers = [
  ["", "One"],
  ["parts", "Several"],
  ["materials", "By material"],
];

const HEADER_ROWS_OFFERED = 50;

export const HEADER_ROWS: Offers = [
  ["", "Automatic"],
  ["0", "There is none"],
  ...Array.from({ length: HEADER_ROWS_OFFERED }, (_, place) => [`${place + 1}`, `Row ${place + 1}`] as const),
];

export const SQUARE_ENDS: Offers = [
  ["", "Automatic"],
  ["90", "90°"],
  ["0", "0°"],
];

export const WEIGHT_UNITS: Offers = [
  ["", "Automatic"],
  ["kg", "Kilograms"],
  ["t", "Tonnes"],
  ["lb", "Pounds"],
];

export const HIDDEN_ROWS: Offers = [
  ["", "Skip them"],
  ["read", "Read them"],
];

export const UNREAD_COLUMNS: Offers = [
  ["", "Skip them"],
  ["metadata", "Keep as data"],
];

export const ENCODINGS: Offers = [
  ["", "Automatic"],
  ["utf-8", "Unicode (UTF-8)"],
  ["utf-16le", "Unicode (UTF-16)"],
  ["windows-1252", "Western European"],
  ["macintosh", "Western European (Mac)"],
  ["windows-1250", "Central European"],
  ["iso-8859-2", "Central European (ISO)"],
  ["windows-1257", "Baltic"],
  ["windows-1251", "Cyrillic"],
  ["ibm866", "Cyrillic (DOS)"],
  ["windows-1253", "Greek"],
  ["windows-1254", "Turkish"],
  ["windows-1255", "Hebrew"],
  ["windows-1256", "Arabic"],
  ["windows-874", "Thai"],
  ["windows-1258", "Vietnamese"],
  ["gb18030", "Chinese, simplified"],
  ["big5", "Chinese, traditional"],
  ["shift_jis", "Japanese"],
  ["euc-kr", "Korean"],
];
