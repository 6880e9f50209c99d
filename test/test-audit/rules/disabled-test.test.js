import { APPLE, ruleCases, sound, swiftFile, webFile } from '../snippets.js';

ruleCases('disabled-test', {
  invalid: {
    files: [
      webFile("test.skip('b', () => {});"),
      webFile("test.fixme('b', () => {});"),
      swiftFile('ATests', sound('disabled_testA')),
      { 'ATests.swift': 'import Testing\n@Test(.disabled("later")) func a() {}' },
    ],
    xctest: [`throw XCTSkip("later")${APPLE}`],
  },
  valid: { files: [webFile("test.skip(({ browserName }) => browserName === 'webkit');")], xctest: [APPLE] },
});
