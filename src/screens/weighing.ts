import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { packagePath } from '../project/package.js';
import type { Suspect } from './checks/check.js';

const weightsSchema = z.record(z.string(), z.record(z.string(), z.number()));
/** For each kind of suspect, what each trait adds to its log-odds. scripts/screens/fit.js writes them. */
export type Weights = z.infer<typeof weightsSchema>;

let fitted: Weights | undefined;
const fittedWeights = (): Weights =>
  (fitted ??= weightsSchema.parse(JSON.parse(readFileSync(packagePath('assets/screen-weights.json'), 'utf8'))));

export function oddsOf({ kind, traits }: Suspect, weights = fittedWeights()): number {
  const own = weights[kind] ?? {};
  return Object.entries(traits).reduce(
    (total, [name, value]) => total + (own[name] ?? 0) * Number(value),
    own.base ?? 0,
  );
}

export const chanceOf = (suspect: Suspect): number => 1 / (1 + Math.exp(-oddsOf(suspect)));
