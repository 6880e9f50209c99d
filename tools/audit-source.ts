import { z } from 'zod';
import { paths, sarif } from '../schemas/arguments.js';
import { auditFields } from '../schemas/audit.js';
import { defineTool } from '../src/host/tool.js';

export const auditSource = defineTool({
  name: 'audit-source',
  title: "Check the app's own code",
  description:
    'Find faked features in Swift and TypeScript app code (empty functions, "not implemented", fake services, test-only switches), missing SwiftUI identifiers, FOSMVVM mistakes, and missing translations in YAML, String Catalogs and i18next JSON.',
  effect: 'reads',
  input: { paths: paths('all app code'), sarif },
  output: { files: z.number(), ...auditFields },
  run: async (args, context) => (await import('../src/commands/audit-source.js')).auditSource(args, context),
});
