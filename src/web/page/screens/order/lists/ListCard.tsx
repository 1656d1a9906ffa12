// The parts or the stock: typed, pasted, or read from a file.

import "./lists.css";
import { Columns3, FileUp } from "lucide-preact";
import { type ComponentChildren, Fragment } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { Got } from "../../../api/types";
import { ImportDialog } from "../../../importing/ImportDialog";
import { Button } from "../../../parts/Button";
import { Failure } from "../../../parts/Notice";
import { counted } from "../../../words/figures";
import { type Field, isOnly } from "../../../words/jobFields";
import { useOrderActing } from "../acting";
import { draft, editRow, kinds, marks, replace, rowsWith, step, wanted } from "../draft";
import { loadJobFile } from "../loading";
import { columnsOf } from "../logic/columns";
import { withList } from "../logic/fromJob";
import { type List, unitOf } from "../logic/order";
import { pastedCells, placed, startsWithTitles } from "../logic/pasting";
import { BandsDialog } from "./BandsDialog";
import { Cards } from "./Cards";
import { LIST_TITLES, type Listing } from "./Cell";
import { Grid } from "./Grid";

const SUBTITLES = { parts: "What you need", stock: "What you cut from" };
const PHONE = matchMedia("(width < 640px)");
/** Folded columns that stay folded though they hold something. */
const SHOWN_ELSEWHERE = ["id", "edging", "number"];

function useIsPhone(): boolean {
  const [isPhone, setPhone] = useState(PHONE.matches);
  useEffect(() => {
    const look = () => setPhone(PHONE.matches);
    PHONE.addEventListener("change", look);
    return () => PHONE.removeEventListener("change", look);
  }, []);
  return isPhone;
}

function take(list: Got["CutList"], how: "add" | "replace"): void {
  const read = [
    list.parts.length > 0 && counted(list.parts.length, "part"),
    list.stock.length > 0 && counted(list.stock.length, "entry of stock", "entries of stock"),
  ];
  const what = `${how === "add" ? "Added" : "Now in the order"}: ${read.filter(Boolean).join(" and ")}.`;
  (how === "add" ? step : replace)(withList(draft.value, list, how), what, { details: list.warnings });
}

interface Props {
  list: List;
  hint: string;
  /** Of the costs in its rows. */
  currency?: string;
  /** Under the rows. */
  tools?: ComponentChildren;
  /** In the place of the rows, while there are none. */
  instead?: ComponentChildren;
  children?: ComponentChildren;
}

export function ListCard({ list, hint, currency, tools, instead, children }: Props) {
  const [rows, unit] = [draft.value[list], unitOf(draft.value)];
  const isPhone = useIsPhone();
  const picker = useRef<HTMLInputElement>(null);
  const [isUnfolded, setUnfolded] = useState(false);
  const [isDropping, setDropping] = useState(false);
  const [source, setSource] = useState<File | string | null>(null);
  const [banding, setBanding] = useState<number | null>(null);
  /** Its column stays, even while it is emptied. */
  const [lastFocused, setLastFocused] = useState("");
  const { act, error } = useOrderActing();
  const own = marks.value.filter((mark) => mark.list === list);
  const wish = wanted.value;
  const hasAngles = rows.some((row) => row.angle_left || row.angle_right);
  const isNeeded = ({ key, kind }: Field) =>
    key === lastFocused ||
    (kind === "angle" && hasAngles) ||
    (wish?.list === list && wish.key === key) ||
    own.some((mark) => mark.key === key) ||
    (!SHOWN_ELSEWHERE.includes(key) && rows.some((row) => row[key]));
  const columns = columnsOf(list, kinds.value, isUnfolded, isNeeded);

  function paste(event: ClipboardEvent, row: number, field: Field): void {
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const [cells, column] = [pastedCells(text, field), columns.indexOf(field)];
    const hasTitles = startsWithTitles(cells, columns, column);
    const pasted = placed(cells.slice(hasTitles ? 1 : 0), columns, column);
    if (pasted && cells[0].length === 1 && !/[\r\n]/.test(text)) return;
    event.preventDefault();
    if (!pasted) return setSource(text);
    const what = hasTitles ? "Cells are pasted, without their header." : "Cells are pasted.";
    step({ ...draft.value, [list]: rowsWith(list, row, pasted) }, what);
  }
  const open = (file?: File) => file && act(() => (/\.json$/i.test(file.name) ? loadJobFile(file) : setSource(file)));
  function drag(event: DragEvent): void {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    setDropping(event.type === "dragover");
    if (event.type === "drop") open(event.dataTransfer.files[0]);
  }
  function fold(): void {
    setLastFocused("");
    setUnfolded(!isUnfolded);
  }
  const follow = ({ target }: FocusEvent) =>
    target instanceof HTMLElement && target.dataset.key && setLastFocused(target.dataset.key);

  const listing: Listing = { list, rows, unit, kinds: kinds.value, marks: own, openBands: setBanding, paste };
  const hasRows = !instead || rows.length > 0;
  const view = isPhone ? (
    <Cards listing={listing} columns={columns} isUnfolded={isUnfolded} onFold={fold} />
  ) : (
    <Grid listing={listing} columns={columns} />
  );
  return (
    <section
      class={isDropping ? "card order-dropping" : "card"}
      aria-label={LIST_TITLES[list]}
      onDragOver={drag}
      onDragLeave={drag}
      onDrop={drag}
      onFocusIn={follow}
    >
      <div class="row">
        <div class="grow order-title">
          <h2>{LIST_TITLES[list]}</h2>
          <span class="soft small">
            {SUBTITLES[list]}
            {currency && `, with costs in ${currency}`}
          </span>
        </div>
        {hasRows && !isPhone && (
          <Button kind="quiet" icon={Columns3} onClick={fold}>
            {isUnfolded ? "Fewer columns" : "More columns"}
          </Button>
        )}
        <Button kind="quiet" icon={FileUp} label={`Open a file with ${list}`} onClick={() => picker.current?.click()}>
          Open a file
        </Button>
        <input
          ref={picker}
          type="file"
          hidden
          aria-label={`File of ${list}`}
          onChange={({ currentTarget: input }) => {
            open(input.files?.[0]);
            input.value = "";
          }}
        />
      </div>
      <Failure of={error} />
      {children}
      {hasRows ? view : instead}
      {hasRows && (!isPhone || tools) && (
        <div class="row">
          {!isPhone && <p class="soft small grow">{hint}</p>}
          {tools}
        </div>
      )}
      {source !== null && (
        // A dialog tells of its closing a moment late, when the next list may have come. That gets its own.
        <Fragment key={source}>
          <ImportDialog
            // A change of unit may still have been under way when the list came.
            key={unit}
            source={source}
            kind={list === "stock" ? list : undefined}
            unit={unit}
            isSlit={isOnly("reel", kinds.value)}
            hasRows={rows.length > 0}
            onRead={take}
            onClose={() => setSource((now) => (now === source ? null : now))}
          />
        </Fragment>
      )}
      {banding !== null && (
        <BandsDialog
          row={rows[banding] ?? {}}
          unit={unit}
          onDone={(cells) => editRow(list, banding, cells, "A band")}
          onClose={() => setBanding(null)}
        />
      )}
    </section>
  );
}
