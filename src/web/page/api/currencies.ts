// A catalogue names no currency. Only jobs and profiles do.

import { LARGEST_PAGE, get } from "./client";
import type { Got, Job } from "./types";

/** That of its latest job, or else the one that all profiles agree on. */
export async function currencyOfCatalogue(id: string): Promise<string | undefined> {
  const { items: jobs } = await get<Got["JobPage"]>(`/v1/jobs?limit=${LARGEST_PAGE}`);
  const latest = jobs.find(({ catalogue }) => catalogue === id);
  const ofJob = latest && (await get<Job>(`/v1/jobs/${latest.id}/input`)).prices?.currency;
  if (ofJob) return ofJob;
  const { items: profiles } = await get<Got["ProfileList"]>("/v1/profiles");
  const named = profiles.flatMap(({ prices }) => prices?.currency ?? []);
  return new Set(named).size === 1 ? named[0] : undefined;
}
