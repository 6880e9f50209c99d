import { bound, OPS, ruleCases } from '../snippets.js';

ruleCases('test-data-transporter', [
  [
    bound('EmptyView()', OPS),
    bound('EmptyView().testDataTransporter(viewModelOps: operations, repaintToggle: $r)', OPS),
  ],
  [
    bound('EmptyView()\n#if DEBUG\n.testDataTransporter(viewModelOps: operations, repaintToggle: $r)\n#endif', OPS),
    bound('EmptyView()'),
  ],
]);
