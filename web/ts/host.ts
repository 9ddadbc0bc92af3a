// What the Rust side asks of its surroundings; src/host.rs declares the same.

import type { Format, Problem } from "./generated/alpaga.js";

/** A small head, and perhaps a body for what grows with the game. Both are moved between threads, not copied. */
export type Message = [head: Uint8Array<ArrayBuffer>, body?: Uint8Array<ArrayBuffer>];

export const buffers = (message: Message): ArrayBuffer[] => message.flatMap((part) => part?.buffer ?? []);

export interface SolverWorker {
  post(...request: Message): void;
  /** No job is under way, so the worker should keep no process alive. */
  rest(): void;
  terminate(): void;
}

export interface Editor {
  setText(text: string, isAnotherGame: boolean): void;
  setProblems(problems: Problem[]): void;
  setMode(readonly: boolean, format: Format | null): void;
  reveal(from: number, to: number): void;
  replace(from: number, to: number, text: string): void;
  destroy(): void;
}

export interface SolverHost {
  spawn(onReply: (...reply: Message) => void, onDeath: (cause: string) => void): SolverWorker;
}

export interface PageHost extends SolverHost {
  editor(parent: Element, onText: (text: string) => void, onSolve: () => void): Promise<Editor>;
  layout(dot: string, signal: AbortSignal): Promise<string>;
  /** Packs texts, each under its file name. Only the playground has it. */
  zip: ((files: [string, string][]) => Uint8Array) | undefined;
  playground: string | undefined;
}
