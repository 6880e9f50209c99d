import { z } from 'zod';
import { screenSchema } from '../../../schemas/capture.js';
import type { Project } from '../../project/project.js';
import { loadJson, remember } from '../../project/store.js';
import type { CaptureRequest } from './session.js';

// A stale row's fix names a screen, which may have been declared in a call and not in the config.

const FILE = 'cache/capture-requests.json';
const requestsSchema = z.record(
  z.string(),
  z.object({
    screen: screenSchema,
    platform: z.enum(['web', 'macos', 'ios']).optional(),
    url: z.string().optional(),
    app: z.string().optional(),
    appearance: z.enum(['light', 'dark', 'both']).optional(),
    output: z.string().optional(),
  }),
);

export function rememberScreens(project: Project, { screens = [], only, ...settings }: CaptureRequest): void {
  if (screens.length === 0) return;
  const added = Object.fromEntries(screens.map((screen) => [screen.name, { ...settings, screen }]));
  remember(project, FILE, JSON.stringify({ ...loadJson(project, FILE, requestsSchema), ...added }));
}

/** Fills in the screens that `only` names and the config lacks, as an earlier call gave them. */
export function withRememberedScreens(project: Project, request: CaptureRequest): CaptureRequest {
  const configured = project.config.capture.screens;
  const earlier = new Map(Object.entries(loadJson(project, FILE, requestsSchema) ?? {}));
  const lacking = (request.screens ? [] : (request.only ?? [])).filter(
    (name) => !configured.some((screen) => screen.name === name),
  );
  const found = lacking.flatMap((name) => earlier.get(name) ?? earlier.get(`${name}-dark`) ?? []);
  if (!found[0]) return request;
  const screens = found.map(({ screen }) => screen);
  const only = request.only?.map((name) => screens.find((screen) => screen.name === `${name}-dark`)?.name ?? name);
  const { screen, ...settings } = found[0];
  return { ...settings, ...request, only, screens: [...configured, ...screens] };
}
