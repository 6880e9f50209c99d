import { placeOf, type Finding } from '../../schemas/finding.js';
import { resultSchema, type Result } from '../../schemas/result.js';
import { isRecord } from '../support/lists.js';
import type { Tool } from './tool.js';

function findingText(finding: Finding): string {
  const lines = [
    `- ${finding.severity} [${finding.rule}] ${[placeOf(finding), finding.message].filter(Boolean).join(' ')}`,
  ];
  if (finding.code) lines.push(finding.code);
  if (finding.fix) lines.push(`Fix: ${finding.fix}`);
  return lines.join('\n').replace(/\n/g, '\n    ');
}

function inline(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(inline).join('; ')}]`;
  if (!isRecord(value)) return String(value);
  return Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => `${key}: ${inline(item)}`)
    .join(', ');
}

const fieldText = (name: string, value: unknown): string =>
  Array.isArray(value) && value.length > 0
    ? `${name}:\n${value.map((item) => `- ${inline(item)}`).join('\n')}`
    : `${name}: ${inline(value)}`;

/** The whole result as text, for clients that show nothing else. */
export function textOf(tool: Tool, result: Result): string {
  const custom = result.verdict === 'running' ? undefined : tool.render?.(result);
  const own = Object.entries(result).filter(
    ([name, value]) => value !== undefined && !(name in resultSchema.shape) && !custom?.covers.includes(name),
  );
  return [
    `${result.verdict.toUpperCase()}: ${result.summary}`,
    custom?.text,
    !custom?.covers.includes('findings') && result.findings.map(findingText).join('\n'),
    own.map(([name, value]) => fieldText(name, value)).join('\n'),
    result.omitted && `${result.omitted} entries are left out here.`,
    result.resultFile && `Whole result: ${result.resultFile}`,
    result.run && `run: ${result.run}`,
    result.next && `Next: ${result.next}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

export const findingsText = (findings: Finding[]): string => findings.map(findingText).join('\n');
