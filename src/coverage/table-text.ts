import type { TableRow } from '../../schemas/coverage.js';
import { markdownTable } from '../project/markdown-text.js';

const HEADER = [
  'Req ID',
  'Requirement',
  'Crit #',
  'Summary',
  'Journey',
  'Mapped?',
  'Test Step?',
  'Screenshot?',
  'Status',
];

export function tableText(rows: TableRow[]): string {
  const cells = rows.map(({ id, requirement, text, journey, status, proof, step, matched, screenshot, attested }) => {
    const [requirementId = id, number = '1'] = id.split('#');
    const stepCell = step ? `YES ${step}${matched ? ` (inferred: ${matched.join(', ')})` : ''}` : 'NO';
    const pictureCell = screenshot && status !== 'MISSING SCREENSHOT' ? `YES ${screenshot}` : 'NO';
    return [
      requirementId,
      requirement,
      number,
      text,
      journey ?? 'none',
      journey ? 'YES' : 'NO',
      stepCell,
      pictureCell,
      `${status}${proof ? ` (${proof})` : ''}${attested ? `; attested: ${attested}` : ''}`,
    ];
  });
  return markdownTable(HEADER, cells);
}
