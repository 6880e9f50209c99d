import { readFileSync } from 'node:fs';
import { ErrorCode, McpError, type GetPromptResult, type Prompt } from '@modelcontextprotocol/sdk/types.js';
import { packagePath } from '../project/package.js';

// Each prompt is the text of the skill of the same name.
const SKILLS = ['refinement-loop', 'mock-qa-loop'];

const ARGUMENTS = [
  { name: 'project', description: 'Project folder' },
  { name: 'spec', description: 'Spec file or folder' },
];

function readSkill(name: string): { description?: string; body: string } {
  const [, head = '', body = ''] =
    /^---\r?\n([^]*?)\r?\n---\r?\n([^]*)$/.exec(readFileSync(packagePath(`skills/${name}/SKILL.md`), 'utf8')) ?? [];
  return { description: /^description: (.*)/m.exec(head)?.[1], body: body.trim() };
}

export const listPrompts = (): Prompt[] =>
  SKILLS.map((name) => ({ name, description: readSkill(name).description, arguments: ARGUMENTS }));

export function getPrompt(name: string, args: Record<string, string> = {}): GetPromptResult {
  if (!SKILLS.includes(name))
    throw new McpError(ErrorCode.InvalidParams, `There is no prompt "${name}". The prompts are ${SKILLS.join(', ')}.`);
  const { description, body } = readSkill(name);
  const given = Object.fromEntries(ARGUMENTS.flatMap(({ name: key }) => (args[key] ? [[key, args[key]]] : [])));
  const text =
    Object.keys(given).length > 0
      ? `${body}\n\nPass these to every tool that takes them: ${JSON.stringify(given)}`
      : body;
  return { description, messages: [{ role: 'user', content: { type: 'text', text } }] };
}
