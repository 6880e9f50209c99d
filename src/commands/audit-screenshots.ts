import { readFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { errorsIn, type Finding } from '../../schemas/finding.js';
import type { Outcome } from '../../schemas/result.js';
import type { ScreenState } from '../../schemas/screen.js';
import { linkingOf } from '../coverage/links.js';
import type { Evidence } from '../coverage/model.js';
import { picturesOf, screensOf } from '../coverage/pictures.js';
import { listJourneys, PICTURE, screenshotsOf, selectJourneys } from '../journeys/journeys.js';
import { gapFindings, shotName } from '../journeys/timing.js';
import { expandPaths } from '../project/files.js';
import { groupBy, unique, uniqueBy } from '../support/lists.js';
import { absolutePath, relativePath, type Context, type Project } from '../project/project.js';
import { isFile } from '../project/read.js';
import { Refusal, refuse } from '../support/refusal.js';
import { STORE, storedNames } from '../project/store.js';
import { listOf, plural } from '../support/words.js';
import { judgeScreens, type Screen } from '../screens/classify.js';
import { contactSheet, ON_SHEET } from '../screens/contact-sheet.js';
import { designFaults } from '../screens/design-faults.js';
import { asksFor } from '../screens/expected-states.js';
import { clamped } from '../screens/geometry.js';
import { lapseFindings, verdictFindings } from '../screens/verdicts.js';
import type { Criterion } from '../spec/model.js';

interface Fields {
  screenshots: { file: string; state: ScreenState; text?: string; expectedBy?: string }[];
  questions: string[];
}

const QUESTIONS = [
  'Does each picture show its step done, with real content?',
  'Typography: are sizes and weights few and consistent?',
  'Spacing and alignment: are gaps even and edges lined up?',
  'Colour: is it consistent and legible?',
  'Hierarchy: is the main content or action the first thing seen?',
];

const FIXES: Record<string, string> = {
  blank: 'Wait for content before the screenshot; if none comes, the app did not render.',
  empty: 'Give the step real data and assert it; if it stays empty, the feature does not work.',
  error: 'Fix the cause, and have the test assert the successful state.',
  loading: 'Wait for the loaded content before the screenshot.',
  placeholder: 'Replace the filler or leaked value with real content.',
  desktop: "Capture the app's window only.",
  unreadable: 'Take the screenshot again.',
};

/** For each screenshot of a journey, the criteria whose steps take it; a picture that is only on the way to a step's last has none. */
function purposesOf(evidence: Evidence): { criteria: Map<string, Criterion[]>; passing: Set<string> } {
  const { journeys } = evidence;
  const uses = linkingOf(evidence).links.flatMap((link) => {
    const named = link.journey ? picturesOf(link.step, link.journey, []) : [];
    const files = unique([...named, ...screensOf(evidence, link).map(({ file }) => file)]);
    return files.map((file) => ({ file, criterion: link.criterion }));
  });
  const passing = journeys.flatMap((journey) =>
    journey.steps.flatMap((step) =>
      step.screenshots.length > 1
        ? picturesOf({ ...step, screenshots: step.screenshots.slice(0, -1) }, journey, [])
        : [],
    ),
  );
  return {
    criteria: new Map(
      [...groupBy(uses, ({ file }) => file)].map(([file, list]) => [file, list.map(({ criterion }) => criterion)]),
    ),
    passing: new Set(passing),
  };
}

function twinFindings(screens: Screen[]): Finding[] {
  const groups = groupBy(
    screens.filter(({ reading, state }) => reading && state !== 'blank'),
    ({ file, reading }) => `${dirname(file)} ${reading?.pixelHash}`,
  );
  return [...groups.values()]
    .map((twins) => uniqueBy(twins, ({ file }) => shotName(file)))
    .filter((twins) => twins.length > 1)
    .map((twins) => ({
      rule: 'identical-screenshots',
      severity: 'warning',
      file: twins[1]?.file,
      message: `${listOf(twins.map(({ file }) => basename(file)))} are the same picture, offered for different steps.`,
      fix: 'Check that each step changes what is on screen, and take its picture after the change.',
    }));
}

/** Judges pictures. A state that a criterion asks for is no fault. */
export function screenshotFindings(
  project: Project,
  screens: Screen[],
  evidence?: Evidence,
): { findings: Finding[]; expectedBy: Map<string, string> } {
  const folders = listJourneys(project).map(({ screenshotFolder }) => `${screenshotFolder}/`);
  const purposes = evidence && screens.some(({ sign }) => sign) ? purposesOf(evidence) : undefined;
  const expectedBy = new Map<string, string>();
  const findings = screens.flatMap(({ file, state, sign, needsLook, reading, attested, lapsed }): Finding[] => {
    const notes = [
      ...(reading && state !== 'desktop' ? designFaults(reading, file) : []),
      ...lapseFindings(lapsed, file),
    ];
    if (attested) return [...verdictFindings(attested, file, sign && `it shows ${sign.shows}`), ...notes];
    if (needsLook)
      return [
        {
          rule: 'unread-text',
          severity: 'warning',
          file,
          message: `Much of the text in ${basename(file)} cannot be read, perhaps because of its script, so its state is unknown.`,
          fix: 'Look at it with "view", then record-verdict.',
        },
      ];
    if (!sign) return notes;
    const criteria = purposes?.criteria.get(file) ?? [];
    const asking = criteria.find(({ text }) => asksFor(text, sign));
    if (asking) return (expectedBy.set(file, asking.id), notes);
    // A picture that proves no criterion may show the state that its own name announces, or a wait in progress.
    const isAnnounced =
      purposes !== undefined &&
      folders.some((folder) => file.startsWith(folder)) &&
      criteria.length === 0 &&
      new RegExp(
        `${state}${{ empty: '|no-?(results|items|data)', loading: '|progress|wait' }[state as string] ?? ''}`,
      ).test(shotName(file));
    const isOnTheWay = purposes?.passing.has(file) && (state === 'loading' || state === 'empty');
    const against = criteria.length > 0 ? `, offered as proof of ${listOf(criteria.map(({ id }) => id))}` : '';
    return [
      {
        rule: sign.rule ?? `${state}-screen`,
        severity: isAnnounced || isOnTheWay ? 'warning' : 'error',
        file,
        message: `${basename(file)} shows ${sign.shows.replace(/\.$/, '')}${against}.`,
        fix: FIXES[state],
      },
      ...notes,
    ];
  });
  return {
    expectedBy,
    findings: [
      ...findings,
      ...twinFindings(screens),
      ...gapFindings(
        project,
        screens.map(({ file }) => file),
      ),
    ],
  };
}

async function closeUpOf(
  project: Project,
  { file, reading, problem }: Screen,
  region?: number[],
): Promise<Outcome['pictures']> {
  if (!reading) refuse(`${file} cannot be shown. ${problem}`);
  const [x = 0, y = 0, width = reading.width, height = reading.height] = region ?? [];
  const box = clamped({ x, y, width, height }, reading);
  if (box.width < 1 || box.height < 1)
    refuse(
      `"region" is [x, y, width, height], and must lie within the picture's ${reading.width}×${reading.height} pixels.`,
    );
  const { closeUp } = await import('../screens/drawing.js');
  return [await closeUp(readFileSync(absolutePath(project, file)), box)];
}

/** A screenshot by its path, or by its file name alone if only one has it. */
export function findScreenshot(project: Project, name: string, among: string[]): string {
  if (isFile(absolutePath(project, name))) return relativePath(project, name);
  const recorded = storedNames(project, 'runs').map((run) => `${STORE}/runs/${run}/screens/${name}`);
  const latest = recorded.findLast((path) => isFile(absolutePath(project, path)));
  if (latest) return latest;
  const [only, second] = among.filter((file) => basename(file) === name);
  return only && !second
    ? only
    : refuse(
        `${only ? 'Several screenshots are' : 'No screenshot is'} named ${name}. Pass its path from the project's folder.`,
      );
}

// Loaded on demand: an audit of given pictures needs neither the spec nor the tests.
const gather = async (context: Context): Promise<Evidence> =>
  (await import('../evidence/gather.js')).gatherEvidence(context, 'all');

/** The last screen of each recorded test, for a project whose tests keep no screenshots of their own. */
async function auditEndScreens(
  context: Context,
): Promise<{ judged: Screen[]; findings: Finding[]; expectedBy: Map<string, string> }> {
  const { endScreenFindings, endScreens } = await import('../coverage/end-screens.js');
  const evidence = await gather(context);
  const ends = endScreens(evidence);
  const findings = endScreenFindings(evidence, ends);
  const unblamed = ends.filter(({ screen }) => screen.sign && !findings.some(({ file }) => file === screen.file));
  const expectedBy = new Map(unblamed.map(({ screen, result }) => [screen.file, result.path.at(-1) ?? '']));
  return { judged: ends.map(({ screen }) => screen), findings, expectedBy };
}

async function auditFiles(context: Context, files: string[]): ReturnType<typeof auditEndScreens> {
  const judged = await judgeScreens(context, files);
  const folders = listJourneys(context.project).map(({ screenshotFolder }) => `${screenshotFolder}/`);
  const needsSpec = judged.some(({ sign, file }) => sign && folders.some((folder) => file.startsWith(folder)));
  const unlessRefused = (error: unknown): undefined | Promise<never> =>
    error instanceof Refusal ? undefined : Promise.reject(error);
  const evidence = needsSpec ? await gather(context).catch(unlessRefused) : undefined;
  return { judged, ...screenshotFindings(context.project, judged, evidence) };
}

export async function auditScreenshots(
  args: { journey?: string; paths?: string[]; view?: string; region?: number[] },
  context: Context,
): Promise<Outcome<Fields>> {
  const { project } = context;
  if (args.region && !args.view) refuse('"region" needs "view": the screenshot to cut it from.');
  const ofJourneys = (wanted?: string): string[] =>
    selectJourneys(listJourneys(project), wanted).flatMap((journey) => screenshotsOf(project, journey));
  let files = args.paths?.length
    ? await expandPaths(project, args.paths, (file) => PICTURE.test(file))
    : ofJourneys(args.journey ?? (args.view && 'all'));
  if (args.view) files = [findScreenshot(project, args.view, files)];
  const wantsRecorded = files.length === 0 && !args.paths?.length && listJourneys(project).length === 0;
  const { judged, findings, expectedBy } = await (wantsRecorded
    ? auditEndScreens(context)
    : auditFiles(context, files));
  if (judged.length === 0) {
    const summary = 'There are no screenshots to audit.';
    return {
      verdict: 'unverified',
      summary,
      screenshots: [],
      findings: [
        {
          rule: 'no-screenshots',
          severity: 'warning',
          message: summary,
          fix: 'Run run-ui-tests to make them, or pass "paths" to PNG, JPEG or WebP files.',
        },
      ],
    };
  }
  const suspicion = ({ file, sign, needsLook, attested }: Screen): number =>
    (attested ? attested.verdict !== 'pass' : sign && !expectedBy.has(file)) ? 2 : needsLook ? 1 : 0;
  const screens = judged.toSorted((a, b) => suspicion(b) - suspicion(a));
  const errors = errorsIn(findings);
  const unread = findings.filter(({ rule }) => rule === 'unread-text');
  const [only] = screens;
  const sheetNote = screens.length > ON_SHEET ? ` The sheet shows the first ${ON_SHEET}.` : '';
  return {
    verdict: errors.length > 0 ? 'fail' : unread.length > 0 ? 'unverified' : 'pass',
    summary:
      (errors[0]
        ? `${errors[0].message} ${errors.length} of ${plural(judged.length, 'screenshot')} faulty.`
        : (unread[0]?.message ?? `No faulty state in ${plural(judged.length, 'screenshot')}.`)) + sheetNote,
    findings,
    screenshots: screens.map(({ file, state, sign, reading }) => ({
      file,
      state,
      text: args.view ? reading?.lines.map(({ text }) => text).join('\n') : sign?.quote,
      expectedBy: expectedBy.get(file),
    })),
    questions: QUESTIONS,
    pictures: args.view && only ? await closeUpOf(project, only, args.region) : [await contactSheet(project, screens)],
    next: args.paths || args.view ? undefined : 'coverage-table',
  };
}
