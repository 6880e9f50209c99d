import { saysPresent } from '../meaning.js';
import { eventsOf, siteOf, type Assertion } from '../model.js';
import { pathsOf } from '../paths.js';
import { everyPart, stringOf } from '../values.js';
import { checksTypes, type Rule } from './rule.js';

const SOURCE_FILE = /\.([cm]?[jt]sx?|swift|vue|svelte)$/;

/** The path of the code file whose text a positive claim looks into. */
function sourceReadBy({ claim }: Assertion): string | undefined {
  const parts = everyPart(claim);
  const isRead = parts.some((part) => part.kind === 'term' && /^readFile(Sync)?$/.test(part.name));
  const texts = parts.flatMap((part) => stringOf(part) ?? []);
  const isBuilt = texts.some((text) => /(^|\/)(dist|build|out|generated|fixtures?|templates?|tmp)(\/|$)/.test(text));
  return isRead && !isBuilt && saysPresent(claim) && claim.kind !== 'not'
    ? texts.find((text) => SOURCE_FILE.test(text))
    : undefined;
}

export const appNotRun: Rule = {
  name: 'app-not-run',
  severity: 'error',
  about: "The test checks logic that it defines itself, or the text of the app's source.",
  checkTest(test) {
    const sure = [...pathsOf(test).sure];
    const [first] = sure;
    if (!first || !test.usesOnly || sure.some(({ style }) => style === 'unresolved') || checksTypes(test)) return [];
    // A function that is only handed to a matcher is not followed, so what it uses is unknown.
    const claims = eventsOf(test.events, 'assertion').flatMap(({ claim }) => everyPart(claim));
    if (claims.some((part) => part.kind === 'term' && part.base?.kind === 'closure')) return [];
    const readsFiles = /\bread(File|dir)/.test(test.at.module.text);
    const fix = "Import the app's own function or drive its UI, and assert on what that gives.";
    const at = siteOf(test, first);
    if (test.usesOnly === 'itself' && !readsFiles)
      return [
        {
          at,
          fix,
          message:
            'The test uses none of the app: it checks only logic that it defines itself, so no change to the app can fail it.',
        },
      ];
    const [file] = sure.map(sourceReadBy);
    if (!file || !sure.every(sourceReadBy)) return [];
    return [
      {
        at,
        fix,
        message: `The test reads ${file} as text and never runs it, so it passes when that code is wrong or unused.`,
      },
    ];
  },
};
