// Neither a catalogue nor the report names a currency. Only jobs and profiles do.

import { LARGEST_PAGE, get } from "./client";
import type { Got, Job, Status } from "./types";

/** Each costs a request for its whole input. */
const JOBS_OF_A_CATALOGUE = 10;
const JOBS_OF_A_REPORT = 200;
/** The list cannot be asked for the day on which jobs ended or were cut, so all of it is read. */
const MOST_PAGES = 10;

/** By the job's id, as an input never changes. */
const known = new Map<string, string[]>();

/** Empty without prices, and "" for prices in no named currency. */
async function ofJob({ id }: Status): Promise<string[]> {
  const job = await get<Job>(`/v1/jobs/${id}/input`);
  return job.stock?.some(({ cost }) => typeof cost === "number") ? [job.prices?.currency ?? ""] : [];
}

/** Each currency once. */
async function ofJobs(jobs: Status[]): Promise<string[]> {
  for (const job of jobs) if (!known.has(job.id)) known.set(job.id, await ofJob(job));
  return [...new Set(jobs.flatMap(({ id }) => known.get(id) ?? []))].sort();
}

/** The one that its latest jobs name, or else the profiles. None if they differ. */
export async function currencyOfCatalogue(id: string): Promise<string | undefined> {
  const { items: jobs } = await get<Got["JobPage"]>(`/v1/jobs?limit=${LARGEST_PAGE}`);
  const latest = jobs.filter(({ catalogue }) => catalogue === id).slice(0, JOBS_OF_A_CATALOGUE);
  let named = (await ofJobs(latest)).filter(Boolean);
  if (named.length === 0) {
    const { items: profiles } = await get<Got["ProfileList"]>("/v1/profiles");
    named = profiles.flatMap(({ prices }) => prices?.currency ?? []);
  }
  return new Set(named).size === 1 ? named[0] : undefined;
}

/** Those of all priced jobs that a report may count, with "" for none. Empty if there are too many jobs to tell. */
export async function currenciesOfReport(isOfCut: boolean, from: string, to: string): Promise<string[]> {
  const [start, end] = [from ? Date.parse(`${from}T00:00`) : 0, to ? Date.parse(`${to}T24:00`) : Infinity];
  const mayCount = (job: Status): boolean => {
    const moment = Date.parse((isOfCut ? job.committed_at : job.finished_at) ?? "");
    // A job that was begun before the period may have sheets booked within it.
    return moment < end && (isOfCut || moment >= start);
  };
  const jobs: Status[] = [];
  for (let pages = 0, cursor = ""; pages < MOST_PAGES; pages++) {
    const page = await get<Got["JobPage"]>(`/v1/jobs?status=succeeded&limit=${LARGEST_PAGE}${cursor}`);
    jobs.push(...page.items.filter(mayCount));
    if (jobs.length > JOBS_OF_A_REPORT) break;
    if (!page.next_cursor) return ofJobs(jobs);
    cursor = `&cursor=${page.next_cursor}`;
  }
  return [];
}
