import { worstFirst } from '../../schemas/finding.js';
import type { Picture, Result } from '../../schemas/result.js';
import { absolutePath, openProject, type Context, type Project } from '../project/project.js';
import { isFile } from '../project/read.js';
import { masked, secretMask } from '../project/secrets.js';
import { newId, remember, removeStored, STORE, storedNames } from '../project/store.js';
import { messageOf, Refusal, refuse } from '../support/refusal.js';
import { checkArguments } from './arguments.js';
import type { Tool } from './tool.js';

export interface Answer {
  tool: Tool;
  project: Project;
  result: Result;
  pictures: Picture[];
}

export const findTool = (tools: Tool[], name: string): Tool =>
  tools.find((tool) => tool.name === name) ??
  refuse(`There is no tool "${name}". The tools are ${tools.map((tool) => tool.name).join(', ')}.`);

const optionalText = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);

const KEPT_PICTURES = 20;

/** Some clients drop pictures, and a terminal shows none. */
function savePicture(project: Project, picture?: Picture): { sheetFile?: string } {
  if (!picture) return {};
  const older = storedNames(project, 'cache/pictures');
  for (const name of older.slice(0, -KEPT_PICTURES)) removeStored(project, 'cache/pictures', name);
  const name = `cache/pictures/${newId()}.${picture.mimeType === 'image/png' ? 'png' : 'jpg'}`;
  remember(project, name, picture.data);
  return isFile(absolutePath(project, `${STORE}/${name}`)) ? { sheetFile: `${STORE}/${name}` } : {};
}

/** The one path from raw arguments to a result, for both front ends. */
export async function callTool(
  tool: Tool,
  given: Record<string, unknown>,
  hooks: Omit<Context, 'project'>,
): Promise<Answer> {
  const args = checkArguments(tool, given);
  const project = openProject(optionalText(args.project), optionalText(args.spec));
  const progress = (message: string): void => hooks.progress(secretMask(project)(message));
  const { pictures = [], verdict, summary, findings, ...rest } = await tool.run(args, { ...hooks, progress, project });
  const result = { verdict, summary, findings: worstFirst(findings), ...rest, ...savePicture(project, pictures[0]) };
  return { tool, project, pictures, result: masked(result, secretMask(project)) };
}

export function explain(error: unknown): string {
  if (error instanceof Refusal) return error.message;
  if (process.env.PROOFLOOP_DEBUG && error instanceof Error) process.stderr.write(`${error.stack}\n`);
  return `proofloop could not finish this call: ${messageOf(error)}`;
}
