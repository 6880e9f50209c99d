import { absolutePath, type Project } from '../project/project.js';
import { namesIn } from '../project/read.js';
import type { Journey } from './journeys.js';

export interface Review {
  file: string;
  /** "testability", "ui", or "" for a review of both. */
  kind: string;
  round: number;
  timestamped: boolean;
}

const REVIEW = /^(?:(testability|ui)[_-])?review[_-]round[_-]?(\d+)(.*)\.md$/i;

export const reviewFiles = (project: Project, { folder }: Journey): Review[] =>
  namesIn(absolutePath(project, folder)).flatMap((name) => {
    const [, kind = '', round, rest = ''] = REVIEW.exec(name) ?? [];
    return round
      ? {
          file: `${folder}/${name}`,
          kind: kind.toLowerCase(),
          round: Number(round),
          timestamped: /\d{4}-?\d\d-?\d\d/.test(rest),
        }
      : [];
  });
