import type { Box, ScreenState } from '../../../schemas/screen.js';
import type { Layout, TextLine } from '../layout.js';
import { Space } from '../space.js';

/** Why a picture is not healthy. */
export interface Sign {
  state: Exclude<ScreenState, 'healthy'>;
  /** Completes "The screenshot shows …". */
  shows: string;
  /** The text seen, if text decided it. */
  quote?: string;
  region?: Box;
  rule?: string;
  /** Only layout or colour speaks for it, so it asks for a look and contradicts no test. */
  isCircumstantial?: boolean;
  /** Worth a look, and no more. */
  isFaint?: boolean;
}

export type Check = (layout: Layout) => Sign | undefined;

/** What is seen of a suspect, each from 0 to 1. assets/screen-weights.json says how much each counts. */
export type Traits = Record<string, number | boolean>;

/** A line or shape that may mark a state. */
export interface Suspect {
  sign: Sign;
  /** Suspects of one kind share their weights. */
  kind: string;
  traits: Traits;
  /** Its words or shape say the state outright. */
  isTelling?: boolean;
}

export type Search = (layout: Layout, space: Space) => Suspect[];

export const quoted = (state: Sign['state'], line: TextLine): Sign => ({
  state,
  shows: `"${line.text}"`,
  quote: line.text,
  region: { x: line.x, y: line.y, width: line.width, height: line.height },
});

export function quoting(state: Sign['state'], line: TextLine | undefined): Sign | undefined {
  return line && quoted(state, line);
}
