import type { Root, RootContent } from 'mdast';
import { absolutePath, type Project } from '../project/project.js';
import { readText } from '../project/read.js';
import { lineOf, parseMarkdown, plainText, sectionOf } from '../support/markdown.js';
import { messageOf } from '../support/refusal.js';
import type { Journey } from './journeys.js';
import { readSpecCoverage, type CoverageLine } from './spec-coverage.js';

export interface JourneyStep {
  text: string;
  line: number;
  /** The heading that groups it, such as "Phase 2: Search". */
  phase?: string;
}

export interface JourneyDocument {
  steps: JourneyStep[];
  coverage: CoverageLine[];
  /** Why journey.md could not be read. */
  problem?: string;
}

const STEP_HEADING = /^(step\s*\d+|\d+[.)])\s*[:.\-–—]?\s*/i;

function readSteps(root: Root): JourneyStep[] {
  const elsewhere = new Set<RootContent>(
    sectionOf(
      root,
      /\bspec\w* coverage|^\W*(coverage|notes?|prerequisites?|preconditions?|references?|acceptance criteria)\W*$/i,
    ),
  );
  const labelled = new Set<RootContent>(
    sectionOf(root, /^\W*((journey|user|test) )?(steps|flow|walkthrough|phase\b.*)\W*$/i),
  );
  const nodes = root.children.filter((node) => !elsewhere.has(node));
  const headings = nodes.filter((node) => node.type === 'heading' && STEP_HEADING.test(plainText(node)));
  const steps: JourneyStep[] = [];
  let phase: string | undefined;
  let open: JourneyStep | undefined;
  for (const node of nodes) {
    const text = plainText(node);
    if (node.type === 'heading') {
      open = headings.includes(node) ? { text: text.replace(STEP_HEADING, ''), line: lineOf(node), phase } : undefined;
      if (open) steps.push(open);
      else phase = /^(phase|part|act)\b/i.test(text) ? text : undefined;
    } else if (open) open.text += ` ${text}`;
    else if (headings.length > 0) continue;
    else if (node.type === 'list' && (labelled.size > 0 ? labelled.has(node) : node.ordered))
      steps.push(...node.children.map((item) => ({ text: plainText(item), line: lineOf(item), phase })));
    else if (node.type === 'table' && labelled.has(node))
      steps.push(...node.children.slice(1).map((row) => ({ text: plainText(row), line: lineOf(row), phase })));
  }
  return steps;
}

export function readJourneyDocument(project: Project, journey: Journey): JourneyDocument {
  if (!journey.document) return { steps: [], coverage: [], problem: `${journey.folder} has no journey.md.` };
  try {
    const root = parseMarkdown(readText(absolutePath(project, journey.document)), journey.document);
    return { steps: readSteps(root), coverage: readSpecCoverage(root) };
  } catch (error) {
    return { steps: [], coverage: [], problem: messageOf(error) };
  }
}
