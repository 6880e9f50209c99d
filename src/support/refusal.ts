/** A call that cannot be carried out. The message says how to correct it. */
export class Refusal extends Error {}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const codeOf = (error: unknown): unknown => (error instanceof Error && 'code' in error ? error.code : undefined);

export function refuse(message: string): never {
  throw new Refusal(message);
}
