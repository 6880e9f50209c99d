// Makes the reply to tools/list at build time, so that the server starts without loading its tools.
import { writeFileSync } from 'node:fs';
import { listingOf } from '../dist/src/host/listing.js';
import { tools } from '../dist/tools/index.js';

writeFileSync(new URL('../dist/listing.json', import.meta.url), JSON.stringify(tools.map(listingOf)));
