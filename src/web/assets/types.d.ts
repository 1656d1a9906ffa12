// The API's documents, as far as the page reads them. Sizes are numbers here, as the page only draws them.

export interface Fault { pointer: string; detail: string }
export interface Rect { x: number; y: number; length: number; width: number }
export interface Sides { left: number; right: number; bottom: number; top: number }
export interface Part { id: string; length: number; width: number; rotate: boolean; label?: string; edging?: Sides }
export interface Stock { id: string; length?: number; width: number; cost?: number; material?: string; defects?: Rect[] }
export interface Job { unit: string; parts: Part[]; stock: Stock[]; cutting: { kerf: number } }
export interface Placement extends Rect { part: string; rotated: boolean }
export interface Cut { stage: number; direction: string; at: number; from: number; to: number }
export interface Pattern { stock: string; count: number; placements: Placement[]; cuts: Cut[]; offcuts: Rect[] }
export interface Run { stock: string; length: number; lanes: { part: string; y: number; rotated: boolean; pieces: number }[] }
export interface Usage { stock: string; sheets: number; roll_length: number; waste_percent: number; cost: number }
export interface Metrics {
  sheets: number; patterns: number; pieces: number; waste_percent: number; cost: number; objective: number;
  gap_percent?: number; optimal: boolean; by_stock: Usage[];
}
export interface Plan { patterns: Pattern[]; runs: Run[]; unplaced: { part: string; quantity: number }[]; metrics: Metrics; front: Plan[] }
export interface Progress { phase: string; percent: number; elapsed: number; objective: number | null; lower_bound: number | null }
export interface Status {
  id: string; status: string; name: string | null; created_at: string; warnings: Fault[];
  progress: Progress | null; metrics: Metrics | null; error: { detail: string } | null;
}
export interface TrimLoss {
  key: string | null; jobs: number; sheets: number; stock_area: number; part_area: number; offcut_area: number;
  waste_area: number; waste_percent: number; cost: number; waste_cost: number;
}

// What is on screen: every value as it was typed.
export type Row = Record<string, string>;
export interface Field {
  key: string; title: string; kind: "text" | "size" | "number" | "flag" | "sides" | "rects" | "json" | "choice";
  choices?: string[]; hint?: string; folded?: boolean;
}
export interface Draft { parts: Row[]; stock: Row[]; settings: Row }
