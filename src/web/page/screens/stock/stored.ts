// The changes that the screen makes to a stored catalogue.

import { change } from "../../api/act";
import { contentsOf, send } from "../../api/client";
import { Problem } from "../../api/problem";
import type { Catalogue, Stock, Unit } from "../../api/types";
import { go } from "../../frame/address";

/** A write that meets a newer version starts again, this often at most. */
const MOST_TRIES = 3;

/** What each dialog of a catalogue gets. */
export interface Editing {
  catalogue: Catalogue;
  currency?: string;
  /** Makes a change and says what it gives. Whatever comes of it, the screen then shows the stock as it is. */
  write: (work: () => Promise<string>) => Promise<void>;
  onClose: () => void;
}

export const REPEATED = "This had already been booked, and was not booked twice.";

export const pathOf = ({ id }: Pick<Catalogue, "id">): string => `/v1/catalogues/${id}`;
export const entryPath = (catalogue: Catalogue, id: string): string =>
  `${pathOf(catalogue)}/stock/${encodeURIComponent(id)}`;
export const isOutdated = (error: unknown): boolean => error instanceof Problem && error.status === 412;

export async function create(name: string, unit: Unit, stock: Stock[]): Promise<void> {
  const usualOffcut = unit === "in" ? { length: 20, width: 8 } : { length: "500 mm", width: "200 mm" };
  const { answer } = await change<Catalogue>("POST", "/v1/catalogues", { name, unit, min_offcut: usualOffcut, stock });
  go(`/stock/${answer.id}`);
}

/** Puts what `revise` makes of the latest version, so that no commit is wiped out in between. */
export async function replace(
  catalogue: Catalogue,
  path: string,
  revise: (latest: Catalogue) => unknown,
): Promise<void> {
  for (let tries = 1; ; tries++) {
    const response = await send(pathOf(catalogue), { cache: "no-store" });
    const revised = revise(await contentsOf<Catalogue>(response));
    try {
      await change("PUT", path, revised, { "If-Match": response.headers.get("ETag") ?? "" });
      return;
    } catch (error) {
      if (!isOutdated(error) || tries === MOST_TRIES) throw error;
    }
  }
}
