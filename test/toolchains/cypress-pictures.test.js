import { expect, test } from 'vitest';
import { EMPTY, FULL } from '../journey-fixture.js';
import { standIns } from '../stand-ins.js';
import { makeProject, statusesOf, useServer } from '../support.js';

const server = useServer();

const CYPRESS = `
  const folder = 'cypress/screenshots/search.cy.js';
  fs.mkdirSync(folder, { recursive: true });
  fs.copyFileSync('node_modules/full.png', folder + '/search -- P0-2#1 by word.png');
  fs.copyFileSync('node_modules/empty.png', folder + '/tagged.png');
  const cases = ['P0-2#1 by word', 'P0-2#2 by tag'].map((title) => '<testcase name="search ' + title + '" classname="' + title + '"/>');
  fs.writeFileSync(
    after('--reporter-options').replace('mochaFile=', '').replace('[hash]', '1'),
    '<testsuites name="Mocha Tests"><testsuite name="Root Suite" file="cypress/e2e/search.cy.js" tests="0"/><testsuite name="search">' + cases.join('') + '</testsuite></testsuites>',
  );`;

test('each Cypress screenshot serves the test that took it, named or not', async () => {
  const project = makeProject({
    'package.json': { scripts: { test: 'cypress run' } },
    'spec.md': '### P0-2: Search\n\n1. Searching for a word finds notes\n2. Searching for a tag finds notes\n',
    'cypress/e2e/search.cy.js': `describe('search', () => {
      it('P0-2#1 by word', () => { cy.get('#search').type('word'); cy.get('li').should('have.length', 3); cy.screenshot(); });
      it('P0-2#2 by tag', () => { cy.get('#search').type('tag'); cy.get('h1').should('have.text', 'Notes'); cy.screenshot('tagged'); });
    });`,
    'node_modules/full.png': FULL,
    'node_modules/empty.png': EMPTY,
    ...standIns({ cypress: CYPRESS }),
  });
  await server.call('run-ui-tests', { project });
  const table = await server.call('coverage-table', { project });
  expect(statusesOf(table)).toEqual({ 'P0-2#1': 'COVERED run', 'P0-2#2': 'CONTRADICTED' });
  expect(table.rows[0].screenshot).toMatch(/by-word/);
});
