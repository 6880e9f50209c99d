import { ruleCases, WEB } from '../snippets.js';

ruleCases('missing-await', {
  invalid: {
    playwright: [
      "expect(row).toHaveText('a');",
      "const check = async () => { await expect(row).toHaveText('a'); }; check();",
    ],
    unit: [
      'search().then((notes) => expect(notes).toHaveLength(1));',
      'const policy = search(); policy.fetch().then((notes) => expect(notes).toHaveLength(1));',
      "// Once written with cy.get().\nsearch('locales/cy.json').then((notes) => expect(notes).toHaveLength(1));",
    ],
  },
  valid: {
    playwright: [WEB, "return expect(row).toHaveText('a');"],
    unit: ['await search().then((notes) => expect(notes).toHaveLength(1));'],
    cypress: [
      "cy.get('.row').then((row) => expect(row.text()).to.equal('a'));",
      "cy\n.get('.row').then((row) => row.text()).then((text) => expect(text).to.equal('a'));",
      "unresolvedPage.row().then((row) => expect(row.text()).to.equal('a'));",
    ],
    files: [
      {
        'page.js': "export const row = () => cy.get('.row');",
        'a.spec.js':
          "import { row } from './page';\nit('a', () => { row().then((one) => one.text()).then((text) => expect(text).to.equal('a')); });",
      },
      {
        'a.spec.js':
          "it('a', () => { cy.visit('/'); unresolvedPage.row().then((row) => expect(row.text()).to.equal('a')); });",
      },
    ],
  },
});
