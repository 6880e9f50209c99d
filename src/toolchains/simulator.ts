import { z } from 'zod';
import { refuse } from '../support/refusal.js';
import { listOf } from '../support/words.js';

const deviceSchema = z.object({
  name: z.string(),
  udid: z.string(),
  state: z.string(),
  dataPath: z.string().optional(),
});
const devicesSchema = z.object({
  devices: z.record(z.string(), z.array(deviceSchema)),
});

/** From `simctl list devices --json`: the wanted simulator; else the one that is booted; else an iPhone of the newest runtime. */
export function chooseSimulator(listing: string, wanted?: string): z.infer<typeof deviceSchema> {
  const { devices } = devicesSchema.parse(JSON.parse(listing));
  const all = Object.entries(devices)
    .filter(([runtime]) => runtime.includes('iOS'))
    .sort(([a], [b]) => b.localeCompare(a, 'en', { numeric: true }))
    .flatMap(([, list]) => list);
  const fitting = all.filter(({ name, udid, state }) =>
    wanted ? name === wanted || udid === wanted : state === 'Booted' || name.startsWith('iPhone'),
  );
  return (
    fitting.find(({ state }) => state === 'Booted') ??
    fitting[0] ??
    refuse(
      `There is no iOS simulator${wanted ? ` "${wanted}"` : ''}. Available: ${listOf(all.map(({ name }) => name)) || 'none; add one in Xcode > Settings > Components'}.`,
    )
  );
}
