// The JavaScript API, the same in a browser and in Node.

import type * as Bindings from "./generated/alpaga.js";
import type { Checked, ExportName, FullReport, Instance, Notice, ParsedGame, PlayOptions, Progress, ReportRow } from "./generated/alpaga.js";
import type { Shield, Simulator, SolverOptions } from "./generated/alpaga.js";

export type { Checked, ExportName, Loop, Notice, Outcome, ParsedGame, PlayOptions, PlayOutcome, PlayRound, PlayState, PrioritySet } from "./generated/alpaga.js";
export type { FullReport, Instance, Progress, Report, ReportRow, Role, Score, Seen, Shield, Simulator, Times, Value, Variant } from "./generated/alpaga.js";

/** A model, or a `.gii` or PGSolver game: as text, or as the bytes of its file. */
export type Source = string | Uint8Array;

export interface Options extends SolverOptions {
  /** Stops the work at once. The promise rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called about ten times a second during long work. */
  onProgress?: (progress: Progress) => void;
}

export interface CompareOptions extends Omit<Options, "onProgress"> {
  /** Called with each combination as soon as it is solved, and with its place in the list. */
  onResult?: (instance: Instance, index: number) => void;
}

/** What the functions reject with, unless they were aborted. */
export interface AlpagaError extends Error {
  /** Bad input, a limit that was reached, or a worker that died. */
  code: "invalid" | "limit" | "worker";
  /** The errors in the game, then its warnings. */
  diagnostics: Notice[];
}

export interface Api {
  /** Solves a game off the main thread. */
  solve: (source: Source, options?: Options) => Promise<FullReport>;
  /** Reads a game without solving it. */
  parse: (source: Source, options?: Options) => Promise<ParsedGame>;
  /** Checks a table from INIT, independently of the solver. A result is checked for the question that it answered, unless `win` is given. */
  check: (source: Source, table: ReportRow[] | { strategy: ReportRow[] }, options?: Options) => Promise<Checked>;
  /** Solves a game, and starts a play against the solution. */
  simulate: (source: Source, options?: Omit<Options, "start"> & PlayOptions) => Promise<Simulator>;
  /** Solves a game for probability 1, and gives the shield that guards an agent in it. */
  shield: (source: Source, options?: Options) => Promise<Shield>;
  /** Solves a model for every combination of the ranges among its constants. The last varies fastest. */
  compare: (source: Source, options?: CompareOptions) => Promise<Instance[]>;
  /** Writes what `alpaga --output NAME` does. */
  exportAs: (source: Source, name: ExportName, options?: Options) => Promise<string>;
}

/** @internal `run` gives its work the loaded WebAssembly. */
export function createApi(run: <T>(work: (wasm: typeof Bindings) => Promise<T>) => Promise<T>): Api {
  return {
    solve: (source, options = {}) => run((wasm) => wasm.solve(source, options)),
    parse: (source, options = {}) => run((wasm) => wasm.parse(source, options)),
    check: (source, table, options = {}) => run((wasm) => wasm.check(source, table, options)),
    simulate: (source, options = {}) => run((wasm) => wasm.simulate(source, options)),
    shield: (source, options = {}) => run((wasm) => wasm.shield(source, options)),
    compare: (source, options = {}) => run((wasm) => wasm.compare(source, options)),
    exportAs: (source, name, options = {}) => run((wasm) => wasm.exportAs(source, name, options)),
  };
}
