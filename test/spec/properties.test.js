import fc from 'fast-check';
import iconv from 'iconv-lite';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readCoverageLine } from '../../dist/src/journeys/spec-coverage.js';
import { criteriaIn } from '../../dist/src/spec/read-spec.js';
import { makeProject, useServer } from '../support.js';

const server = useServer();
const SEEDED = { seed: 2026, numRuns: 100 };
const sentence = fc
  .array(fc.constantFrom('the', 'list', 'shows', 'café', '笔记', 'заметка', '3', 'a|b', '"New"'), {
    minLength: 2,
    maxLength: 6,
  })
  .map((words) => `It ${words.join(' ')}`);
const lineEnd = fc.constantFrom('\n', '\r\n');
const decoy = fc.constantFrom('', '```\n### P9-9: Code\n1. No\n```', '<!--\n### P9-9: Old\n1. No\n-->', '---');

test('the spec reader finds each criterion once, whatever lies between', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.array(sentence, { minLength: 1, maxLength: 12 }), decoy), { minLength: 1, maxLength: 5 }),
      lineEnd,
      async (groups, end) => {
        const text = groups
          .map(
            ([texts, between], index) =>
              `### P0-${index + 1}: Title\n\n${texts.map((line, number) => `${number + 1}. ${line}\n`).join('')}\n${between}\n\n`,
          )
          .join('');
        const { criteria } = await criteriaIn(text.replaceAll('\n', end), 'spec.md');
        expect(criteria.map(({ id, text }) => [id, text])).toEqual(
          groups.flatMap(([texts], index) => texts.map((line, number) => [`P0-${index + 1}#${number + 1}`, line])),
        );
      },
    ),
    SEEDED,
  ));

test('an id that proofloop makes survives an insertion above it', () =>
  fc.assert(
    fc.asyncProperty(fc.uniqueArray(sentence, { minLength: 2, maxLength: 6 }), async (texts) => {
      const ids = async (lines) =>
        (
          await criteriaIn(
            `## Search\n\n### Acceptance Criteria\n\n${lines.map((line) => `- [ ] ${line}\n`).join('')}`,
            'spec.md',
          )
        ).criteria.map(({ id }) => id);
      const before = await ids(texts.slice(1));
      expect(before).toHaveLength(texts.length - 1);
      expect((await ids(texts)).slice(1)).toEqual(before);
    }),
    SEEDED,
  ));

test('the Spec Coverage reader gives back the numbers written, in any spelling', () =>
  fc.assert(
    fc.property(
      fc.array(fc.tuple(fc.integer({ min: 1, max: 40 }), fc.nat(3)), { minLength: 1, maxLength: 5 }),
      fc.constantFrom('-', '–', '—', ' to '),
      fc.constantFrom(', ', ' and ', '、'),
      fc.constantFrom('criteria ', 'Criteria: ', 'AC '),
      (runs, dash, comma, label) => {
        const list = runs.map(([from, more]) => (more ? `${from}${dash}${from + more}` : from)).join(comma);
        const { claims } = readCoverageLine(`P0-2: Search — ${label}${list}; criteria 99 deferred to journey 004`, 1);
        expect(claims).toEqual([
          { numbers: runs.flatMap(([from, more]) => Array.from({ length: more + 1 }, (_, step) => from + step)) },
          { numbers: [99], deferredTo: '004' },
        ]);
      },
    ),
    SEEDED,
  ));

test('a downgrade changes the status word and no other byte', () =>
  fc.assert(
    fc.asyncProperty(
      fc.shuffledSubarray(['Journey', 'Status', 'Notes', 'Last Updated'], { minLength: 4 }),
      fc.constantFrom('%', '**%**', '`%`', '✅ %', '%   '),
      fc.constantFrom('polished', 'Polished', 'POLISHED'),
      fc.constantFrom(
        ['utf8'],
        ['utf8', { addBOM: true }],
        ['utf16le', { addBOM: true }],
        ['utf16be', { addBOM: true }],
        ['win1252'],
        ['mixed'],
      ),
      lineEnd,
      async (columns, decoration, word, encoding, end) => {
        fc.pre(encoding[0] !== 'win1252' || !decoration.includes('✅'));
        const row = (cells) => `| ${columns.map((name) => cells[name]).join(' | ')} |`;
        const line = (Journey, status) =>
          row({
            Journey,
            Status: decoration.replace('%', status),
            Notes: 'polished — très \\| bien',
            'Last Updated': '2026-01-02',
          });
        const encode = (text, name, options) =>
          name === 'mixed'
            ? Buffer.concat([Buffer.from('Na\xefve ', 'latin1'), Buffer.from(`🙂${end}${end}${text}`)])
            : iconv.encode(text, name, options);
        const saved = (status) =>
          encode(
            [
              '# Is it polished?',
              '',
              `| ${columns.join(' | ')} |`,
              '|-|-|-|-|',
              line('001-a', word),
              line('002-café', status),
              '',
            ].join(end),
            ...encoding,
          );
        const project = makeProject({
          'journey-state.md': saved(word),
          'journeys/001-a/journey.md': '',
          'journeys/002-café/journey.md': '',
        });
        await server.call('downgrade-journey', { project, journey: '002', reason: 'Empty list' });
        expect(readFileSync(join(project, 'journey-state.md'))).toEqual(saved('needs-extension'));
      },
    ),
    { ...SEEDED, numRuns: 40 },
  ));
