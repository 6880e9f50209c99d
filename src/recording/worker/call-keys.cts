/** Names a test's calls so that another run of it gives them the same names. */
export class CallKeys {
  private readonly repeats = new Map<string, number>();

  /** The same call made from the same line again gets the next number. */
  next(method: string, frames: string[]): string {
    const place = `${method} ${frames[0]?.replace(/.*[\\/]/, '') ?? ''}`;
    const count = (this.repeats.get(place) ?? 0) + 1;
    this.repeats.set(place, count);
    return `${place} ${count}`;
  }
}
