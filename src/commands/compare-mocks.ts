import type { Match } from '../../schemas/capture.js';
import type { Outcome } from '../../schemas/result.js';
import type { Context } from '../project/project.js';
import { remember } from '../project/store.js';
import { compareFolders, sideBySide, type Compared, type Request } from '../screens/compare/pairs.js';

export async function compareMocks(
  request: Request,
  context: Context,
): Promise<Outcome<{ screens: Pick<Compared, 'name' | 'match'>[] }>> {
  const compared = await compareFolders(context, request);
  remember(context.project, 'cache/comparison.json', JSON.stringify(request));
  const count = (match: Match): number => compared.filter((screen) => screen.match === match).length;
  const findings = compared.flatMap((screen) => screen.findings);
  const isFailed = count('fail') + count('partial') > 0;
  const pairs = compared
    .flatMap(({ tiles, match }) => (tiles && (match !== 'pass' || !isFailed) ? [tiles] : []))
    .slice(0, isFailed ? 4 : 1);
  const tally = `${count('pass')} pass, ${count('partial')} partial, ${count('fail')} fail, ${count('skipped')} skipped.`;
  return {
    // A mock with nothing to hold against it is unchecked; a screenshot with no mock is merely extra.
    verdict: isFailed
      ? 'fail'
      : count('pass') > 0 && !compared.some(({ match, mock }) => match === 'skipped' && mock)
        ? 'pass'
        : 'unverified',
    summary:
      pairs.length === 0
        ? `No mock and screenshot could be paired by name. Run capture-screens, or pass the "mocks" and "screenshots" folders. ${tally}`
        : `${isFailed ? `${findings[0]?.message} ` : ''}${tally}`,
    findings,
    screens: compared.map(({ name, match }) => ({ name, match })),
    pictures: pairs.length > 0 ? [await sideBySide(pairs)] : [],
  };
}
