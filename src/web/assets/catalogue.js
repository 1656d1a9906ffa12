// One stored catalogue, and the changes that the page makes to it.

/** @import { Catalogue, Stock } from "./types" */
import { change } from "./act.js";
import { Problem, contentsOf, send } from "./api.js";

/** A write that meets a newer version starts again, this often at most. */
const MOST_TRIES = 3;

export class StoredCatalogue {
  /** @param {string} id @param {() => Promise<unknown>} changed shows how things stand */
  constructor(id, changed) {
    this.path = `/v1/catalogues/${id}`;
    this.changed = changed;
  }

  /** @returns {Promise<{catalogue: Catalogue, version: string}>} */
  async read() {
    const response = await send(this.path, { cache: "no-store" });
    return { catalogue: await contentsOf(response), version: response.headers.get("ETag") ?? "" };
  }

  /** @param {string} id */
  entryPath(id) {
    return `${this.path}/stock/${encodeURIComponent(id)}`;
  }

  /** Whatever comes of the request, the page then shows the stock as it is.
   * @template T @param {() => Promise<T>} request */
  async write(request) {
    try {
      return await request();
    } finally {
      await this.changed().catch(() => {});
    }
  }

  /** Replaces what `revise` makes of the latest version, so that no commit is wiped out in between.
   * @param {string} path @param {(catalogue: Catalogue) => Catalogue | Stock | null} revise null where nothing is left to do */
  replace(path, revise) {
    return this.write(async () => {
      for (let tries = 1; ; tries++) {
        const { catalogue, version } = await this.read();
        const revised = revise(catalogue);
        try {
          return revised && (await change("PUT", path, revised, { "If-Match": version }));
        } catch (error) {
          if (!(error instanceof Problem && error.status === 412) || tries === MOST_TRIES) throw error;
        }
      }
    });
  }
}
