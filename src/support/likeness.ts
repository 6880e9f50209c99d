import { distance } from 'fastest-levenshtein';
import { spaced } from './words.js';

/** The share of items that two sets have in common, from 0 to 1. */
export function overlap<T>(one: Set<T>, other: Set<T>): number {
  const shared = [...one].filter((item) => other.has(item)).length;
  return shared / Math.max(1, one.size + other.size - shared);
}

/** A text's pairs of neighbouring words, numbers aside. */
export function phrasesOf(text: string): Set<string> {
  const words = spaced(text.replace(/\d+/g, ' ').replace(/\p{Script=Han}/gu, '$& ')).split(' ');
  return new Set(words.slice(1).map((word, index) => `${words[index]} ${word}`));
}

/** The options that are spelled most like `wanted`, nearest first. */
export function nearest(wanted: string, options: string[], count: number): string[] {
  const remoteness = (option: string): number =>
    distance(wanted.toLowerCase(), option.toLowerCase()) / Math.max(1, wanted.length, option.length);
  const ranked = [...new Set(options)].map((option) => ({ option, remoteness: remoteness(option) }));
  return ranked
    .sort((a, b) => a.remoteness - b.remoteness)
    .slice(0, count)
    .map(({ option }) => option);
}
