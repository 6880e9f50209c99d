import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { EMPTY, FULL } from '../journey-fixture.js';
import { callsIn, standIns } from '../stand-ins.js';
import { makeProject, statusesOf, useServer, write } from '../support.js';

const server = useServer();

const testCase = (result, children = []) => ({
  nodeType: 'Test Case',
  name: 'testSearch()',
  nodeIdentifier: 'SearchJourney/testSearch()',
  result,
  duration: '4s',
  children,
});
const results = (...tests) => ({
  testNodes: [
    {
      nodeType: 'Test Plan',
      name: 'Notes',
      children: [
        {
          nodeType: 'UI test bundle',
          name: 'NotesUITests',
          children: [{ nodeType: 'Test Suite', name: 'SearchJourney', children: tests }],
        },
      ],
    },
  ],
});

function xcodeProject({
  schemes = ['Notes', 'NotesUITests'],
  platforms = 'macosx',
  log = '** SUCCEEDED **',
  code = 0,
  tests = results(testCase('Passed')),
  files,
  testable,
} = {}) {
  const xcodebuild = `
    if (args.includes('-list')) say({ project: { schemes: ${JSON.stringify(schemes)} } });
    if (args.includes('-showBuildSettings')) say([{ buildSettings: { SUPPORTED_PLATFORMS: '${platforms}', TARGET_BUILD_DIR: root + '/build/Build/Products/Debug', FULL_PRODUCT_NAME: 'Notes.app' } }]);
    const allowed = ${JSON.stringify(testable)}?.[args.includes('-testPlan') ? after('-testPlan') : 'default'];
    const stranger = allowed && args.map((word) => /^-only-testing:([^/]+)/.exec(word)?.[1]).find((name) => name && !allowed.includes(name));
    if (stranger) fail('xcodebuild: error: Tests in the target ' + stranger + ' cannot be run because it is not a member of the specified test plan or scheme.', 70);
    if (fs.existsSync('macro.swift') && !args.includes('-skipMacroValidation')) fail('error: Macro “Models” from package “kit” must be enabled before it can be used\\n** BUILD FAILED **', 65);
    if (args[0] === 'test') fs.mkdirSync(after('-resultBundlePath'));
    fail(${JSON.stringify(log)}, ${code});`;
  const xcrun = `
    if (args[0] === 'simctl') say({ devices: { 'com.apple.CoreSimulator.SimRuntime.iOS-18-0': [{ name: 'iPhone 16', udid: 'U-16', state: 'Shutdown' }] } });
    if (args[1] === 'get') ${tests ? `say(${JSON.stringify(tests)})` : "fail('Unknown option')"};
    const folder = after('--output-path');
    fs.mkdirSync(folder);
    fs.copyFileSync(root + '/node_modules/full.png', folder + '/1.png');
    fs.writeFileSync(folder + '/manifest.json', JSON.stringify([{ testIdentifier: 'SearchJourney/testSearch()', attachments: [{ exportedFileName: '1.png', suggestedHumanReadableName: 'T00m03s_found_0_0A1B2C3D-0A1B-0A1B-0A1B-0A1B2C3D4E5F.png' }] }]));`;
  return makeProject({
    'Notes.xcodeproj/project.pbxproj': 'path = NotesUITests.xctest;',
    'spec.md': '### P0-2: Search\n\n1. Searching for a word finds matching notes\n',
    'journeys/001-search/journey.md':
      '## Steps\n\n1. Search for a word (`found`)\n\n## Spec Coverage\n\n- P0-2: Search — criteria 1\n',
    'NotesUITests/SearchJourney.swift': `import XCTest
      final class SearchJourney: XCTestCase {
        func testSearch() {
          XCTContext.runActivity(named: "P0-2#1") { _ in
            app.searchFields["search"].typeText("train")
            XCTAssertEqual(app.cells.firstMatch.label, "Lisbon trip")
            snap("found")
          }
        }
      }`,
    'node_modules/full.png': FULL,
    ...standIns({ xcodebuild, xcrun, xcodegen: "fs.mkdirSync('Notes.xcodeproj', { recursive: true });" }),
    ...files,
  });
}
const callOf = (project, verb) =>
  callsIn(project)
    .findLast((call) => call[1] === verb)
    .join(' ');

test('a build finds its scheme and destination, and gives the app', async () => {
  const project = xcodeProject();
  expect(await server.call('build-app', { project })).toMatchObject({
    verdict: 'pass',
    appPath: 'build/Build/Products/Debug/Notes.app',
  });
  expect(callOf(project, 'build')).toBe(
    'xcodebuild build -project Notes.xcodeproj -scheme Notes -configuration Debug -derivedDataPath build -destination platform=macOS',
  );
});

test('a workspace wins over its project, XcodeGen runs first, and an iOS app gets a simulator', async () => {
  const project = xcodeProject({
    platforms: 'iphoneos iphonesimulator',
    files: { 'Notes.xcworkspace/contents.xcworkspacedata': '', 'project.yml': 'name: Notes\ntargets: {}\n' },
  });
  await server.call('build-app', { project });
  expect(callsIn(project)[0][0]).toBe('xcodegen');
  expect(callOf(project, 'build')).toMatch(
    /-workspace Notes\.xcworkspace .* -destination platform=iOS Simulator,id=U-16$/,
  );
});

test.each([
  [{ schemes: ['Free', 'Pro'] }, 'Several schemes fit: Free, Pro'],
  [{ schemes: 7 }, 'JSON of an unexpected shape'],
  [{ files: { 'proofloop.config.json': { xcode: { scheme: '-exportArchive' } } } }, 'must not start with a dash'],
])('%j is refused', async (options, message) => {
  expect(await server.refusal('build-app', { project: xcodeProject(options) })).toContain(message);
});

test.each([
  ['compile-error', "Notes/App.swift:4:9: error: cannot find 'store' in scope"],
  [
    'link-error',
    'Undefined symbols for architecture arm64:\n  "_sqlite3_open", referenced from:\n      _open in Store.o\nld: symbol(s) not found for architecture arm64',
  ],
  [
    'signing-error',
    "Notes.xcodeproj: error: Signing for \"Notes\" requires a development team. (in target 'Notes' from project 'Notes')",
  ],
])('a %s comes before a destination warning', async (rule, lines) => {
  const log = `--- xcodebuild: WARNING: Using the first of multiple matching destinations:\n{ platform:macOS, arch:arm64 }\n${lines}\n** BUILD FAILED **`;
  const result = await server.call('build-app', { project: xcodeProject({ log, code: 65 }) });
  expect([result.verdict, result.errors, result.findings[0].rule]).toEqual(['fail', 1, rule]);
});

test('a journey runs alone, keeps its bundle and screenshots, and proves its criterion', async () => {
  const project = xcodeProject();
  const first = await server.call('run-ui-tests', { project, journey: '001' });
  expect(first).toMatchObject({ verdict: 'pass', counts: { passed: 1 } });
  expect(callOf(project, 'test')).toMatch(
    /-scheme NotesUITests .* -only-testing:NotesUITests\/SearchJourney -resultBundlePath/,
  );
  expect(readdirSync(join(project, 'journeys/001-search/screenshots'))).toEqual(['T00m03s_found.png']);
  expect(statusesOf(await server.call('coverage-table', { project }))).toEqual({ 'P0-2#1': 'COVERED run' });
  const second = await server.call('run-ui-tests', { project });
  expect(second.resultBundle).not.toBe(first.resultBundle);
  expect(existsSync(join(project, second.resultBundle))).toBe(true);
});

test('a failure has its message and place', async () => {
  const tests = results(
    testCase('Failed', [
      { nodeType: 'Failure Message', name: 'SearchJourney.swift:6: XCTAssertEqual failed', result: 'Failed' },
    ]),
  );
  const { findings } = await server.call('run-ui-tests', { project: xcodeProject({ tests, code: 65 }) });
  expect(findings[0]).toMatchObject({
    file: 'NotesUITests/SearchJourney.swift',
    line: 6,
    message: expect.stringContaining('XCTAssertEqual failed'),
  });
});

test('before Xcode 16 the log is read', async () => {
  const log =
    "Test Case '-[NotesUITests.SearchJourney testSearch]' started.\nTest Case '-[NotesUITests.SearchJourney testSearch]' passed (4.0 seconds).\n** TEST SUCCEEDED **";
  expect(await server.call('run-ui-tests', { project: xcodeProject({ tests: null, log }) })).toMatchObject({
    verdict: 'pass',
    counts: { passed: 1 },
  });
});

test('results of an unexpected shape are an error, not zero tests', async () => {
  const result = await server.call('run-ui-tests', { project: xcodeProject({ tests: { testNodes: 'none' } }) });
  expect(result.verdict).toBe('fail');
  expect(result.findings[0].message).toMatch(/shape/);
});

test('outside a journey, the picture that a test attached serves that test', async () => {
  const project = xcodeProject();
  rmSync(join(project, 'journeys'), { recursive: true });
  await server.call('run-ui-tests', { project });
  const [row] = (await server.call('coverage-table', { project })).rows;
  expect(row).toMatchObject({ status: 'COVERED', proof: 'run', journey: null });
  expect(row.screenshotFile).toMatch(/^\.proofloop\/runs\/.*testsearch.*\.png$/i);

  write(project, { 'node_modules/full.png': EMPTY });
  await server.call('run-ui-tests', { project });
  expect((await server.call('coverage-table', { project })).rows[0].status).toBe('CONTRADICTED');
});

test.each([
  ['the default plan', { default: ['NotesTests', 'NotesUITests'] }],
  ['another plan', { default: ['NotesTests'], Full: ['NotesUITests'] }],
])('only targets of a test plan are named, when the journey is in %s', async (_, testable) => {
  const planOf = (names) => ({
    testTargets: [...names.map((name) => ({ target: { name } })), { enabled: false, target: { name: 'SlowTests' } }],
  });
  const reference = (name) =>
    `<TestPlanReference reference = "container:Plans/${name}.xctestplan" ${name === 'default' ? 'default = "YES"' : ''}></TestPlanReference>`;
  const names = Object.keys(testable).reverse();
  const files = {
    'Notes.xcodeproj/project.pbxproj': ['NotesUITests', 'NotesTests', 'SlowTests', 'WidgetTests']
      .map((name) => `path = ${name}.xctest;`)
      .join('\n'),
    'Notes.xcodeproj/xcshareddata/xcschemes/Notes.xcscheme': `<TestPlans>${names.map(reference).join('')}</TestPlans>`,
    ...Object.fromEntries(names.map((name) => [`Plans/${name}.xctestplan`, planOf(testable[name])])),
  };
  const project = xcodeProject({ schemes: ['Notes'], testable, files });
  expect((await server.call('run-ui-tests', { project, journey: '001' })).verdict).toBe('pass');
  expect(
    callsIn(project)
      .flat()
      .filter((word) => word.startsWith('-only-testing'))
      .sort(),
  ).toEqual(['-only-testing:NotesTests', '-only-testing:NotesUITests/SearchJourney']);
});

test('a macro is trusted only when the user opts in', async () => {
  const project = xcodeProject({ files: { 'macro.swift': '' } });
  expect((await server.call('build-app', { project })).findings[0].fix).toContain('xcode.arguments');
  write(project, { 'proofloop.config.json': { xcode: { arguments: ['-skipMacroValidation'] } } });
  expect((await server.call('build-app', { project })).verdict).toBe('pass');
});
