// Fits assets/screen-weights.json: node scripts/screens/fit.js <folder>…
// Each folder has an expected.tsv that gives each `file` a `label`.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { expectedIn } from '../../bench/corpus-files.js';
import { openProject } from '../../dist/src/project/project.js';
import { Layout } from '../../dist/src/screens/layout.js';
import { readingOfPage } from '../../dist/src/screens/page-readings.js';
import { readScreens } from '../../dist/src/screens/read-screens.js';
import { STATES } from '../../dist/src/screens/signs.js';
import { Space } from '../../dist/src/screens/space.js';
import { oddsOf } from '../../dist/src/screens/weighing.js';

const ROUNDS = 600;
const STEP = 0.08;
const SHRINKAGE = 0.08;
/** A real picture counts as this many generated ones. */
const WEIGHT_OF_REAL = 4;

async function examplesIn(folder) {
  const rows = expectedIn(dirname(folder), basename(folder)).filter(({ label }) => label);
  const context = { project: openProject(folder), signal: new AbortController().signal, progress: () => undefined };
  const pictures = await readScreens(
    context,
    rows.map(({ file }) => file),
  );
  return rows.flatMap(({ file, label, path }) => {
    const page = existsSync(`${path}.page`) && readingOfPage(JSON.parse(readFileSync(`${path}.page`, 'utf8')), '');
    return [pictures.get(file).reading, page].filter(Boolean).map((reading) => {
      const layout = new Layout(reading);
      return { label, layout, space: new Space(layout), weight: page ? 0.5 : WEIGHT_OF_REAL };
    });
  });
}

/** A screen has a state if any of its suspects marks it, and nobody says which: so the likeliest learn most. */
function gradientOf(bags, weights) {
  const gradient = new Map();
  for (const { suspects, isPositive, weight } of bags) {
    const odds = suspects.map((suspect) => oddsOf(suspect, weights));
    const best = Math.max(...odds);
    const shares = odds.map((own) => Math.exp(2 * (own - best)));
    const total = shares.reduce((sum, share) => sum + share, 0);
    const error = (1 / (1 + Math.exp(-best)) - Number(isPositive)) * weight;
    suspects.forEach(({ kind, traits }, index) => {
      for (const [name, value] of [['base', 1], ...Object.entries(traits)]) {
        const key = `${kind} ${name}`;
        gradient.set(key, (gradient.get(key) ?? 0) + (error * value * shares[index]) / total);
      }
    });
  }
  return gradient;
}

/** Logistic regression by Adam. */
function fit(bags, weights) {
  const moments = new Map();
  for (let round = 0; round < ROUNDS; round++) {
    for (const [key, slope] of gradientOf(bags, weights)) {
      const [kind, name] = key.split(' ');
      const weight = (weights[kind] ??= {})[name] ?? 0;
      const pull = slope + (name === 'base' ? 0 : weight * SHRINKAGE * 2);
      const [mean, square] = moments.get(key) ?? [0, pull ** 2];
      const next = [mean * 0.9 + pull * 0.1, square * 0.99 + pull ** 2 * 0.01];
      moments.set(key, next);
      weights[kind][name] = weight - (STEP * next[0]) / (Math.sqrt(next[1]) + 1e-6);
    }
  }
}

const examples = [];
for (const folder of process.argv.slice(2)) examples.push(...(await examplesIn(resolve(folder))));
const weights = {};
STATES.forEach(({ state, checks, searches }, rank) => {
  // A screen in a state that takes precedence may be in this one too.
  const rivals = ['healthy', ...STATES.slice(rank + 1).map((later) => later.state)];
  const bags = examples
    .filter(
      ({ label, layout }) => rivals.includes(label) || (label === state && !checks.some((check) => check(layout))),
    )
    .map(({ label, layout, space, weight }) => ({
      suspects: searches.flatMap((search) => search(layout, space)),
      isPositive: label === state,
      weight,
    }));
  fit(
    bags.filter(({ suspects }) => suspects.length > 0),
    weights,
  );
});
const rounded = (_, value) => (typeof value === 'number' ? Math.round(value * 100) / 100 : value);
writeFileSync(new URL('../../assets/screen-weights.json', import.meta.url), `${JSON.stringify(weights, rounded, 2)}\n`);
