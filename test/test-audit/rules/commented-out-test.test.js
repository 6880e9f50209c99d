import { ruleCases, sound, swiftFile, webFile } from '../snippets.js';

ruleCases('commented-out-test', {
  invalid: {
    files: [
      webFile("// test('b', async () => {\n// });"),
      swiftFile('ATests', `${sound('testA')}/* func testB() {\n} */`),
    ],
  },
  valid: {
    files: [
      webFile('// test(s) for search follow'),
      swiftFile('ATests', `/// func testExample() {\n${sound('testA')}`),
    ],
  },
});
