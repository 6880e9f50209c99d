import { z } from 'zod';
import { resultSchema, type Outcome, type Result } from '../../schemas/result.js';
import type { Context } from '../project/project.js';

type Fields<Shape extends z.ZodRawShape> = z.infer<z.ZodObject<Shape>>;

interface Definition<Input extends z.ZodRawShape, Own extends z.ZodRawShape> {
  name: string;
  title: string;
  description: string;
  /** "reads" leaves the user's files alone; "writes" edits them; "runs" starts the project's own code. */
  effect: 'reads' | 'writes' | 'runs';
  input: Input;
  output: Own;
  run: (args: Fields<Input>, context: Context) => Promise<Outcome<Fields<Own>>>;
  /** The fields to reorder when a result is too long for one reply, and so loses the tails of its lists. */
  worstFirst?: (result: Partial<Fields<Own>>) => Partial<Fields<Own>>;
  /** The list that matters least, which loses its entries before any other: those from this index on. */
  spare?: (result: Partial<Fields<Own>>) => { list?: unknown[]; from: number };
  /** The text form of the tool's own fields, where a plain listing would not do. */
  render?: (result: Result & Partial<Fields<Own>>) => { text: string; covers: string[] };
}

export interface Tool extends Pick<
  Definition<z.ZodRawShape, z.ZodRawShape>,
  'name' | 'title' | 'description' | 'effect'
> {
  input: z.ZodObject;
  output: z.ZodObject;
  run: (args: unknown, context: Context) => Promise<Outcome>;
  worstFirst: (result: Result) => Result;
  spare?: (result: Result) => { list?: unknown[]; from: number };
  render?: (result: Result) => { text: string; covers: string[] };
}

const project = z.string().optional().describe('Project folder');

export function defineTool<Input extends z.ZodRawShape, Own extends z.ZodRawShape>(
  definition: Definition<Input, Own>,
): Tool {
  const { input, output, run, render, spare, worstFirst } = definition;
  return {
    ...definition,
    // Built on demand: a command-line call needs one tool's schemas, not all.
    get input() {
      return z.strictObject({ ...input, project });
    },
    // Own fields are optional because a "running" reply has none.
    get output() {
      return resultSchema.extend(z.object(output).partial().shape);
    },
    run: (args, context) => run(z.object(input).parse(args), context),
    worstFirst: (result) => ({ ...result, ...worstFirst?.(result as Result & Partial<Fields<Own>>) }),
    spare: spare && ((result) => spare(result as Result & Partial<Fields<Own>>)),
    render: render && ((result) => render(result as Result & Partial<Fields<Own>>)),
  };
}
