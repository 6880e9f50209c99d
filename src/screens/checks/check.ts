import type { Box, ScreenState } from '../../../schemas/screen.js';
import type { Layout, TextLine } from '../layout.js';

/** Why a picture is not healthy. */
export interface Sign {
  state: Exclude<ScreenState, 'healthy'>;
  /** Completes "The screenshot shows …". */
  shows: string;
  /** The text seen, if text decided it. */
  quote?: string;
  region?: Box;
  rule?: string;
}

export type Check = (layout: Layout) => Sign | undefined;

export function quoting(state: Sign['state'], line: TextLine | undefined): Sign | undefined {
  return (
    line && {
      state,
      shows: `"${line.text}"`,
      quote: line.text,
      region: { x: line.x, y: line.y, width: line.width, height: line.height },
    }
  );
}

export const largestOf = (lines: TextLine[]): TextLine | undefined => lines.toSorted((a, b) => b.height - a.height)[0];
