// One catalogue as it stands, with its views and its dialogs.

import { Coins, Ellipsis, Plus, Settings2, Trash2, Truck, X } from "lucide-preact";
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { currencyOfCatalogue } from "../../api/currencies";
import { useLoaded } from "../../api/loading";
import type { Catalogue, Got, Stock } from "../../api/types";
import { textIn, visit } from "../../frame/address";
import { Button } from "../../parts/Button";
import { Segments } from "../../parts/Field";
import { Heading } from "../../parts/Heading";
import { Menu } from "../../parts/Menu";
import { Notice } from "../../parts/Notice";
import { number } from "../../words/figures";
import { free } from "./amounts";
import { CountDialog } from "./CountDialog";
import { byNameAlone } from "./delivery";
import { DeliveryDialog } from "./DeliveryDialog";
import { DeleteDialog, PricesDialog, RemoveDialog, SettingsDialog } from "./dialogs";
import { Entries } from "./Entries";
import { EntryDialog } from "./EntryDialog";
import type { OnEntry } from "./EntryMenu";
import { ListSource } from "./ListSource";
import { Movements } from "./Movements";
import type { Editing } from "./stored";
import { ToBuy } from "./ToBuy";

const NEWS_MILLISECONDS = 8000;

type Open =
  | { deed: "add" | "deliver" | "settings" | "prices" | "delete"; entry?: undefined }
  | { deed: Parameters<OnEntry>[0]; entry: Stock };

function viewsOf({ stock }: Catalogue): [string, string][] {
  const withCount = (title: string, { length }: Stock[]) => (length > 0 ? `${title} (${number(length)})` : title);
  return [
    ["", "Stock"],
    [
      "offcuts",
      withCount(
        "Offcuts",
        stock.filter((entry) => entry.use_first),
      ),
    ],
    [
      "buy",
      withCount(
        "To buy",
        stock.filter((entry) => (free(entry) ?? 0) < 0),
      ),
    ],
    ["movements", "Movements"],
  ];
}

interface Props {
  catalogue: Catalogue;
  title: string;
  /** The menu of all catalogues. */
  switcher: ComponentChildren;
  /** Rises whenever the catalogue is loaded again. */
  round: number;
  refresh: () => void;
}

export function CatalogueView({ catalogue, title, switcher, round, refresh }: Props) {
  const [open, setOpen] = useState<Open>();
  const [delivered, setDelivered] = useState<Got["CutList"]>();
  const [news, setNews] = useState<{ text: string }>();
  useEffect(() => {
    const timer = setTimeout(() => setNews(undefined), NEWS_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [news]);
  const named = useLoaded(catalogue.id, () => currencyOfCatalogue(catalogue.id));
  const currency = named.isCurrent ? named.value : undefined;

  async function write(work: () => Promise<string>): Promise<void> {
    setNews(undefined);
    setNews({ text: await work().finally(refresh) });
  }
  // A dialog tells of its closing a moment late, when the next one may be open.
  const editing: Editing = {
    catalogue,
    currency,
    write,
    onClose: () => setOpen((now) => (now === open ? undefined : now)),
  };
  const onEntry: OnEntry = (deed, entry) => setOpen({ deed, entry });
  const views = viewsOf(catalogue);
  const view = views.find(([name]) => name === textIn("view"))?.[0] ?? "";
  const more = [
    { title: "Name and offcuts", icon: Settings2, choose: () => setOpen({ deed: "settings" }) },
    catalogue.stock.length > 0 && { title: "Prices", icon: Coins, choose: () => setOpen({ deed: "prices" }) },
    { title: "Delete the catalogue", icon: Trash2, isDangerous: true, choose: () => setOpen({ deed: "delete" }) },
  ];
  return (
    <>
      <Heading
        title={title}
        badges={
          <span class="stock-tools screen-only">
            {switcher}
            <Menu label="More" icon={Ellipsis} isIconOnly items={more} />
          </span>
        }
      >
        <Button kind="main" icon={Plus} onClick={() => setOpen({ deed: "add" })}>
          New entry
        </Button>
        <Button icon={Truck} onClick={() => setOpen({ deed: "deliver" })}>
          Book a delivery
        </Button>
      </Heading>
      <div class="stock-views screen-only">
        <Segments label="View" value={view} options={views} onChoose={(view) => visit({ view })} />
      </div>
      <section class="card stock-view">
        {(view === "" || view === "offcuts") && (
          <Entries {...{ catalogue, currency, onEntry }} areOffcuts={view === "offcuts"} />
        )}
        {view === "buy" && <ToBuy {...{ catalogue, currency, round, onEntry }} />}
        {view === "movements" && <Movements catalogue={catalogue} />}
      </section>
      {news && (
        <div class="stock-news screen-only">
          <Notice tone="good" title={news.text}>
            <Button kind="quiet" icon={X} label="Dismiss" onClick={() => setNews(undefined)} />
          </Notice>
        </div>
      )}
      {open?.deed === "add" && <EntryDialog {...editing} isOffcut={view === "offcuts"} />}
      {open?.deed === "edit" && <EntryDialog {...editing} entry={open.entry} />}
      {(open?.deed === "counted" || open?.deed === "came") && (
        <CountDialog key={open.entry.id} {...editing} entry={open.entry} way={open.deed} />
      )}
      {open?.deed === "remove" && <RemoveDialog {...editing} entry={open.entry} />}
      {open?.deed === "settings" && <SettingsDialog {...editing} />}
      {open?.deed === "prices" && <PricesDialog {...editing} />}
      {open?.deed === "delete" && <DeleteDialog {...editing} />}
      {open?.deed === "deliver" && (
        <ListSource
          title="Book a delivery"
          hint="Each line gives an entry’s name, or its material and size, and how many have come. You see what each line does before it is booked."
          unit={catalogue.unit}
          plainly={byNameAlone}
          onRead={setDelivered}
          onClose={editing.onClose}
        />
      )}
      {delivered && !open && <DeliveryDialog {...editing} list={delivered} onClose={() => setDelivered(undefined)} />}
    </>
  );
}
