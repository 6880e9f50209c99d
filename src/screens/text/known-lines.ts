// Lines already read, by their ink. Consecutive screenshots share most of theirs, so workers tell each other what they read.

export interface Recognised {
  text: string;
  /** From 0 to 1. */
  confidence: number;
}

export interface LineNews {
  lines: [key: string, read: Recognised][];
}

/** The least confidence at which a line counts as text. */
export const LEGIBLE = 0.72;

export const knownLines = new Map<string, Recognised>();

/** A worker replaces these. Two that start on like pictures work from opposite ends, and meet in the middle. */
export const sharing: { backwards: boolean; announce: (news: LineNews) => void } = {
  backwards: false,
  announce: () => undefined,
};

export function learn({ lines }: LineNews): void {
  for (const [key, read] of lines) knownLines.set(key, read);
}
